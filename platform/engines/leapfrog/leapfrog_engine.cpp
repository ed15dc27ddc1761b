#include "platform/engines/leapfrog/leapfrog_engine.h"

#include <fmt/format.h>

#include "platform/engines/common/configured_engine.h"
#include "platform/engines/leapfrog/accelerator_bench.h"
#include "platform/engines/leapfrog/assess.h"
#include "platform/engines/leapfrog/hardware_config.h"
#include "platform/engines/leapfrog/sizing.h"
#include "platform/engines/leapfrog/testbed.h"
#include "platform/engines/testbench/blocks/block_testbench.h"
#include "platform/scenario/scenario.h"
#include "platform/support/wording.h"

namespace joinsim::leapfrog {
namespace {

constexpr unsigned kMostAddressBits = 32;

class LeapfrogEngine final : public ConfiguredEngine<HardwareConfig> {
 public:
  LeapfrogEngine() : ConfiguredEngine(kDefaultMegahertz) {}

  std::vector<std::string> presets() const override { return HardwareConfig::presetNames(); }
  void applyPreset(std::size_t index) override { config_ = HardwareConfig::preset(index); }

  void noteUnused(const Settings& settings, const Notes& notes) const override {
    const auto note = [&](const std::string& key, std::string_view reason) {
      settings.noteUnused(key, reason, notes);
    };
    const Accelerator::Config& config = config_.accelerator;
    if (config.memory.ignoresResults()) {
      note("hardware.memory.results", "global memory is a DRAM, and the results stay there");
    }
    if (config.unit.pageCache.resume != config.unitInPlace().pageCache.resume) {
      note("hardware.page_cache.resume_on",
           "pages come over a bus, which delivers each as a whole");
    }
    if (config.arbiter.streamer.isPerUnit()) {
      for (const char* key :
           {"hardware.arbiter.prefetch", "hardware.arbiter.score_cycles",
            "hardware.likely_page_cache.sets", "hardware.likely_page_cache.ways"}) {
        note(key, "with a streamer for each unit the arbiter keeps no record of pages");
      }
    }
  }

  std::optional<std::string> memoryShortage() const override {
    for (const auto& [source, image] : workloads_) {
      if (!image.facts().fits()) return describeShortage(image.facts().size(), capacity());
    }
    return std::nullopt;
  }

  std::string shape() const override {
    if (blockAlone_) return "the " + blockAlone_->block() + " alone";
    const auto& core = config_.accelerator.unit.core;
    return counted(config_.accelerator.units, "unit") + " of " + counted(core.pes, "PE") +
           (config_.isRtl() ? " in RTL" : "") +
           (core.rtlPes > 0 ? fmt::format(" ({} in RTL)", core.rtlPes) : "");
  }

  std::string explainMemory() const override {
    if (blockAlone_) return "  as testbench.memory lays it out\n";
    std::string text;
    for (const auto& [source, image] : workloads_) {
      if (workloads_.size() > 1) text += "  for " + source->key + ":\n";
      text += explainImage(image.facts());
    }
    return text;
  }

  std::string rtlPackage(const Notes& notes) const override {
    if (!config_.raisedForRtl.empty()) notes(config_.describeRaisedForRtl());
    return RtlParameters(config_.accelerator).package();
  }

  Assessment assess(const CounterReader& run) const override {
    return blockAlone_ ? Assessment() : leapfrog::assess(config_, run);
  }

  Assessment assessBeforeRun() const override {
    NamedCounts known;
    if (!workloads_.empty()) {
      known = {{"allocator.peak_nodes", workloads_.front().image.facts().size()}};
    }
    return assess(CounterReader(known, {}, megahertz_).lenient());
  }

  bool onlyCountsSizes() const override { return config_.accelerator.unit.core.handler.counts; }
  bool hasTimingModes() const override { return true; }
  std::uint64_t resultCacheEntries() const override {
    const memory::ResultCache::Config& cache = config_.accelerator.unit.core.resultCache;
    return config_.accelerator.units * cache.bytes / cache.entryBytes;
  }
  bool startsJoinAsOneTask() const override { return config_.accelerator.evaluator.splits == 1; }
  unsigned lanes() const override {
    return config_.accelerator.units * config_.accelerator.unit.core.pes;
  }
  std::optional<memory::DramKind> dramKind() const override {
    return config_.accelerator.memory.dramKind();
  }

