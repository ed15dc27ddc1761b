#include "platform/engines/triejax/triejax_engine.h"

#include <fmt/format.h>

#include "platform/engines/common/configured_engine.h"
#include "platform/engines/triejax/testbed.h"
#include "platform/engines/triejax/verdict.h"
#include "platform/support/wording.h"

namespace joinsim::triejax {
namespace {

class TrieJaxEngine final : public ConfiguredEngine<Core::Config> {
 public:
  TrieJaxEngine() : ConfiguredEngine(2380) {}

  std::string shape() const override { return counted(config_.threads, "thread"); }

  std::string explainMemory() const override {
    std::string text = "  each rule's tries are laid out as arrays of values and of child ranges\n";
    for (const RulePlan& rulePlan : plan().rules) {
      const Rule& rule = program().rules[rulePlan.rule];
      const auto nameAt = [&](unsigned level) {
        return rule.variables[rulePlan.levels[level].variable];
      };
      for (unsigned level = 0; level < rulePlan.levels.size() && config_.resultCache.bytes > 0;
           ++level) {
        std::vector<std::string> key;
        for (const unsigned earlier : memory::cacheKeyOf(rulePlan.atomsAtLevels(), level)) {
          key.push_back(nameAt(earlier));
        }
        if (memory::isWorthCaching(rulePlan.atomsAtLevels(), level)) {
          text +=
              fmt::format("  in {}, {} is cached under ({})\n", program().relations[rule.head].name,
                          nameAt(level), fmt::join(key, ", "));
        }
      }
    }
    return text;
  }

  bool hasTimingModes() const override { return true; }
  std::uint64_t resultCacheEntries() const override {
    return config_.resultCache.bytes / config_.resultCache.entryBytes;
  }
  unsigned lanes() const override { return config_.threads; }
  std::optional<std::string> obstacleToSampling() const override {
    if (config_.threads == 1 || config_.multithreading != Cupid::Multithreading::statically) {
      return std::nullopt;
    }
    return "with static threads the slowest thread decides the time, and a sample cannot show that";
  }
  std::optional<memory::DramKind> dramKind() const override { return config_.memory.kind; }

  Assessment assess(const CounterReader& run) const override {
    const auto busiest = [&](std::string_view name) { return run.share(run.largest(name)); };
    const std::uint64_t steps = run.sum("cupid.steps") + run.sum("match_maker.steps") +
                                run.sum("lub.steps") + run.sum("midwife.steps");
    // From the paper's section 3.7: for 32 threads, Cupid's thread store has 16 KB and each other
    // block's has 512 B.
    const std::uint64_t storeBytes =
        std::uint64_t{config_.threads} * (512 + 16 * (1 + config_.lubs + config_.midwives));
    const CostPart core{.name = "core",
                        .onChipBytes = storeBytes + std::uint64_t{config_.writeBuffer.lines} *
                                                        memory::kCacheLineBytes,
                        .operations = 2 * steps,
                        .buffers = {2 * steps, storeBytes}};
    const memory::DramSpec& dram = config_.memory.dram;
    return {
        {{"Cupid", 0, busiest("cupid.steps")},
         {"the result cache", 0,
          run.share(run.resultCacheAccesses(config_.resultCache), config_.resultCache.banks)},
         {"MatchMaker", 1, busiest("match_maker.steps")},
         {"LUB", 2, busiest("lub.steps")},
         {"Midwife", 2, busiest("midwife.steps")},
         {"the L1 cache", 3, run.share(run.sum("l1.accesses"), config_.l1.banks)},
         {"the L2 cache", 4, run.share(run.sum("l2.accesses"), config_.l2.banks)},
         run.dramLoad(dram, 5)},
        verdictOn(config_, run),
        {core, run.resultCacheCost(config_.resultCache), run.cacheCost("l1", config_.l1),
         run.cacheCost("l2", config_.l2), run.cacheCost("llc", config_.llc), run.dramCost(dram)},
        run.dramBytes(dram)};
  }

  std::unique_ptr<Testbed> elaborate(const char* name, Clock& clock,
                                     Answer& answer) const override {
    return std::make_unique<TrieJaxTestbed>(name, clock, config_, program(), plan(), answer);
  }

 private:
  void check(const Settings& /*settings*/) override { requirePlainJoins(program(), "triejax"); }
};

}  // namespace

std::unique_ptr<Engine> makeEngine() {
  return std::make_unique<TrieJaxEngine>();
}

}  // namespace joinsim::triejax
