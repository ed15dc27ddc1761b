#pragma once

#include <functional>
#include <vector>

#include "modules/base/accumulator.h"
#include "modules/base/alu.h"
#include "modules/base/block.h"
#include "modules/leapfrog/types/task.h"
#include "tlm_sockets/clock/clock.h"

namespace joinsim::leapfrog {

class Accumulators;

/// An aggregate that a PE has opened. Other PEs of its core, the helpers, may join parts of its
/// body.
struct Accumulation {
  Accumulators* owner = nullptr;
  const Task* opener = nullptr;  ///< the frame whose join is its first level
  const AggregateShape* shape = nullptr;
  Accumulation* outer = nullptr;
  Accumulator accumulator{};
  unsigned helpers = 0;  ///< PEs that have a part of it
  Cycles mergedAt = {};  ///< when the last of their subtotals has been added
};

/// Computes a PE's aggregates, such as count and sum, with one accumulator for each depth of
/// nesting. The thesis has no such block.
///
/// Timing: a step is the ALU's simple latency. Adding a match takes the ALU's time for the target
/// expression, plus one step, or two for a sum of floats. A helper keeps a subtotal, which the
/// owner adds in one step per word, one helper at a time. Closing an aggregate waits for all
/// helpers, and then takes one step per word, plus, for floats, the rounding and any division.
class Accumulators : public Block {
 public:
  /// `onClosed` is told whether the aggregate had a result. If so, the task has moved on to the
  /// result's level.
  Accumulators(const sc_core::sc_module_name& name, Clock& clock, const Alu::Config& latencies,
               unsigned depth, Alu& alu, std::function<void(bool hasResult, Cycles at)> onClosed);

  void open(Task& task, const AggregateShape& shape);
  void fold(const Task& task, Cycles& time);
  /// Closes the aggregate that `task` opened, once the task's join has ended.
  void close(Task& task, Cycles at);

  // Called at the start and at the end of a task that another PE has handed over.
  static void startHelping(Accumulation& accumulation) { ++accumulation.helpers; }
  static void stopHelping(Accumulation& accumulation, Cycles at);

  Cycles waitedForHelpers() const { return Cycles(waited_.value()); }
  std::string waitingFor() const override;

 private:
  void conclude();

  const Alu::Config latencies_;
  Alu& alu_;
  const std::function<void(bool, Cycles)> onClosed_;
  std::vector<Accumulation> accumulations_;
  Process conclude_;
  Task* closing_ = nullptr;
  Cycles closingSince_;

  Counter opened_{
      *this,
      {"aggregates", "aggregates", "Aggregates, such as a count or a sum, that the PE started"}};
  Counter folded_{*this,
                  {"folds", "bindings", "Matches of an aggregate's body that the PE accumulated"}};
  Counter waited_{*this,
                  {"waiting_cycles", "cycles",
                   "Cycles that the PE waited for other PEs to finish their parts of its "
                   "aggregates"}};
};

}  // namespace joinsim::leapfrog
