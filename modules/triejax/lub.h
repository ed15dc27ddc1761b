#pragma once

#include "modules/triejax/query.h"
#include "modules/triejax/station.h"
#include "tlm_sockets/annotated_port.h"

namespace joinsim::triejax {

/// Finds the lowest upper bound (LUB) of a target in a sorted array, which is the first value that
/// is not less than the target. It uses binary search (the paper's Figure 9).
///
/// Ports: `memory()`, for its loads.
/// Timing: a step for each load and one for the answer. Other threads step while a load is under
/// way. With `isInOrder`, no load returns before an earlier one.
class Lub final : public Station {
 public:
  Lub(const sc_core::sc_module_name& name, Clock& clock, unsigned threads, Cycles latency,
      bool isInOrder);

  InitiatorSocket& memory() { return memory_.socket; }

  /// Advances `range` to its first value that is at least `target`. Without a target, it only loads
  /// the range's first value. The thread then goes to `caller`.
  Hop search(ThreadId thread, ArrayRange& range, std::optional<Value> target, Station& caller,
             Cycles at) {
    store_[thread] = {&range, &caller, range.end, target};
    return {this, at};
  }
  /// As search(), but first loads the target, which is the first value of `source`, in the same
  /// request (the paper's section 3.3).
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
    std::uint32_t high = 0;  ///< the highest index that the answer can have
    std::optional<Value> target = {};
    const ArrayRange* source = nullptr;  ///< holds the target; null once that is loaded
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
  Counter loads_{*this, {"loads", "loads", "Values that the LUB (binary search) block loaded"}};
  Counter memoryCycles_{*this,
                        {"memory_cycles", "cycles",
                         "Cycles that threads waited for the loads of the LUB (binary "
                         "search) block"}};
};

}  // namespace joinsim::triejax
