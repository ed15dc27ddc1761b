#include "platform/engines/leapfrog/caveats.h"

#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "platform/support/wording.h"

namespace joinsim::leapfrog {

std::vector<std::string> excessesOver(const Device& device, const Area& area) {
  std::vector<std::string> excesses;
  const auto check = [&](double Area::*resource, std::string_view name, std::string_view remedy) {
    if (area.*resource <= device.area.*resource) return;
    excesses.push_back(fmt::format("This needs about {} {}, and the preset's {} has {}; {}.",
                                   roughly(area.*resource), name, device.name,
                                   device.area.*resource, remedy));
  };
  check(&Area::luts, "LUTs", "use fewer PEs or narrower rules");
  check(&Area::flipFlops, "flip-flops", "use fewer PEs or narrower rules");
  check(&Area::blockRams, "block RAMs",
        "keep the tries in a DRAM with hardware.memory.kind, or use smaller caches");
  return excesses;
}

std::vector<std::string> caveatsOf(const HardwareConfig& config, const Assessment& assessment,
                                   unsigned megahertz) {
  std::vector<std::string> caveats;
  if (config.device) caveats = excessesOver(*config.device, assessment.area());
  const CriticalPath& path = assessment.criticalPath.value();
  if (megahertz > path.megahertz()) {
    caveats.push_back(fmt::format(
        "hardware.clock_mhz is {}, but {} would allow at most {:.0f} MHz on an FPGA, even without "
        "wires{}.",
        megahertz, path.block, std::floor(path.megahertz()),
        path.shortenedBy.empty() ? "" : ", with " + path.shortenedBy + " this low"));
  }
  if (const std::vector<std::string> replaced = config.blocks.replacedKeys(); !replaced.empty()) {
    caveats.push_back(
        fmt::format("The class that {} selects is priced with the storage, the area and the clock "
                    "of joinsim's own block.",
                    fmt::join(replaced, " and ")));
  }
  const Accelerator::Config& hardware = config.accelerator;
  if (hardware.memory.kind != GlobalMemory::Kind::bram && !hardware.memory.takesDramBus() &&
      (!hardware.memory.link.isPlain() || hardware.arbiter.streamer.isPerUnit())) {
    caveats.emplace_back(
        "With external memory, a cache or a chosen hardware.memory.bus.transport, all blocks share "
        "one bus of a line a cycle, and hardware.memory.bus.latency_ps has no effect.");
  }
  const StageContext::Config& stages = hardware.evaluator.update.stages;
  if (const unsigned lines = stages.burstLinesWith(hardware.pageSize());
      lines < stages.burstLines && stages.burstLines > StageContext::Config().burstLines) {
    caveats.push_back(
        fmt::format("The evaluator's bursts have only {}, since a burst cannot be longer than a "
                    "block of its memory; raise hardware.evaluator.block_nodes to {}.",
                    counted(lines, "line"), stages.burstLines * kLineNodes));
  }
  if (config.isRtl()) {
    caveats.emplace_back(
        "The RTL counts no events, so the energy leaves out its RAMs, and of its blocks only the "
        "PEs show how busy they were. For both, run with hardware.implementation at model.");
    if (hardware.memory.kind == GlobalMemory::Kind::bram) {
      caveats.emplace_back(
          "The RTL's global memory is priced at hardware.memory.rtl_bytes, and the model's only at "
          "what the run needs.");
    }
  }
  if (config.accelerator.unit.core.rtlPes > 0) {
    caveats.emplace_back(
        "The area and the clock follow the hardware.join and hardware.iterator keys, which the "
        "joins of hardware.rtl_pes ignore.");
  }
  if (!config.raisedForRtl.empty()) caveats.push_back(config.describeRaisedForRtl());
  return caveats;
}

}  // namespace joinsim::leapfrog
