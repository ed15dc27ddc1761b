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

/// Intersects the slices of its iterators (thesis 4.1 and Figure 4.3).
///
/// Ports: one memory socket per iterator.
/// Timing: SEARCH starts when the slowest iterator has answered, and sends all lagging iterators
/// to the maximum at once. After a match, the iterator at the rotation pointer advances.
/// The range takes part in SEARCH: its lowest key counts towards the maximum, and a maximum above
/// its highest ends the join. Of the iterators that seek together, the last has the interpolator.
///
/// It is a template so that the calls of a TrieRepr are inlined.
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
    IteratorBase::Response slowest = {};  ///< but at the end if any was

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
  bool isLogged_ = false;  ///< it, or one of its iterators
  KeyRange range_;
  Round suspended_;

  Counter searches_{*this, {"searches", "steps", "Visits to the SEARCH state"}};
  Counter matches_{*this, {"matches", "matches", "Values found in all slices, at any level"}};
};

extern template class LeapfrogJoinOver<TrieRepr>;
using LeapfrogJoin = LeapfrogJoinOver<TrieRepr>;

/// Over TrieReprs, or over their replacements.
std::unique_ptr<Intersector> makeLeapfrogJoin(const char* name, Clock& clock,
                                              const LeapfrogJoinConfig& config, unsigned iterators);

}  // namespace joinsim::leapfrog
