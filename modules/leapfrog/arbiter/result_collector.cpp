#include "modules/leapfrog/arbiter/result_collector.h"

#include <algorithm>
#include <utility>

namespace joinsim::leapfrog {

void ResultCollector::Config::declare(Parameters& parameters) {
  parameters.add("arbiter.collect_cycles", collect, kAtLeastOneCycle,
                 "Cycles that the arbiter takes to move one result from a unit to the output "
                 "queue");
  parameters.add("arbiter.result_width", width, "results", {1, 256},
                 "Results that the arbiter moves together in one collect_cycles step, when PEs "
                 "buffer their results (pe.last_variable: stream)");
}

ResultCollector::ResultCollector(const sc_core::sc_module_name& name, Clock& clock,
                                 const Config& config, unsigned units)
    : Block(name),
      collect_(clock, Phase::grant, [this] { collect(); }),
      results("results", units, collect_),
      clock_(clock),
      config_(config) {}

void ResultCollector::collect() {
  const auto unit = output->canPush() ? results.grant() : std::nullopt;
  if (!unit) return;
  ResultBurst& burst = results[*unit]->front();
  const std::size_t count = burst.lastValues.size();
  const bool isGathered = burst.firstMadeAt != Cycles::never();
  const Cycles work =
      config_.collect * (isGathered      ? count
                         : burst.isCount ? 1
                                         : (count + config_.width - 1) / config_.width);
  collected_ += count;
  busyCycles_ += work;
  // The older results of a gathered burst could have left while the later ones were being made.
  workDoneAt_ = std::max(workDoneAt_, std::min(burst.firstMadeAt, clock_.now())) + work;
  const Cycles done = std::max(workDoneAt_, clock_.now() + config_.collect);
  activity_.hold(clock_.now(), done, true);
  std::swap(output->push(done), burst);
  results[*unit]->pop();
  results.occupyUntil(done);
}

bool ResultCollector::isIdle(Process& watcher) {
  return output->isDrained(watcher);
}

std::string ResultCollector::waitingFor() const {
  return output->full() ? "the evaluator to take results from the output queue" : "";
}

}  // namespace joinsim::leapfrog
