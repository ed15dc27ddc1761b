#include "platform/engines/leapfrog/readings.h"

#include <algorithm>
#include <bit>

#include <fmt/format.h>

namespace joinsim::leapfrog {

std::string describeShortage(std::uint64_t needed, GlobalMemory::Capacity capacity) {
  const std::string remedy =
      capacity.isSetByRtl
          ? fmt::format("rtl_bytes would have to be at least {}, with scripts/build-rtl",
                        std::bit_ceil(needed * kNodeBytes))
          : fmt::format("address_bits would have to be at least {}", std::bit_width(needed - 1));
  return fmt::format(
      "global memory is full: it holds {} nodes, and this run needs at least {}; "
      "hardware.memory.{}",
      capacity.nodes, needed, remedy);
}

std::string describeFault(const Fault& fault, GlobalMemory::Capacity capacity) {
  // If the need is within the capacity, software gave the job too little of the memory.
  const bool isTooSmall =
      fault.cause() == JOINSIM_ERROR_MEMORY_FULL && fault.detail() > capacity.nodes;
  return isTooSmall ? describeShortage(fault.detail(), capacity) : fault.message();
}

JobReport::Status jobStatusAfter(const Fault& fault) {
  if (!fault.isRaised()) return JobReport::Status::done;
  if (fault.cause() != JOINSIM_ERROR_ABORTED) return JobReport::Status::error;
  return fault.isReset() ? JobReport::Status::reset : JobReport::Status::aborted;
}

std::vector<IterationReport> iterationsOf(const Accelerator& accelerator) {
  std::vector<IterationReport> reports;
  for (const auto& [stratum, delta, times] : accelerator.evaluator().iterations()) {
    reports.push_back({stratum,
                       accelerator.sequencer().program().strata[stratum].isRecursive,
                       delta,
                       {{"join", times.join},
                        {"sort", times.sort},
                        {"deduplication", times.deduplication},
                        {"construction", times.construction},
                        {"merge", times.merge},
                        {"invalidation", times.invalidation}}});
    if (!accelerator.sequencer().program().unsortedFacts.empty()) {
      reports.back().steps.emplace_back("indexing", times.indexing);
    }
  }
  return reports;
}

std::vector<TimeSpent> breakdownOf(const Accelerator& accelerator, Cycles elapsed) {
  const auto amount = [](Cycles cycles) { return static_cast<double>(cycles.count()); };
  double pes = 0;
  double busy = 0;
  PeTimes::Waits waits;
  bool knowsWaits = true;
  for (const PeTimes& times : accelerator.joins().times()) {
    pes += times.pes;
    busy += amount(times.busy);
    knowsWaits = knowsWaits && times.waits;
    if (!times.waits) continue;
    waits.memory += times.waits->memory;
    waits.contention += times.waits->contention;
    waits.host += times.waits->host;
  }
  // In a run that was stopped, a PE may have booked time beyond the end.
  const double update = pes * amount(accelerator.evaluator().updateTime());
  const double idle = std::max(pes * amount(elapsed) - busy - update, 0.0);
  if (!knowsWaits) return {{"busy", busy}, {"update", update}, {"idle", idle}};
  std::vector<TimeSpent> causes{
      {"control", std::max(busy - amount(waits.memory.total + waits.contention + waits.host), 0.0)},
      {"memory_read", amount(waits.memory.total) - amount(waits.memory.onMisses)},
      {"page_miss", amount(waits.memory.onMisses)},
      {"contention", amount(waits.contention)},
      {"update", update},
      {"idle", idle}};
  if (accelerator.callsHost()) causes.insert(causes.end() - 2, {"host_call", amount(waits.host)});
  return causes;
}

}  // namespace joinsim::leapfrog
