#include "modules/leapfrog/rtl/rtl_parameters.h"

#include <algorithm>
#include <array>
#include <bit>
#include <sstream>
#include <stdexcept>

#include <fmt/format.h>

namespace joinsim::leapfrog {
namespace {

struct RtlConstant {
  std::string_view name;
  std::string_view key = {};  ///< of the parameter that it copies, if it does
  std::uint64_t least = 0;    ///< of a latency
  bool isBit = false;
};

// In the order of the package.
constexpr auto kRtlConstants = std::to_array<RtlConstant>({
    {"UNITS", "units"},
    {"PES", "pes"},
    {"HANDLERS"},
    {"CLAUSES", "max_clauses"},
    {"VARIABLES", "max_variables"},
    {"ITERATORS", "max_iterators"},
    {"ADDRESS_BITS", "memory.address_bits"},

    {"LOOKAHEAD_NODES", "iterator.lookahead_nodes"},
    {"LINE_COMPARE", "iterator.line_compare", 0, true},
    {"INTERPOLATION", "iterator.interpolation", 0, true},
    {"REQUEST_CYCLES", "iterator.request_cycles"},
    {"PROBE_CYCLES", "iterator.probe_cycles", 1},
    {"LOAD_CYCLES", "iterator.load_cycles", 1},
    {"COMPARE_CYCLES", "iterator.compare_cycles", 1},
    {"ITERATOR_RESPONSE_CYCLES", "iterator.response_cycles"},
    {"SEARCH_CYCLES", "join.search_cycles"},
    {"JOIN_RESPONSE_CYCLES", "join.response_cycles"},
    {"ADVANCE_CYCLES", "join.advance_cycles"},

    {"CONFIGURE_CYCLES", "pe.configure_cycles", 1},
    {"PUSH_CYCLES", "pe.push_cycles"},
    {"POP_CYCLES", "pe.pop_cycles", 2},
    {"EMIT_CYCLES", "pe.emit_cycles"},
    {"RESULT_BUFFER"},
    {"RESULT_WIDTH", "arbiter.result_width"},
    {"COUNTING", "pe.counting", 0, true},
    {"DISPATCH_CYCLES", "scheduler.dispatch_cycles", 2},
    {"RESULT_CYCLES", "handler.result_cycles", 2},
    {"CHILD_CYCLES", "handler.child_cycles", 2},
    {"END_CYCLES", "handler.end_cycles", 2},
    {"SPILL_BELOW_PERCENT", "spill_below_percent"},
    {"KEEPS_ON_FULL_SPILL_QUEUE", {}, 0, true},

    {"SETS", "page_cache.sets"},
    {"WAYS", "page_cache.ways"},
    {"PAGE_NODES", "page_cache.page_nodes"},
    {"EVICTS_LEAST_RECENT", {}, 0, true},
    {"RESUMES_ON_LINE", {}, 0, true},
    {"LOOKUP_CYCLES", "page_cache.lookup_cycles", 1},
    {"REPORT_CYCLES", "page_cache.report_cycles", 3},
    {"PLACE_CYCLES", "page_cache.place_cycles"},
    {"BANKS", "shared_mem.banks"},
    {"READ_CYCLES", "shared_mem.read_cycles"},
    {"CROSSBAR_CYCLES", "shared_mem.crossbar_cycles"},
    {"LINE_WRITE_CYCLES", "shared_mem.line_write_cycles"},

    {"LIKELY_SETS", "likely_page_cache.sets"},
    {"LIKELY_WAYS", "likely_page_cache.ways"},
    {"ROUTING", "arbiter.routing"},
    {"PREFETCHES", "arbiter.prefetch", 0, true},
    {"SCORE_CYCLES", "arbiter.score_cycles", 2},
    {"FORWARD_CYCLES", "arbiter.forward_cycles"},
    {"STREAMER_PER_UNIT", "arbiter.streamer", 0, true},
    {"STREAMS", "arbiter.streams"},
    {"STREAM_SETUP_CYCLES", "arbiter.stream_setup_cycles", 2},
    {"COLLECT_CYCLES", "arbiter.collect_cycles"},

    {"MEMORY_PAGES"},
    {"MEMORY_READ_CYCLES", "memory.read_cycles", 2},
    {"MEMORY_LINE_CYCLES", "memory.line_cycles"},

    {"CHILDREN_DEPTH", "queues.children.depth"},
    {"CHILDREN_LATENCY", "queues.children.latency"},
    {"ARBITER_TASKS_DEPTH", "queues.arbiter_tasks.depth"},
    {"ARBITER_TASKS_LATENCY", "queues.arbiter_tasks.latency"},
    {"UNIT_TASKS_DEPTH", "queues.unit_tasks.depth"},
    {"UNIT_TASKS_LATENCY", "queues.unit_tasks.latency"},
    {"SPILLS_DEPTH", "queues.spills.depth"},
    {"SPILLS_LATENCY", "queues.spills.latency"},
    {"MISSES_DEPTH", "queues.misses.depth"},
    {"MISSES_LATENCY", "queues.misses.latency"},
    {"EVICTIONS_DEPTH", "queues.evictions.depth"},
    {"EVICTIONS_LATENCY", "queues.evictions.latency"},
    {"UNIT_RESULTS_DEPTH", "queues.unit_results.depth"},
    {"UNIT_RESULTS_LATENCY", "queues.unit_results.latency"},
});

bool isLatency(std::string_view name) {
  return name.ends_with("_CYCLES") || name.ends_with("_LATENCY");
}

bool hasPageMem(const JoinAccelerator::Config& config) {
  return config.memory.kind == GlobalMemory::Kind::bram;
}

// The shortest latency that the RTL can have. A step that the configuration lacks needs no time,
// and the spill rule adds three cycles to a child task.
std::uint64_t leastOf(const RtlConstant& constant, const JoinAccelerator::Config& config) {
  if (constant.name == "CHILD_CYCLES" && config.unit.spillBelowPercent > 0) return 5;
  const bool isUnused =
      (constant.name == "COMPARE_CYCLES" && !config.unit.core.pe.join.iterator.lineCompare) ||
      (constant.name == "SCORE_CYCLES" && config.arbiter.streamer.isPerUnit()) ||
      (constant.name == "MEMORY_READ_CYCLES" && !hasPageMem(config));
  return isUnused ? 0 : constant.least;
}

}  // namespace

RtlParameters::RtlParameters(const JoinAccelerator::Config& config) {
  JoinAccelerator::Config placed = config;
  placed.unit = config.unitInPlace();
  const Parameters parameters = Parameters::of(placed);
  for (const RtlConstant& constant : kRtlConstants) {
    if (constant.key.empty()) continue;
    set(constant.name, std::max(parameters.find(constant.key)->get(), constant.least));
  }
  const MatchHandler::Config& handler = config.unit.core.handler;
  const PageCache::Config& cache = placed.unit.pageCache;
  const std::uint64_t memoryNodes =
      std::min(config.memory.nodes(), config.memory.rtlBytes / kNodeBytes);
  set("HANDLERS", config.unit.core.usedHandlers());
  set("RESULT_BUFFER",
      handler.lastVariable == MatchHandler::LastVariable::stream ? handler.resultBuffer : 1);
  set("KEEPS_ON_FULL_SPILL_QUEUE",
      handler.onFullSpillQueue == MatchHandler::FullSpillQueue::keep ? 1 : 0);
  set("EVICTS_LEAST_RECENT", cache.replacement.name() == "fifo" ? 0 : 1);
  set("RESUMES_ON_LINE", cache.resume == PageCache::Resume::line ? 1 : 0);
  set("MEMORY_PAGES",
      hasPageMem(config) ? std::max<std::uint64_t>(memoryNodes / cache.pageNodes, 1) : 0);
}

RtlParameters::RtlParameters(std::string_view package) {
  std::istringstream words{std::string(package)};
  for (std::string word, type, name, equals; words >> word;) {
    if (std::uint64_t value = 0; word == "localparam" && words >> type >> name >> equals >> value) {
      set(name, value);
    }
  }
}

std::uint64_t RtlParameters::operator[](std::string_view name) const {
  const auto found = values_.find(name);
  if (found == values_.end()) throw std::logic_error(fmt::format("the RTL has no {}", name));
  return found->second;
}

std::uint64_t RtlParameters::sumOfLatencies() const {
  std::uint64_t sum = 0;
  for (const auto& [name, value] : values_) sum += isLatency(name) ? value : 0;
  return sum;
}

std::vector<std::string_view> RtlParameters::sizeNames() {
  std::vector<std::string_view> names;
  for (const RtlConstant& constant : kRtlConstants) {
    if (!isLatency(constant.name)) names.push_back(constant.name);
  }
  return names;
}

std::string RtlParameters::package() const {
  std::string text = "// Made by `joinsim rtl`.\npackage config_pkg;\n";
  for (const RtlConstant& constant : kRtlConstants) {
    text += fmt::format("  localparam {} {} = {};\n", constant.isBit ? "bit" : "int", constant.name,
                        (*this)[constant.name]);
  }
  return text + "endpackage\n";
}

bool RtlParameters::canStandFor(const RtlParameters& wanted) const {
  return std::ranges::all_of(wanted.values_, [&](const auto& entry) {
    const auto& [name, value] = entry;
    const bool isWidth = name == "CLAUSES" || name == "VARIABLES" || name == "ITERATORS";
    return values_.contains(name) && (isWidth ? (*this)[name] >= value : (*this)[name] == value);
  });
}

std::vector<ShortLatency> raiseToRtlLatencies(JoinAccelerator::Config& config) {
  const Parameters parameters = Parameters::of(config);
  std::vector<ShortLatency> raised;
  for (const RtlConstant& constant : kRtlConstants) {
    if (constant.least == 0) continue;
    const Parameter& latency = *parameters.find(constant.key);
    const std::uint64_t least = leastOf(constant, config);
    if (latency.get() >= least) continue;
    raised.push_back({latency.key, latency.get(), least});
    latency.set(least);
  }
  return raised;
}

std::vector<RtlObstacle> rtlObstaclesIn(const JoinAccelerator::Config& config) {
  std::vector<RtlObstacle> obstacles;
  const auto require = [&](bool holds, const std::string& key, const std::string& remedy) {
    if (!holds) obstacles.push_back({key, remedy});
  };
  const PageCache::Config& cache = config.unit.pageCache;
  const std::string& replacement = cache.replacement.name();
  const std::string& routing = config.arbiter.router.routing.name();
  require(config.unit.core.resultCache.bytes == 0, "result_cache.bytes", "set it to 0");
  require(replacement == "lru" || replacement == "fifo", "page_cache.replacement",
          "choose lru or fifo");
  require(routing == "likely_pages" || routing == "round_robin" || routing == "least_load",
          "arbiter.routing", "choose one of joinsim's own");
  require(std::has_single_bit(cache.sets), "page_cache.sets", "make it a power of two");
  require(std::has_single_bit(config.arbiter.likelyPages.sets), "likely_page_cache.sets",
          "make it a power of two");
  require(std::has_single_bit(config.streams()) || !hasPageMem(config), "arbiter.streams",
          "make it a power of two");
  if (config.arbiter.streamer.isPerUnit()) {
    require(!hasPageMem(config), "arbiter.streamer", "choose shared, or keep the tries in a DRAM");
    require(config.units <= 64, "units", "make it at most 64");
  }
  require(config.unit.sharedMem.banks <= cache.sets * config.pageSize().lines(), "shared_mem.banks",
          "give each way at least a line in each bank");

  // The RTL builds a latency as a chain of registers, so its length is limited.
  constexpr std::uint64_t kLongest = 1024;
  const RtlParameters rtl(config);
  for (const RtlConstant& constant : kRtlConstants) {
    if (!isLatency(constant.name)) continue;
    require(rtl[constant.name] <= kLongest, std::string(constant.key),
            fmt::format("make it at most {}", kLongest));
  }
  return obstacles;
}

}  // namespace joinsim::leapfrog
