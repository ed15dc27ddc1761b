#include "platform/engines/leapfrog/verdict/join_demands.h"

#include <algorithm>
#include <cmath>

#include "platform/engines/leapfrog/verdict/block_names.h"

namespace joinsim::leapfrog {
namespace {

/// The least cycles from one entry of a queue to the next.
double paceOf(const VerdictBuilder& keys, const std::string& queue) {
  return keys["queues." + queue + ".latency"] / keys["queues." + queue + ".depth"];
}

/// The cycles for which a page holds its unit's port.
double fillCyclesOf(const JoinEvents& events, const VerdictBuilder& keys) {
  return keys["page_cache.place_cycles"] + events.pageLines * keys["shared_mem.line_write_cycles"];
}

// Several streams also count the time in which they wait for a unit's port, which is no work.
double streamWork(const Accelerator::Config& config, const CounterReader& run,
                  const JoinEvents& events, const VerdictBuilder& keys) {
  const double busy = run["stream.busy_cycles"];
  if (config.streams() == 1 || config.memory.kind != GlobalMemory::Kind::bram) return busy;
  const double reading = keys["memory.read_cycles"] + events.pageLines * keys["memory.line_cycles"];
  return std::min(busy, events.fills * (keys["arbiter.stream_setup_cycles"] + 1 +
                                        std::max(reading, fillCyclesOf(events, keys))));
}

}  // namespace

JoinEvents::JoinEvents(const Accelerator::Config& config, const CounterReader& run,
                       const VerdictBuilder& keys)
    : tasks(run["pe.tasks"]),
      rootTasks(run["evaluator.tasks"]),
      spills(run["handler.spills"]),
      children(run["handler.children"]),
      searches(run["join.searches"]),
      matches(run["join.matches"]),
      results(run["handler.results"]),
      bursts(keys.is("pe.last_variable", "stall")
                 ? results
                 : std::min(results, tasks / 2 + results / keys["pe.result_buffer"])),
      reads(run["shared_mem.reads"]),
      awaitedReads(run["pe.memory_read_cycles"] /
                   (keys["page_cache.lookup_cycles"] +
                    static_cast<double>(config.unit.sharedMem.readLatency().count()) +
                    run["shared_mem.conflict_cycles"] / std::max(reads, 1.0))),
      misses(run["page_cache.misses"]),
      fills(run["page_cache.fills"]),
      prefetches(run["streamer.prefetch_streams"]),
      evictions(run["page_cache.evictions"]),
      pageLines(keys["page_cache.page_nodes"] / kLineNodes) {}

JoinDemands::JoinDemands(const Accelerator::Config& config, const CounterReader& run,
                         const JoinEvents& events, double cycles, VerdictBuilder& builder) {
  const VerdictBuilder& keys = builder;
  const double units = config.units;
  // Of several instances the busiest decides the time, so the number of servers is the total work
  // divided by the busiest one's.
  const auto addBusiest = [&](const char* name, const char* counter, double serversEach = 1) {
    const double most = std::max(static_cast<double>(run.largest(counter)), 1.0);
    return builder.add(name, run[counter], serversEach * std::max(run[counter] / most, 1.0));
  };
  handler = addBusiest(block::kHandler, "handler.busy_cycles");
  scheduler = addBusiest(block::kScheduler, "scheduler.busy_cycles");
  readPort = addBusiest(block::kReadPort, "shared_mem.reads", keys["shared_mem.banks"]);
  collector = builder.add(block::kResultPath, run["collector.busy_cycles"]);
  missReport =
      builder.add("reporting misses", events.fills * keys["page_cache.report_cycles"], units);
  stream = builder.add(block::kPageStream, streamWork(config, run, events, keys), config.streams());
  // One stream holds a unit's port for no longer than it is busy itself.
  fillPort = builder.add("filling the page cache",
                         config.streams() > 1 ? events.fills * (fillCyclesOf(events, keys) + 1) : 0,
                         units);
  const double routed = events.rootTasks + events.spills;
  const double perPage = stream.busy / std::max(events.fills, 1.0);
  const double lookups = keys.is("arbiter.streamer", "per_unit") ? 0
                         : keys.is("arbiter.prefetch", "on")     ? 4
                                                                 : 2;
  const double routing =
      routed * (1 + keys["arbiter.forward_cycles"] + lookups * keys["arbiter.score_cycles"]) +
      events.prefetches * perPage;
  router = builder.add("routing tasks", routing);
  submitter = builder.add("submitting tasks", events.rootTasks * keys["evaluator.submit_cycles"]);
  taskQueues = builder.add("the task queues", events.rootTasks * paceOf(keys, "submitted") +
                                                  routed * (paceOf(keys, "arbiter_tasks") +
                                                            paceOf(keys, "unit_tasks") / units));
  childQueues =
      builder.add("the queues of child tasks", events.children * paceOf(keys, "children"), units);
  // Fast timing gathers results, so only a queue that has blocked its handlers counts.
  resultQueues = builder.add(block::kQueues,
                             std::min(events.bursts * std::max(paceOf(keys, "unit_results") / units,
                                                               paceOf(keys, "output")),
                                      run["handler.blocked_cycles"] + handler.busy));
  missQueues = builder.add(
      "the queues of misses and evictions",
      std::max(events.fills * paceOf(keys, "misses"), events.evictions * paceOf(keys, "evictions")),
      units);
  const double callTime = addHostCalls(run, builder);

  const double pes = units * keys["pes"];
  const double busy = std::max(run["pe.busy_cycles"], run["hosted_busy_cycles"]);
  const double idle = std::max(pes * cycles - busy, 0.0);
  // PEs that the feeding blocks starve are not idle for lack of tasks.
  const double feeding =
      std::max({router.busy, submitter.busy, taskQueues.busy}) / std::max(cycles, 1.0);
  const double starved = idle * std::pow(std::min(feeding, 1.0), 2);
  occupancy = std::clamp((busy + starved) / std::max(pes * cycles, 1.0), 1e-6, 1.0);
  const auto addOwn = [&](double work, const char* cause) {
    return builder.add(block::kPes, work, pes * occupancy,
                       occupancy < 0.5 ? "too few tasks for the PEs" : cause);
  };
  const double readTime = run["pe.memory_read_cycles"];
  const double missTime = run["pe.page_miss_cycles"];
  const double missLatency =
      keys["page_cache.report_cycles"] + keys["queues.misses.latency"] + perPage;
  control = addOwn(
      busy - readTime - missTime - run["pe.contention_cycles"] - run["caller.waiting_cycles"],
      block::kPes);
  reading = addOwn(readTime - events.awaitedReads * run["shared_mem.conflict_cycles"] /
                                  std::max(events.reads, 1.0),
                   "waiting for reads of SharedMem");
  missing = addOwn(std::min(missTime, events.misses * missLatency), "waiting for pages");
  calling = addOwn(callTime, "waiting for host calls");
}

double JoinDemands::addHostCalls(const CounterReader& run, VerdictBuilder& builder) {
  const VerdictBuilder& keys = builder;
  const double calls = run["host_calls.calls"];
  const double cyclesPerNs = run.megahertz() / 1000.0;
  const double callTime =
      calls * (keys["host_calls.round_trip_ns"] + keys["host_calls.service_ns"]) * cyclesPerNs;
  callSlots = builder.add(block::kCallSlots, callTime, keys["host_calls.in_flight"]);
  host = builder.add("the host", calls * keys["host_calls.service_ns"] * cyclesPerNs);
  return callTime;
}

}  // namespace joinsim::leapfrog
