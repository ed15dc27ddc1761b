#pragma once

#include <memory>
#include <span>
#include <vector>

#include "modules/leapfrog/core/intersector.h"
#include "modules/leapfrog/core/trie_repr.h"

namespace joinsim::leapfrog {

struct LeapfrogJoinConfig {
  Cycles search{1};
  Cycles response{1};
  Cycles advance{2};
  TrieRepr::Config iterator;

  void declare(Parameters& parameters);
};

/// A leapfrog join: finds the keys that the slices of its iterators have in common (thesis 4.1 and
/// Figure 4.3). The iterators that lag seek the largest current key, until all agree.
///
/// Ports: one memory socket per iterator.
/// Timing: SEARCH starts when the slowest iterator has answered, and sends all lagging iterators to
/// the maximum at once. After a match, one iterator steps to its next key, each taking this turn in
/// rotation. The range takes part in SEARCH: its lowest key counts towards the maximum, and a
/// maximum above its highest ends the join. Of the iterators that seek together, the last has the
/// interpolator.
///
/// The class is a template so that the calls of a TrieRepr are inlined.
template <class Iterator>
class LeapfrogJoinOver final : public Intersector {
 public:
  using Config = LeapfrogJoinConfig;

  LeapfrogJoinOver(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                   unsigned iterators);

  InitiatorSocket& memory(unsigned iterator) override { return iterators_[iterator]->memory(); }

  // GCC heeds `flatten` on a template only where the member is declared.
  [[gnu::flatten]] void lfj(std::span<const NodeAddress> slices, KeyRange range,
                            Cycles at) override;
  [[gnu::flatten]] void unstall(Cycles at) override;
  [[gnu::flatten]] void unstallTaking(MatchBatch& batch, Cycles at) override;
  void restore(const JoinSnapshot& snapshot, Cycles at) override;
  void invalidate(PageRange pages) override {
    for (const auto& iterator : iterators_) iterator->invalidate(pages);
  }
  void save(JoinSnapshot& snapshot) const override;
  NodeAddress childStart(unsigned iterator) const override {
    return active_[iterator]->data().childStart;
  }

 private:
  /// The operations that were issued together, and what their responses have shown.
  struct Round {
    unsigned outstanding = 0;
    IteratorBase::Response slowest = {};  ///< with atEnd set if any response had it

    void await(const std::optional<IteratorBase::Response>& response) {
      if (response) {
        collect(*response);
      } else {
        ++outstanding;
      }
    }
    void collect(const IteratorBase::Response& response) {
      const bool atEnd = slowest.atEnd || response.atEnd;
      if (response.at >= slowest.at) slowest = response;
      slowest.atEnd = atEnd;
    }
  };

  void start_of_simulation() override;
  void activate(std::size_t iterators);
  [[gnu::noinline]] void lendInterpolator(Key target);
  [[gnu::flatten, gnu::noinline]] void advance(Cycles at);
  /// Returns false, and has done nothing, unless an InPlaceJoin can stand in.
  bool advanceInPlace(Cycles at, MatchBatch* batch);
  [[gnu::flatten, gnu::noinline]] void onResponse(const IteratorBase::Response& response);
  template <class Step>
  void run(Step step);
  template <class Reach>
  void search(const Round& round, Reach reach);
  template <class Reach, class Iterators>
  void search(Round round, Reach reach, Iterators active);

  const Config config_;
  std::vector<std::unique_ptr<Iterator>> iterators_;
  std::span<const std::unique_ptr<Iterator>> active_;
  unsigned pointer_ = 0;
  bool isLogged_ = false;  ///< the join or one of its iterators is logged
  KeyRange range_;
  Round suspended_;

  Counter searches_{
      *this,
      {"searches", "steps", "Times that the join compared its iterators' keys (state SEARCH)"}};
  Counter matches_{*this,
                   {"matches", "matches",
                    "Values that the join found in all of its iterators' lists, for any "
                    "variable"}};
};

extern template class LeapfrogJoinOver<TrieRepr>;
using LeapfrogJoin = LeapfrogJoinOver<TrieRepr>;

/// Makes a join whose iterators are TrieReprs, or the user's replacement for them.
std::unique_ptr<Intersector> makeLeapfrogJoin(const char* name, Clock& clock,
                                              const LeapfrogJoinConfig& config, unsigned iterators);

}  // namespace joinsim::leapfrog
