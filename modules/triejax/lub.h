#pragma once

#include "modules/triejax/query.h"
#include "modules/triejax/station.h"
#include "tlm_sockets/annotated_port.h"

namespace joinsim::triejax {

/// Finds the lowest upper bound of a value in a sorted array, by binary search (Figure 9).
///
/// Ports: `memory()`, its LD unit.
/// Timing: a step for each load and one for the answer. Other threads step while a load is under
/// way. If it `isInOrder`, no load returns before an earlier one.
class Lub final : public Station {
 public:
  Lub(const sc_core::sc_module_name& name, Clock& clock, unsigned threads, Cycles latency,
      bool isInOrder);

  InitiatorSocket& memory() { return memory_.socket; }

  /// Moves `range` on to its first value that is at least `target`, or without one just loads its
  /// first. The thread then goes to `caller`.
  Hop search(ThreadId thread, ArrayRange& range, std::optional<Value> target, Station& caller,
             Cycles at) {
    store_[thread] = {&range, &caller, range.end, target};
    return {this, at};
  }
  /// The same in one request, with the first value of `source` as the target (section 3.3).
  Hop searchForFirstOf(const ArrayRange& source, ThreadId thread, ArrayRange& range,
                       Station& caller, Cycles at) {
    store_[thread] = {&range, &caller, range.end, {}, &source};
    return {this, at};
  }
  std::optional<Value> target(ThreadId thread) const { return store_[thread].target; }
  /// The value at which the range has stopped, unless it is empty.
  Value found(ThreadId thread) const { return store_[thread].found; }

 private:
  struct State {
    ArrayRange* range = nullptr;
    Station* caller = nullptr;
    std::uint32_t high = 0;  ///< the answer is no later than this
    std::optional<Value> target = {};
    const ArrayRange* source = nullptr;  ///< of the target, until that is loaded
    bool hasLoaded = false;
    std::uint32_t probe = 0;
    Value loaded = 0;
    Value found = 0;
  };

  Hop step(ThreadId thread, Cycles done) override;
  Hop load(std::uint64_t address, Value& into, Cycles at);

  const bool isInOrder_;
  Cycles lastArrival_;
  AnnotatedPort memory_;
  std::vector<State> store_;
  Counter loads_{*this, {"loads", "loads", "Values loaded"}};
  Counter memoryCycles_{*this, {"memory_cycles", "cycles", "Time that threads waited for those"}};
};

}  // namespace joinsim::triejax
