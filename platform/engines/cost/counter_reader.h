#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "modules/base/block.h"
#include "modules/memory/cache.h"
#include "modules/memory/result_cache.h"
#include "platform/engines/cost/assessment.h"

namespace joinsim {

/// Looks up and sums a run's counters by name, so that an engine can assess the run.
///
/// "pe.tasks" names the counter `tasks` of every block called pe, pe0, pe1 and so on. A name that
/// matches no counter is a fault in the caller, and throws std::logic_error.
class CounterReader {
 public:
  /// The cycles of each step of the iterations, and the share of each cause of the breakdown.
  using Times = std::map<std::string, double, std::less<>>;

  CounterReader(const NamedCounts& counters, Cycles elapsed, unsigned megahertz, Times steps = {},
                Times causes = {})
      : counters_(counters),
        elapsed_(elapsed),
        megahertz_(megahertz),
        steps_(std::move(steps)),
        causes_(std::move(causes)) {}

  /// A copy of this reader in which a missing counter reads as 0.
  CounterReader lenient() const;

  Cycles elapsed() const { return elapsed_; }
  unsigned megahertz() const { return megahertz_; }

  bool has(std::string_view name) const;
  std::uint64_t sum(std::string_view name) const;
  std::uint64_t largest(std::string_view name) const;
  double operator[](std::string_view name) const { return static_cast<double>(sum(name)); }
  double cyclesOfStep(std::string_view step) const { return valueIn(steps_, step); }
  double shareOfCause(std::string_view cause) const { return valueIn(causes_, cause); }
  /// The share of the run for which each of `blocks` was busy, given their total of `busy` cycles.
  double share(std::uint64_t busy, std::uint64_t blocks = 1) const;

  std::uint64_t dramBytes(const memory::DramSpec& spec, const std::string& block = "dram") const;
  BlockLoad dramLoad(const memory::DramSpec& spec, unsigned row,
                     const std::string& block = "dram") const;
  CostPart dramCost(const memory::DramSpec& spec, const std::string& block = "dram") const;

  CostPart cacheCost(const std::string& name, const memory::Cache::Config& cache) const;
  // For the blocks named result_cache, which do not exist if `cache.bytes` is 0:
  std::uint64_t resultCacheAccesses(const memory::ResultCache::Config& cache) const;
  CostPart resultCacheCost(const memory::ResultCache::Config& cache, unsigned count = 1) const;

 private:
  static double valueIn(const Times& times, std::string_view name);
  std::vector<std::uint64_t> valuesOf(std::string_view name) const;

  const NamedCounts& counters_;
  const Cycles elapsed_;
  const unsigned megahertz_;
  const Times steps_;
  const Times causes_;
  bool isLenient_ = false;
};

}  // namespace joinsim
