#include "platform/engines/cost/assessment.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace joinsim {

double CostPart::joules(const EnergyTable& table) const {
  const auto of = [](std::uint64_t events, std::uint64_t femtojoules) {
    return static_cast<double>(events) * static_cast<double>(femtojoules) * 1e-15;
  };
  const auto scale = [](const SramUse& use, std::uint64_t referenceBytes) {
    return std::sqrt(static_cast<double>(use.bytesEach) / static_cast<double>(referenceBytes));
  };
  return of(operations, table.operation) +
         of(buffers.words, table.bufferWord) * std::max(scale(buffers, 8 << 10), 1.0) +
         of(caches.words, table.cacheWord) * scale(caches, 32 << 10) +
         of(largeSram.words, table.largeSramWord) * scale(largeSram, 1 << 20) +
         of(dramWords, table.dram.wordFemtojoules) +
         dramChannelSeconds * static_cast<double>(table.dram.standbyMilliwatts) / 1e3 +
         logicJoules(table);
}

double CostPart::logicJoules(const EnergyTable& table) const {
  const double femtojoulesEachCycle = area.luts * busyShare * static_cast<double>(table.lut) +
                                      area.flipFlops * static_cast<double>(table.flipFlop);
  // Block RAMs come with the LUTs around them, which leak whether or not they are used.
  const Area& chip = kKintex325T.area;
  const double leakingLuts = std::max(area.luts, area.blockRams * chip.luts / chip.blockRams);
  return boardJoules + cycles * femtojoulesEachCycle * 1e-15 +
         seconds * leakingLuts * static_cast<double>(table.lutLeakageNanowatts) * 1e-9;
}

std::string Assessment::bottleneck() const {
  if (verdict.cause.share == 0) return {};
  const auto block = std::ranges::find(loads, verdict.cause.name, &BlockLoad::name);
  const bool isBlock = block != loads.end();
  const double share =
      isBlock ? block->share / std::max(occupancy, block->share) : verdict.cause.share;
  const std::span<const Remedy> suggestions = verdict.suggestions();
  return fmt::format(
      "{}, {} {:.0f}% of the time{}; {}", verdict.cause.name, isBlock ? "busy" : "about",
      share * 100, occupancy < 1 ? " in which there is a job" : "",
      suggestions.empty() ? verdict.withoutRemedy : "try " + suggestions.front().text());
}

std::vector<std::string> Assessment::parametersOf(const BlockLoad& load) const {
  const auto keys = verdict.keys.find(load.name);
  return keys == verdict.keys.end() ? std::vector<std::string>() : keys->second;
}

std::uint64_t Assessment::onChipBytes() const {
  std::uint64_t bytes = 0;
  for (const CostPart& part : cost) bytes += part.onChipBytes;
  return bytes;
}

Area Assessment::area() const {
  Area sum;
  for (const CostPart& part : cost) sum = sum + part.area;
  return sum;
}

double Assessment::joules(const EnergyTable& table) const {
  double sum = 0;
  for (const CostPart& part : cost) sum += part.joules(table);
  return sum;
}

}  // namespace joinsim
