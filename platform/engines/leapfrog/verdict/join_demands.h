#pragma once

#include "modules/leapfrog/accelerator.h"
#include "platform/engines/cost/counter_reader.h"
#include "platform/engines/cost/verdict_builder.h"

namespace joinsim::leapfrog {

/// What the join accelerator did, as far as its counters tell. Some counts are inferred.
struct JoinEvents {
  JoinEvents(const Accelerator::Config& config, const CounterReader& run,
             const VerdictBuilder& keys);

  double tasks, rootTasks, spills, children, searches, matches, results;
  double bursts;  ///< bursts of results that the handlers sent
  double reads;
  double awaitedReads;  ///< reads by the slowest iterator of each step
  double misses, fills, prefetches, evictions;
  double pageLines;
};

/// The demands of the joins on the blocks that they use. The constructor adds them to the builder's
/// present phase.
struct JoinDemands {
  using Demand = TimeModel::Demand;

  /// `cycles` is the length of the phase.
  JoinDemands(const Accelerator::Config& config, const CounterReader& run, const JoinEvents& events,
              double cycles, VerdictBuilder& builder);

  // Blocks that PEs share:
  Demand handler, scheduler, readPort, missReport, fillPort, stream, collector;
  Demand router, submitter, taskQueues, childQueues, resultQueues, missQueues;
  Demand callSlots, host;
  // The PEs' own time, without their waits for a turn at the shared blocks:
  Demand control, reading, missing, calling;
  /// The share of the PEs that had a task, or that waited for the blocks that feed them tasks.
  double occupancy = 1;

 private:
  /// Returns the cycles for which calls were under way.
  double addHostCalls(const CounterReader& run, VerdictBuilder& builder);
};

}  // namespace joinsim::leapfrog
