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

/// An aggregate that a PE has opened. Other PEs of its core may take parts of its body.
struct Accumulation {
  Accumulators* owner = nullptr;
  const Task* opener = nullptr;  ///< the frame whose join is its first level
  const AggregateShape* shape = nullptr;
  Accumulation* outer = nullptr;
  Accumulator accumulator{};
  unsigned helpers = 0;  ///< PEs that have a part of it
  Cycles mergedAt = {};  ///< when the last of their subtotals has been added
};

/// A PE's accumulators, one for each depth of nested aggregates. The thesis has no such block.
///
/// Timing: folding a binding takes the ALU's time for the target, and a simple step, or two for a
/// sum of floats. A PE that helps keeps a subtotal, which the owner adds in a step for each word,
/// one helper at a time. Closing waits for all helpers, and then takes a step for each word, and
/// for floats the rounding and any division.
class Accumulators : public Block {
 public:
  /// `onClosed` is told whether the aggregate had a result. If so, the task has become that of the
  /// result's level.
  Accumulators(const sc_core::sc_module_name& name, Clock& clock, const Alu::Config& latencies,
               unsigned depth, Alu& alu, std::function<void(bool hasResult, Cycles at)> onClosed);

  void open(Task& task, const AggregateShape& shape);
  void fold(const Task& task, Cycles& time);
  /// For the task that has opened its aggregate, at the end of its join.
  void close(Task& task, Cycles at);

  // For a task that another PE has handed over, at its start and at its end.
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

  Counter opened_{*this, {"aggregates", "aggregates", "Aggregates opened"}};
  Counter folded_{*this, {"folds", "bindings", "Bindings added to an aggregate"}};
  Counter waited_{*this,
                  {"waiting_cycles", "cycles", "Time waiting for other PEs to finish their parts"}};
};

}  // namespace joinsim::leapfrog
