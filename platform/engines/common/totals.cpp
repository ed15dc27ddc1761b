#include "platform/engines/common/totals.h"

#include <algorithm>
#include <cmath>

namespace joinsim {
namespace {

/// A high-water mark does not add up.
bool isPeak(const std::string& counter) {
  return counter.find(".peak_") != std::string::npos;
}

/// A DRAM refreshes itself whether it is used or not.
bool growsWithTime(const std::string& counter) {
  return counter.ends_with(".refreshes");
}

std::uint64_t plus(std::uint64_t count, double more) {
  return static_cast<std::uint64_t>(std::max(std::round(static_cast<double>(count) + more), 0.0));
}

}  // namespace

Cycles plus(Cycles cycles, double more) {
  return Cycles(plus(cycles.count(), more));
}

Totals::Totals(const Block& hardware, Cycles elapsed, const std::vector<TimeSpent>& breakdown)
    : values_{static_cast<double>(elapsed.count())} {
  for (const TimeSpent& spent : breakdown) values_.push_back(spent.amount);
  isTime_.assign(values_.size(), true);
  for (const auto& [name, count] : countersOf(hardware)) {
    values_.push_back(isPeak(name) ? 0 : static_cast<double>(count));
    isTime_.push_back(growsWithTime(name));
  }
}

Totals& Totals::add(const Totals& other, double factor) {
  values_.resize(std::max(values_.size(), other.values_.size()));
  for (std::size_t index = 0; index < other.values_.size(); ++index) {
    values_[index] += factor * other.values_[index];
  }
  return *this;
}

Totals Totals::timesOnly(double factor) const {
  std::vector<double> times(values_.size());
  for (std::size_t index = 0; index < isTime_.size(); ++index) {
    if (isTime_[index]) times[index] = factor * values_[index];
  }
  return Totals(std::move(times));
}

void Totals::addTo(Cycles& cycles, std::vector<TimeSpent>& breakdown, NamedCounts& counters) const {
  if (values_.empty()) return;
  auto value = values_.begin();
  cycles = plus(cycles, *value++);
  for (TimeSpent& spent : breakdown) spent.amount = std::max(spent.amount + *value++, 0.0);
  for (auto& [name, count] : counters) count = plus(count, *value++);
}

}  // namespace joinsim
