#include "modules/triejax/match_maker.h"

#include <algorithm>

namespace joinsim::triejax {

MatchMaker::MatchMaker(const sc_core::sc_module_name& name, Clock& clock, unsigned threads,
                       unsigned senders, Cycles latency, std::span<const std::unique_ptr<Lub>> lubs)
    : Station(name, clock, threads, senders, latency), store_(threads) {
  for (ThreadId thread = 0; thread < threads; ++thread) {
    lubOf_.push_back(lubs[thread % lubs.size()].get());
  }
}

Hop MatchMaker::step(ThreadId thread, Cycles done) {
  State& state = store_[thread];
  Lub& lub = *lubOf_[thread];
  if (state.awaited > 0) {
    state.completeAt = std::max(state.completeAt, done);
    if (--state.awaited > 0) return {};
    if (std::ranges::any_of(state.ranges, &ArrayRange::empty)) {
      return {state.caller, state.completeAt};
    }
    if (state.ranges.size() == 1) {
      return lub.search(thread, state.ranges.front(), std::nullopt, *this, state.completeAt);
    }
    state.turn = state.agreeing = 1;
    return lub.searchForFirstOf(state.ranges[0], thread, state.ranges[1], *this, state.completeAt);
  }
  if (state.ranges[state.turn].empty()) {
    state.candidate.reset();
    return {state.caller, done};
  }
  state.agreeing = lub.target(thread) == lub.found(thread) ? state.agreeing + 1 : 1;
  state.candidate = lub.found(thread);
  if (state.agreeing == state.ranges.size()) {
    ++matches_;
    return {state.caller, done};
  }
  state.turn = state.turn + 1 == state.ranges.size() ? 0 : state.turn + 1;
  return lub.search(thread, state.ranges[state.turn], state.candidate, *this, done);
}

}  // namespace joinsim::triejax
