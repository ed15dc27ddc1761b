#include "platform/engines/cost/time_model.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace joinsim {
namespace {

/// Resources that work side by side take the p-norm of their busy times, with this p. Two that are
/// equally busy then take a fifth longer than one, since they sometimes wait for each other.
constexpr double kPower = 4;

double sumOfPowers(const std::vector<double>& loads) {
  double sum = 0;
  for (const double load : loads) sum += std::pow(load, kPower);
  return sum;
}

double reliefBetween(const std::vector<double>& before, const std::vector<double>& after) {
  double sum = 0;
  for (std::size_t index = 0; index < before.size(); ++index) {
    sum += std::max(before[index] - after[index], 0.0);
  }
  return sum;
}

}  // namespace

TimeModel::Demand TimeModel::add(const std::string& resource, double busy, double servers,
                                 const std::string& cause) {
  const std::size_t phase = phases_.size() - 1;
  const auto first = std::ranges::find_if(demands_, [&](const Entry& entry) {
    return entry.phase == phase && entry.resource == resource;
  });
  busy = std::max(busy, 0.0);
  demands_.push_back({phase, static_cast<std::size_t>(first - demands_.begin()), resource,
                      cause.empty() ? resource : cause, servers, busy / servers});
  return {demands_.size() - 1, busy};
}

TimeModel::Demand TimeModel::addAlone(const std::string& resource, double cycles,
                                      const std::string& cause) {
  beginPhase(std::max(cycles, 0.0));
  return add(resource, cycles, 1, cause);
}

double TimeModel::cycles() const {
  return std::max(std::accumulate(phases_.begin(), phases_.end(), 0.0), 1.0);
}

std::vector<double> TimeModel::loadsIn(std::size_t phase, std::span<const Relief> reliefs) const {
  std::vector<double> left;
  for (const Entry& entry : demands_) left.push_back(entry.cycles);
  for (const auto& [demand, saved] : reliefs) {
    left[demand.index] -= saved / demands_[demand.index].servers;
  }
  std::vector<double> loads(demands_.size());
  for (std::size_t index = 0; index < demands_.size(); ++index) {
    if (demands_[index].phase == phase) loads[demands_[index].group] += std::max(left[index], 0.0);
  }
  return loads;
}

TimeModel::Cause TimeModel::mainCause() const {
  std::map<std::string, double> shares;
  for (const Entry& entry : demands_) {
    if (entry.cycles == 0) continue;
    const std::vector<double> loads = loadsIn(entry.phase, {});
    shares[entry.cause] += phases_[entry.phase] / cycles() * entry.cycles *
                           std::pow(loads[entry.group], kPower - 1) / sumOfPowers(loads);
  }
  Cause most;
  for (const auto& [name, share] : shares) most = share > most.share ? Cause{name, share} : most;
  return most;
}

// A phase gains no more cycles than are taken off its resources, and lasts at least as long as its
// busiest resource.
double TimeModel::likelyGain(std::span<const Relief> reliefs) const {
  double saved = 0;
  for (std::size_t phase = 0; phase < phases_.size(); ++phase) {
    const std::vector<double> before = loadsIn(phase, {});
    const std::vector<double> after = loadsIn(phase, reliefs);
    if (sumOfPowers(before) == 0) continue;
    const double length = std::max(phases_[phase], std::ranges::max(before));
    const double most =
        std::min(std::max(length - std::ranges::max(after), 0.0), reliefBetween(before, after));
    saved +=
        phases_[phase] *
        std::min(1 - std::pow(sumOfPowers(after) / sumOfPowers(before), 1 / kPower), most / length);
  }
  return saved / cycles();
}

// Many reliefs rest on inferred counts, so each is doubled, up to all of its demand.
double TimeModel::largestGain(std::span<const Relief> reliefs) const {
  std::vector<Relief> generous;
  for (const auto& [demand, saved] : reliefs) {
    generous.emplace_back(demand, 2 * std::max(saved, 0.0));
  }
  double saved = 0;
  for (std::size_t phase = 0; phase < phases_.size(); ++phase) {
    const std::vector<double> before = loadsIn(phase, {});
    const std::vector<double> after = loadsIn(phase, generous);
    double most = 0;
    for (std::size_t index = 0; index < before.size(); ++index) {
      most = std::max(most, before[index] - after[index]);
    }
    // The reliefs of several resources may add up, but they are often the same time seen twice.
    const double asEstimated = reliefBetween(before, loadsIn(phase, reliefs));
    saved += std::min(std::max(most, asEstimated), phases_[phase]);
  }
  return saved / cycles();
}

}  // namespace joinsim
