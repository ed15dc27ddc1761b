#include "platform/engines/cost/counter_reader.h"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace joinsim {
namespace {

/// Takes the last part off a dotted name.
std::string_view takeLastPart(std::string_view& name) {
  const std::size_t dot = name.rfind('.');
  const std::string_view part = name.substr(dot + 1);
  name = name.substr(0, dot == std::string_view::npos ? 0 : dot);
  return part;
}

bool isNamedBy(std::string_view counter, std::string_view name) {
  while (!name.empty()) {
    const std::string_view wanted = takeLastPart(name);
    const std::string_view part = takeLastPart(counter);
    if (part != wanted && part.substr(0, part.find_last_not_of("0123456789") + 1) != wanted) {
      return false;
    }
  }
  return true;
}

}  // namespace

std::vector<std::uint64_t> CounterReader::valuesOf(std::string_view name) const {
  std::vector<std::uint64_t> values;
  for (const auto& [counter, value] : counters_) {
    if (isNamedBy(counter, name)) values.push_back(value);
  }
  if (values.empty() && isLenient_) return {0};
  if (values.empty()) {
    throw std::logic_error("the cost model reads the unknown counter " + std::string(name));
  }
  return values;
}

CounterReader CounterReader::lenient() const {
  CounterReader copy = *this;
  copy.isLenient_ = true;
  return copy;
}

double CounterReader::valueIn(const Times& times, std::string_view name) {
  const auto found = times.find(name);
  return found == times.end() ? 0 : found->second;
}

bool CounterReader::has(std::string_view name) const {
  return std::ranges::any_of(counters_,
                             [&](const auto& count) { return isNamedBy(count.first, name); });
}

std::uint64_t CounterReader::sum(std::string_view name) const {
  const std::vector<std::uint64_t> values = valuesOf(name);
  return std::reduce(values.begin(), values.end());
}

std::uint64_t CounterReader::largest(std::string_view name) const {
  return std::ranges::max(valuesOf(name));
}

double CounterReader::share(std::uint64_t busy, std::uint64_t blocks) const {
  if (elapsed_ == 0_cy) return 0;
  return std::min(1.0, static_cast<double>(busy) / static_cast<double>(blocks * elapsed_.count()));
}

std::uint64_t CounterReader::dramBytes(const memory::DramSpec& spec,
                                       const std::string& block) const {
  return (sum(block + ".read_bursts") + sum(block + ".write_bursts")) * spec.burstBytes;
}

BlockLoad CounterReader::dramLoad(const memory::DramSpec& spec, unsigned row,
                                  const std::string& block) const {
  const std::uint64_t busy =
      dramBytes(spec, block) / spec.burstBytes * spec.burst / 1000 * megahertz_ / 1000;
  return {"the DRAM", row, share(busy, spec.channels)};
}

CostPart CounterReader::dramCost(const memory::DramSpec& spec, const std::string& block) const {
  return {.name = "dram",
          .dramWords = dramBytes(spec, block) / 8,
          .dramChannelSeconds =
              static_cast<double>(elapsed_.count()) / megahertz_ / 1e6 * spec.channels};
}

// An access reads a word at least, and a miss writes a line. Each bank is an SRAM of its own.
CostPart CounterReader::cacheCost(const std::string& name,
                                  const memory::Cache::Config& cache) const {
  constexpr std::uint64_t kTagBytes = 4;
  const std::uint64_t accesses = sum(name + ".accesses");
  return {.name = name,
          .onChipBytes = cache.bytes + cache.bytes / memory::kCacheLineBytes * kTagBytes,
          .operations = accesses * cache.ways,
          .caches = {std::max(accesses, sum(name + ".bytes") / 8) +
                         sum(name + ".misses") * memory::kCacheLineBytes / 8,
                     cache.bytes / cache.banks}};
}

std::uint64_t CounterReader::resultCacheAccesses(const memory::ResultCache::Config& cache) const {
  if (cache.bytes == 0) return 0;
  return sum("result_cache.hits") + sum("result_cache.misses") + sum("result_cache.reads") +
         sum("result_cache.writes");
}

CostPart CounterReader::resultCacheCost(const memory::ResultCache::Config& cache,
                                        unsigned count) const {
  return {.name = "result_cache",
          .onChipBytes = cache.bytes * count,
          .caches = {resultCacheAccesses(cache), cache.bytes / cache.banks}};
}

}  // namespace joinsim
