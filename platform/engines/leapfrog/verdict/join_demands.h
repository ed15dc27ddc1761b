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
  double bursts;  ///< of results, which a handler has sent
  double reads;
  double awaitedReads;  ///< by the slowest iterator of a step
  double misses, fills, prefetches, evictions;
  double pageLines;
};

/// The demands of the joins on the blocks that they use. It adds them to the present phase.
struct JoinDemands {
  using Demand = TimeModel::Demand;

  /// The phase has so many `cycles`.
  JoinDemands(const Accelerator::Config& config, const CounterReader& run, const JoinEvents& events,
              double cycles, VerdictBuilder& builder);

  // Blocks that PEs share:
  Demand handler, scheduler, readPort, missReport, fillPort, stream, collector;
  Demand router, submitter, taskQueues, childQueues, resultQueues, missQueues;
  Demand callSlots, host;
  // The PEs' own time, without their waits for a turn at those:
  Demand control, reading, missing, calling;
  double occupancy = 1;  ///< the share of the PEs that had a task, or lacked one for those blocks

 private:
  /// Returns the cycles for which calls were under way.
  double addHostCalls(const CounterReader& run, VerdictBuilder& builder);
};

}  // namespace joinsim::leapfrog