  std::unique_ptr<Testbed> elaborate(const char* name, Clock& clock,
                                     Answer& answer) const override {
    if (!blockAlone_ && !script_) {
      return std::make_unique<LeapfrogTestbed>(
          name, clock, config_.accelerator, workload(),
          workloads_.empty() ? noImage_ : workloads_.front().image, answer);
    }
    std::unique_ptr<testbench::Bench> bench =
        blockAlone_
            ? blockAlone_->elaborate(name, clock)
            : std::make_unique<AcceleratorBench>(name, clock, config_.accelerator, *script_);
    bench->findCounters();
    return bench;
  }

  void compileTestbench(std::span<const PlannedWorkload> workloads,
                        const Settings& settings) override {
    const Section section(settings, kTestbenchKey);
    std::vector<std::string> blocks = testbench::BlockTestbench::blockNames();
    blocks.insert(blocks.begin(), "accelerator");
    if (const std::size_t block = section["block"].choice(blocks); block > 0) {
      if (const Section workload(settings, kOwnWorkload); workload.hasKeys()) {
        workload.refuse(
            "a block alone runs no workload; remove the workload, and give the block "
            "its tries in testbench.memory");
      }
      completeConfig(config_, settings);
      blockAlone_.emplace(blocks[block], section, config_.accelerator, config_.blocks);
      return;
    }
    compileAll(workloads, settings);
    script_ = readAcceleratorScript(section, workloads_, config_.accelerator);
    config_.accelerator.memory.sharesDram = script_->hasTraffic;
  }

 private:
  void check(const Settings& settings) override { compileAll({&workload(), 1}, settings); }

  void compileAll(std::span<const PlannedWorkload> workloads, const Settings& settings) {
    if (config_.accelerator.memory.kind == GlobalMemory::Kind::external) {
      throw InputError(settings.find("hardware.memory.kind")->where,
                       "external memory needs a platform of your own around the accelerator; see "
                       "docs/cosimulation.md");
    }
    fitWidths(parameters(), workloads, settings, config_.keepsWidths);
    completeConfig(config_, settings);
    GlobalMemory::Config& memory = config_.accelerator.memory;
    const bool mayGrow =
        memory.isDram() && settings.find("hardware.memory.address_bits") == nullptr;
    ImageOptions options = config_.imageOptions();
    if (mayGrow) options.capacity = std::uint64_t{1} << kMostAddressBits;
    for (const PlannedWorkload& source : workloads) {
      workloads_.push_back({&source, {source.program, source.plan, options}});
      if (!mayGrow) continue;
      const auto needed =
          static_cast<unsigned>(std::bit_width(workloads_.back().image.facts().size()));
      memory.addressBits = std::clamp(needed, memory.addressBits, kMostAddressBits);
    }
  }

  std::string explainImage(const MemoryImage& facts) const {
    const std::uint64_t pageNodes = config_.pageSize().nodes();
    std::string text;
    for (std::size_t trie = 0; trie < facts.tries().size(); ++trie) {
      const StoredTrie& stored = facts.tries()[trie];
      if (stored.empty()) continue;
      const std::uint64_t first = stored.root().index();
      const std::uint64_t size = levelOffsets(stored.levelSizes).back();
      text += fmt::format("  trie {}: {} from address {}, on pages {} to {}\n", trie,
                          counted(size, "node"), first, first / pageNodes,
                          (first + size - 1) / pageNodes);
    }
    for (const auto& [relation, extent, tuples] : facts.unsortedFacts()) {
      text += fmt::format("  {} from address {}\n", counted(tuples, "unsorted tuple"),
                          extent.first.index());
    }
    const auto describe = [&](std::uint64_t nodes) {
      return fmt::format("{} ({} KiB)", counted(nodes / pageNodes, "page"),
                         static_cast<double>(nodes * kNodeBytes) / 1024);
    };
    return text + fmt::format("  in all {}; global memory holds {}, and each unit's cache {}\n",
                              describe(facts.size()), describe(capacity().nodes),
                              describe(config_.accelerator.unit.pageCache.nodes()));
  }

  GlobalMemory::Capacity capacity() const { return config_.accelerator.memory.capacity(); }

  const ProgramImage noImage_{};
  std::vector<LoadableWorkload> workloads_;
  // A testbench has one of these.
  std::optional<AcceleratorScript> script_;
  std::optional<testbench::BlockTestbench> blockAlone_;
};

}  // namespace

std::unique_ptr<Engine> makeEngine() {
  return std::make_unique<LeapfrogEngine>();
}

}  // namespace joinsim::leapfrog
