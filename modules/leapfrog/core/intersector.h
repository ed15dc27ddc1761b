#pragma once

#include <functional>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "modules/base/block.h"
#include "modules/leapfrog/core/iterator_base.h"
#include "modules/memory/result_cache.h"

namespace joinsim::leapfrog {

/// How far the slice of a negated clause has been searched.
struct ProbeState {
  enum class Slice : std::uint8_t { unopened, open, exhausted };

  Slice slice = Slice::unopened;
  TrieReprSnapshot position;
};

/// The ResultCache entry that a CachedJoin is replaying or building.
struct CachedJoinState {
  std::size_t recordWords = 0;
  memory::ResultCache::Entry* reading = nullptr;
  std::size_t recordsRead = 0;
  memory::ResultCache::Entry* building = nullptr;
};

/// What a suspended join needs in order to go on.
struct JoinSnapshot {
  unsigned pointer = 0;
  Key highest = 0;  ///< of its range
  std::vector<TrieReprSnapshot> iterators;
  std::vector<ProbeState> probes;  ///< a ConditionFilter's
  CachedJoinState cached;          ///< a CachedJoin's
};

/// Lets a join collect up to `room` matches without responding to each. It is timed as if it had
/// been resumed `pause` cycles after each match.
struct MatchBatch {
  std::vector<Key>& values;
  std::size_t room = 0;
  Cycles pause;
  Cycles resumedAt;  ///< after the last match collected
};

/// The interface of a PE's join, which finds the keys that several slices have in common.
/// LeapfrogJoin is the transaction-level model, and RtlJoin runs the RTL.
///
/// Each of lfj(), unstall() and restore() starts in cycle `at` and leads to one response: a match,
/// at which the join stalls, or the end of the intersection. The listener is told the cycle of the
/// response, possibly ahead of time and before the call returns.
class Intersector : public Block {
 public:
  virtual InitiatorSocket& memory(unsigned iterator) = 0;

  /// Starts a leapfrog join: intersects the slices whose headers are at `slices`, within `range`.
  virtual void lfj(std::span<const NodeAddress> slices, KeyRange range, Cycles at) = 0;
  virtual void unstall(Cycles at) = 0;
  /// As unstall(), for a caller that needs no response to each match. The join may add matches to
  /// the batch, but need not.
  virtual void unstallTaking(MatchBatch& /*batch*/, Cycles at) { unstall(at); }
  /// Goes on from the match at which `snapshot` was saved.
  virtual void restore(const JoinSnapshot& snapshot, Cycles at) = 0;

  /// Says that these pages have changed. Only a user's block may have cached data from them.
  virtual void invalidate(PageRange /*pages*/) {}

  // While stalled at a match:
  virtual void save(JoinSnapshot& snapshot) const = 0;
  virtual NodeAddress childStart(unsigned iterator) const = 0;
  Key matchedValue() const { return matchedValue_; }

  /// Whether the last response was a match.
  bool matched() const { return matched_; }

  /// The total time that the join has waited for memory.
  const MemoryWait& memoryWait() const { return memoryWait_; }

  void setListener(std::function<void(Cycles)> listener) { listener_ = std::move(listener); }

 protected:
  using Block::Block;

  static void requireIterators(std::size_t needed, std::size_t present) {
    if (needed == 0 || needed > present) {
      SC_REPORT_ERROR("joinsim/leapfrog", "a task needs more iterators than its join has, or none");
    }
  }

  void respondWithMatch(Key value, Cycles at) {
    matched_ = true;
    matchedValue_ = value;
    events_.post(at, Event::match, value);
    listener_(at);
  }

  void respondWithEnd(Cycles at) {
    matched_ = false;
    events_.post(at, Event::end);
    listener_(at);
  }

  bool isLogged() const { return events_.hasListener(); }
  void addMemoryWait(const MemoryWait& wait) { memoryWait_ += wait; }

 private:
  bool matched_ = false;
  Key matchedValue_ = 0;
  MemoryWait memoryWait_;
  std::function<void(Cycles)> listener_;

  enum class Event : std::uint8_t { match, end };
  Track events_{*this, "events", Track::Kind::event, {"match {key}", "end"}};
};

using IntersectorFactory =
    std::function<std::unique_ptr<Intersector>(const char* name, Clock&, unsigned iterators)>;

}  // namespace joinsim::leapfrog
