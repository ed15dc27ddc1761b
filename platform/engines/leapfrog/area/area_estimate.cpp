#include "platform/engines/leapfrog/area/area_estimate.h"

#include <array>

#include <fmt/format.h>

#include "platform/engines/leapfrog/area/primitive_estimate.h"
#include "platform/engines/leapfrog/area/rtl_estimate.h"
#include "platform/engines/leapfrog/area/synthesis_table.h"

namespace joinsim::leapfrog {
namespace {

CostPart& partNamed(std::string_view name, Assessment& assessment) {
  const auto found = std::ranges::find(assessment.cost, name, &CostPart::name);
  return found != assessment.cost.end() ? *found
                                        : assessment.cost.emplace_back(CostPart{std::string(name)});
}

/// The RTL module that has the step whose latency `key` sets.
std::string_view topOf(std::string_view key) {
  if (key.starts_with("page_cache")) return "page_cache";
  if (key.starts_with("arbiter")) return "arbiter";
  if (key.starts_with("memory")) return "page_mem";
  const bool isOfCore = key.starts_with("handler") || key.starts_with("scheduler");
  return isOfCore ? "leapfrog_triejoin_core" : "processing_element";
}

// No RTL has steps this short, so their paths are extrapolated. A step with fewer cycles does the
// same work in them, so its path grows in proportion. A step of no cycles shares a neighbour's
// cycle, and so do several such steps in a row.
CriticalPath pathOfShortSteps(const std::vector<ShortLatency>& shortened, const RtlEstimate& rtl,
                              bool hasLineCompare) {
  CriticalPath longest;
  const auto consider = [&](std::string_view top, double stages,
                            const std::vector<std::string>& keys) {
    const BlockEstimate& block = rtl.of(top);
    if (stages * block.picoseconds <= longest.picoseconds) return;
    longest = {stages * block.picoseconds, std::string(block.block->name),
               fmt::format("hardware.{}", fmt::join(keys, " and hardware."))};
  };
  for (const auto& [key, cycles, least] : shortened) {
    consider(topOf(key),
             cycles > 0 ? static_cast<double>(least) / static_cast<double>(cycles)
                        : static_cast<double>(least + 1),
             {key});
  }

  constexpr std::array kStepsOfASeek{"iterator.load_cycles", "iterator.compare_cycles",
                                     "iterator.probe_cycles", "page_cache.lookup_cycles"};
  std::vector<std::string> inARow;
  for (const std::string key : kStepsOfASeek) {
    if (!hasLineCompare && key == "iterator.compare_cycles") continue;
    const auto step = std::ranges::find(shortened, key, &ShortLatency::key);
    if (step == shortened.end()) {
      inARow.clear();
    } else {
      inARow.push_back(key);
      consider("processing_element", static_cast<double>(inARow.size() + 1), inARow);
    }
  }
  return longest;
}

bool isBeyondGrid(const RtlParameters& rtl) {
  return std::ranges::any_of(RtlParameters::sizeNames(), [&](std::string_view name) {
    return name != "SPILL_BELOW_PERCENT" &&
           std::ranges::all_of(synthesisTable().rows,
                               [&](const Synthesized& row) { return row.rtl[name] < rtl[name]; });
  });
}

}  // namespace

void addArea(const Accelerator::Config& config, std::uint64_t memoryNodes, Assessment& assessment) {
  Accelerator::Config buildable = config;
  const std::vector<ShortLatency> shortened = raiseToRtlLatencies(buildable);
  RtlParameters parameters(buildable);
  if (parameters["MEMORY_PAGES"] > 0 && !config.memory.isRtl) {
    // PageMem has a bank for each stream, so the streamers of all units are priced as one.
    parameters.set("STREAMS", config.streams());
    parameters.set("STREAMER_PER_UNIT", 0);
    const std::uint64_t pageNodes = config.pageSize().nodes();
    parameters.set("MEMORY_PAGES",
                   std::max<std::uint64_t>((memoryNodes + pageNodes - 1) / pageNodes, 1));
  }
  const RtlEstimate rtl = estimateRtl(parameters);
  for (const BlockEstimate& block : rtl.blocks) {
    CostPart& part = partNamed(block.block->part, assessment);
    part.area = part.area + block.area;
    part.pricing = CostPart::Pricing::rtl;
  }

  std::vector<CriticalPath> paths{
      rtl.path, pathOfShortSteps(shortened, rtl, config.unit.core.pe.join.iterator.lineCompare)};
  for (const auto& [name, area, path] : estimateFromPrimitives(buildable)) {
    CostPart& part = partNamed(name, assessment);
    part.area = area;
    part.pricing = CostPart::Pricing::primitives;
    paths.push_back(path);
  }
  assessment.criticalPath = std::ranges::max(paths, {}, &CriticalPath::picoseconds);
  assessment.criticalPath->isBeyondGrid = isBeyondGrid(parameters);
}

}  // namespace joinsim::leapfrog
