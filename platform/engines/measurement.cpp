#include "platform/engines/measurement.h"

#include <algorithm>
#include <iterator>

namespace joinsim {

std::vector<TimeSpent> asShares(std::vector<TimeSpent> breakdown) {
  double total = 0;
  for (const TimeSpent& spent : breakdown) total += spent.amount;
  if (total == 0) return {};
  for (TimeSpent& spent : breakdown) spent.amount /= total;
  return breakdown;
}

void read(const Monitor& monitor, Outcome& outcome) {
  outcome.deliveryCycles = monitor.deliveryTime();
  outcome.breakdown = monitor.breakdown(outcome.cycles);
  outcome.results = monitor.results();
  outcome.iterations = monitor.iterations();
  outcome.counters = countersOf(monitor.hardware());
}

void assessReadings(unsigned megahertz, const Assess& assess, Outcome& outcome) {
  outcome.simulatedSeconds = static_cast<double>(outcome.cycles.count()) / (megahertz * 1e6);
  const Cycles elapsed = outcome.cycles > 0_cy ? outcome.cycles + outcome.deliveryCycles : 0_cy;
  CounterReader::Times steps;
  for (const IterationReport& iteration : outcome.iterations) {
    for (const auto& [step, cycles] : iteration.steps) {
      steps[std::string(step)] += static_cast<double>(cycles.count());
    }
  }
  CounterReader::Times causes;
  for (const auto& [cause, share] : asShares(outcome.breakdown)) causes[cause] = share;
  outcome.assessment = assess({outcome.counters, elapsed, megahertz, steps, causes});
  std::ranges::copy(outcome.assessment.caveats, std::back_inserter(outcome.caveats));
  std::erase_if(outcome.activity,
                [&](const ActivitySample& sample) { return sample.at >= outcome.cycles; });
  outcome.activity.push_back({outcome.cycles, outcome.results, outcome.breakdown});
  outcome.breakdown = asShares(outcome.breakdown);
}

}  // namespace joinsim
