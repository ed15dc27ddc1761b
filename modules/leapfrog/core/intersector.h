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

/// What a join reads from a ResultCache, or builds there.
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

/// Matches that a join may take by itself, as if it had been resumed after a pause at each.
struct MatchBatch {
  std::vector<Key>& values;
  std::size_t room = 0;
  Cycles pause;
  Cycles resumedAt;  ///< after the last of them
};

/// What a processing element asks of its join. LeapfrogJoin is the transaction-level one, and
/// RtlJoin puts RTL in its place.
///
/// Each of lfj(), unstall() and restore() starts in cycle `at` and leads to one response: a match,
/// at which the join stalls, or the end of the intersection. The listener is told the cycle of the
/// response, possibly ahead of time and before the call returns.
class Intersector : public Block {
 public:
  virtual InitiatorSocket& memory(unsigned iterator) = 0;

  /// Starts to intersect the slices whose headers are at `slices`, within `range`.
  virtual void lfj(std::span<const NodeAddress> slices, KeyRange range, Cycles at) = 0;
  virtual void unstall(Cycles at) = 0;
  /// The same, for a caller that needs no response to each match. The join need not take any.
  virtual void unstallTaking(MatchBatch& /*batch*/, Cycles at) { unstall(at); }
  /// Goes on from the match at which `snapshot` was saved.
  virtual void restore(const JoinSnapshot& snapshot, Cycles at) = 0;

  /// These pages have changed. Only a user's block may have kept anything of them.
  virtual void invalidate(PageRange /*pages*/) {}

  // While stalled at a match:
  virtual void save(JoinSnapshot& snapshot) const = 0;
  virtual NodeAddress childStart(unsigned iterator) const = 0;
  Key matchedValue() const { return matchedValue_; }

  /// Whether the last response was a match.
  bool matched() const { return matched_; }

  /// All the time so far for which the join waited on memory.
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
