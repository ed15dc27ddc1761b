#pragma once

#include <memory>
#include <span>

#include "modules/triejax/lub.h"

namespace joinsim::triejax {

/// Finds the first value that some sorted ranges share (the paper's Figure 10). It leapfrogs: a LUB
/// advances each range in turn to the largest value seen so far. The paper's MatchMaker takes two
/// ranges, and this one any number.
///
/// Timing: a step for each range that a Midwife sends, and for each answer of a LUB.
class MatchMaker final : public Station {
 public:
  /// Thread i always uses LUB i modulo the number of LUBs.
  MatchMaker(const sc_core::sc_module_name& name, Clock& clock, unsigned threads, unsigned senders,
             Cycles latency, std::span<const std::unique_ptr<Lub>> lubs);

  /// Once the thread has arrived `senders` times, moves all `ranges` on to their first common
  /// value. The thread then goes to `caller`.
  void expect(ThreadId thread, std::span<ArrayRange> ranges, unsigned senders, Station& caller) {
    store_[thread] = {ranges, &caller, senders};
  }
  std::optional<Value> match(ThreadId thread) const { return store_[thread].candidate; }

 private:
  struct State {
    std::span<ArrayRange> ranges = {};
    Station* caller = nullptr;
    unsigned awaited = 0;
    Cycles completeAt = {};
    std::size_t turn = 0;
    std::size_t agreeing = 0;
    std::optional<Value> candidate = {};
  };

  Hop step(ThreadId thread, Cycles done) override;

  std::vector<Lub*> lubOf_;  ///< per thread
  std::vector<State> store_;
  Counter matches_{*this,
                   {"matches", "matches",
                    "Values that MatchMaker found in all of the ranges that it "
                    "intersected"}};
};

}  // namespace joinsim::triejax
