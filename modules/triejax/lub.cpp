#include "modules/triejax/lub.h"

#include <algorithm>
#include <utility>

namespace joinsim::triejax {

Lub::Lub(const sc_core::sc_module_name& name, Clock& clock, unsigned threads, Cycles latency,
         bool isInOrder)
    : Station(name, clock, threads, 1, latency),
      isInOrder_(isInOrder),
      memory_("memory", clock),
      store_(threads) {
  if (isInOrder) keepTimeOrder();
}

Hop Lub::step(ThreadId thread, Cycles done) {
  State& state = store_[thread];
  if (const ArrayRange* source = std::exchange(state.source, nullptr)) {
    return load(source->addressOf(source->index), state.target.emplace(), done);
  }
  ArrayRange& range = *state.range;
  if (state.hasLoaded) {
    const Value target = state.target.value_or(state.loaded);
    if (state.loaded < target) {
      range.index = state.probe + 1;
    } else {
      state.high = state.probe;
      state.found = state.loaded;
      if (state.loaded == target) range.index = state.probe;
    }
  }
  if (range.index == state.high) return {state.caller, done};

  state.probe = state.target ? range.index + (state.high - range.index) / 2 : range.index;
  state.hasLoaded = true;
  return load(range.addressOf(state.probe), state.loaded, done);
}

Hop Lub::load(std::uint64_t address, Value& into, Cycles at) {
  Cycles arrival = memory_.read(address, std::span(&into, 1), at);
  if (isInOrder_) arrival = lastArrival_ = std::max(arrival, lastArrival_);
  ++loads_;
  memoryCycles_ += arrival - at;
  return {this, arrival};
}

}  // namespace joinsim::triejax
