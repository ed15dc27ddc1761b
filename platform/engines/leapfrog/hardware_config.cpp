#include "platform/engines/leapfrog/hardware_config.h"

#include <fmt/format.h>

#include "modules/leapfrog/rtl/rtl_accelerator.h"

namespace joinsim {

template <>
std::vector<Implementation<leapfrog::JoinAccelerator>> builtIn<leapfrog::JoinAccelerator>() {
  return {detail::implementationOf<leapfrog::JoinAcceleratorModel>("model"),
          detail::implementationOf<leapfrog::RtlAccelerator>("rtl")};
}

}  // namespace joinsim

namespace joinsim::leapfrog {
namespace {

// The preset `tuned`. docs/presets.md gives the gain and the cost of each change. No latency
// differs from the thesis's.
void tune(Accelerator::Config& config) {
  LeapfrogTriejoinCore::Config& core = config.unit.core;
  core.pes = 16;
  core.handler.lastVariable = MatchHandler::LastVariable::stream;
  core.handler.resultBuffer = 32;
  config.unit.pageCache.pageNodes = 64;
  config.unit.pageCache.sets = 32;
  config.unit.pageCache.ways = 4;
  core.pe.join.iterator.lookaheadNodes = kLineNodes;
  core.pe.join.iterator.lineCompare = true;
  core.handlers = 4;
  config.queues.unitResults.depth = 8;
  config.arbiter.collector.width = 4;
  config.evaluator.splits = 1024;
  config.unit.pageCache.resume = PageCache::Resume::line;
  config.unit.spillBelowPercent = 0;
  config.arbiter.router.routing = Routing("least_load");
}

// The preset `rtl`: the thesis's design, with each step as long as the RTL needs.
void giveRtlLatencies(Accelerator::Config& config) {
  config.unit.core.pe.join = {
      .search = 1_cy, .response = 0_cy, .advance = 1_cy, .iterator = {.request = 1_cy}};
  raiseToRtlLatencies(config);
}

// The preset `fpga`. docs/presets.md gives the gain and the cost of each change.
void buildForFpga(Accelerator::Config& config) {
  tune(config);
  config.widths = {.clauses = 5,
                   .variables = 5,
                   .iterators = 4,
                   .tries = 5,
                   .conditions = 0,
                   .accumulators = 0,
                   .hasFloats = false,
                   .hasHostCalls = false};
  LeapfrogTriejoinCore::Config& core = config.unit.core;
  core.handler.resultBuffer = 16;
  config.queues.unitResults.depth = 4;
  config.unit.pageCache.sets = 128;
  config.arbiter.likelyPages = {.sets = 16, .ways = 2};
  core.pe.join.response = core.pe.join.advance = 0_cy;
  core.pe.join.iterator.probe = 2_cy;
  core.pe.configure = core.pe.push = 0_cy;
  core.scheduler.dispatch = core.handler.result = core.handler.child = 1_cy;
  config.unit.pageCache.lookup = config.unit.sharedMem.read = 2_cy;
  config.memory.bram.read = 3_cy;
  raiseToRtlLatencies(config);
}

// The preset `fpga_hbm`. docs/fpga_hbm.md gives the gain and the cost of each change.
void buildForHbm(Accelerator::Config& config) {
  buildForFpga(config);
  config.widths.clauses = 3;
  config.widths.variables = 4;
  config.widths.iterators = 2;
  config.widths.tries = 3;
  config.widths.rules = 16;
  config.widths.conditions = 1;
  config.widths.hasArithmetic = config.widths.hasNegation = false;
  config.units = 15;
  LeapfrogTriejoinCore::Config& core = config.unit.core;
  core.pes = 7;
  core.handlers = 1;
  core.handler.resultBuffer = 32;
  core.pe.join.iterator.interpolates = true;
  config.unit.pageCache.pageNodes = 16;
  config.unit.pageCache.sets = 2048;
  config.unit.pageCache.ways = 1;
  config.unit.pageCache.place = 3_cy;  // for a register between the streamer and so many tags
  config.arbiter.streamer.sharing = PageStreamer::Sharing::perUnit;
  config.arbiter.streamer.streams = 8;
  config.arbiter.collector.width = 8;

  config.memory.kind = GlobalMemory::Kind::hbm2;
  config.memory.dram = memory::kHbm2;
  config.memory.dram.queue = 32;
  config.memory.link = {.lines = 8, .latency = memory::kFpgaHbmRoundTrip};
  config.ring.bufferBytes = 16'384;

  config.evaluator.splits = 2048;
  UpdatePipeline::Config& update = config.evaluator.update;
  update.splitter.reads = 32;
  update.invalidation = UpdatePipeline::Invalidation::triesRead;
  update.stages.burstLines = 256;
  update.stages.blockNodes = update.stages.burstLines * kLineNodes;
  update.sorter = {
      .bufferTuples = 16'384, .ways = 32, .lanes = 16, .bufferSort = Sorter::BufferSort::mergeTree};
  update.merger = {.lanes = 32, .isFused = true};
}

}  // namespace

std::vector<std::string> HardwareConfig::presetNames() {
  return {"thesis", "tuned", "rtl", "fpga", "fpga_hbm"};
}

HardwareConfig HardwareConfig::presetNamed(std::string_view name) {
  HardwareConfig config;
  if (name == "tuned") tune(config.accelerator);
  if (name == "rtl") giveRtlLatencies(config.accelerator);
  if (name == "fpga") {
    buildForFpga(config.accelerator);
    config.keepsWidths = true;
    config.device = kKintex325T;
  }
  if (name == "fpga_hbm") {
    buildForHbm(config.accelerator);
    config.keepsWidths = true;
    config.device = kHalfOfLargeFpga;
  }
  return config;
}

std::string HardwareConfig::describeRaisedForRtl() const {
  std::vector<std::string> raised;
  for (const auto& [key, cycles, least] : raisedForRtl) {
    raised.push_back(fmt::format("{} from {} to {}", key, cycles, least));
  }
  return fmt::format("Some latencies are shorter than the RTL allows, so they were raised: {}.",
                     fmt::join(raised, ", "));
}

void HardwareConfig::declare(Parameters& parameters) {
  accelerator.declare(parameters);
  blocks.declare(parameters);
  parameters.addRule({"page_mem.implementation"}, [this] {
    return blocks.pageMem.isDefault() || accelerator.memory.kind == GlobalMemory::Kind::bram
               ? ""
               : "only hardware.memory.kind bram has a PageMem";
  });
  implementation.declare(parameters, "implementation",
                         "What simulates the arbiter, the units and PageMem (global memory on "
                         "chip): model for the transaction-level model, or rtl for the "
                         "SystemVerilog through Verilator");
}

}  // namespace joinsim::leapfrog
