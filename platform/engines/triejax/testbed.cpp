#include "platform/engines/triejax/testbed.h"

#include <algorithm>
#include <bit>
#include <map>

namespace joinsim::triejax {

TrieJaxTestbed::TrieJaxTestbed(const sc_core::sc_module_name& name, Clock& clock,
                               const Core::Config& config, const Program& program,
                               const JoinPlan& plan, Answer& answer)
    : JoinTestbed(name, clock, program, plan, answer),
      config_(config),
      core_("core", clock, config) {}

void TrieJaxTestbed::join(const Rule& rule, const RulePlan& plan) {
  std::vector<unsigned> order;
  for (const LevelPlan& level : plan.levels) order.push_back(level.variable);

  TrieImage image(freeAddress_);
  // Atoms share a trie if they have the same trie in the plan and the same depth. An atom that
  // selects rows gets its own.
  std::map<std::tuple<unsigned, std::size_t, const Atom*>, TrieImage::Trie> laidOut;
  std::vector<TrieImage::Trie> tries;
  for (const Atom& atom : rule.body) {
    std::vector<unsigned> variables = order;
    std::erase_if(variables, [&](unsigned variable) { return !atom.contains(variable); });
    const auto [trie, isNew] =
        laidOut.try_emplace({plan.tries[tries.size()], variables.size(),
                             selectionsOn(rule, atom).empty() ? nullptr : &atom});
    if (isNew && !variables.empty()) trie->second = image.add(tuplesOf(rule, atom, variables));
    tries.push_back(trie->second);
  }

  // Results wrap round in a region that is larger than the caches, so they miss as fresh addresses
  // would.
  const std::uint64_t base = freeAddress_ + image.bytes().size();
  if (base + memory::kCacheLineBytes > config_.memory.bytes) {
    throw MemoryFull(base + memory::kCacheLineBytes, config_.memory.bytes);
  }
  const std::uint64_t regionBytes =
      std::min(std::bit_ceil(2 * (config_.l1.bytes + config_.l2.bytes + config_.llc.bytes)),
               std::bit_floor(config_.memory.bytes - base));
  debugTransfer(core_.memory(), tlm::TLM_WRITE_COMMAND, std::exchange(freeAddress_, base),
                image.bytes());
  core_.writeBuffer().setRegion(regionFor(rule, order, core_.resultMemory(), base, regionBytes));
  const Query query = compileQuery(plan.atomsAtLevels(), tries);
  core_.cupid().load(query);
  if (hold.isWanted(indexOf(plan))) return holdJoin(rule, plan, query, image);
  core_.cupid().run(core_.cupid().sharesOf(query));
}

void TrieJaxTestbed::holdJoin(const Rule& rule, const RulePlan& plan, const Query& query,
                              const TrieImage& image) {
  HeldJoin join = heldJoinOf(rule, plan, [&](std::span<const native::JoinPart> parts) {
    std::vector<Start> starts;
    for (const native::JoinPart& part : parts) starts.push_back(image.startOf(query, part));
    core_.cupid().run(starts);
  });
  for (const Start& share : core_.cupid().sharesOf(query)) {
    const ArrayRange& range = share.ranges.front().front();
    const Value lowest = join.tasks.empty() ? 0 : image.at(range.array)[range.index];
    if (!join.tasks.empty()) join.tasks.back().highest = lowest - 1;
    join.tasks.push_back({.lowest = lowest});
  }
  join.preload = [&] {
    const std::uint64_t bytes = std::min<std::uint64_t>(image.bytes().size(), config_.llc.bytes);
    const std::uint64_t address = freeAddress_ - image.bytes().size();
    const Cycles now = clock_.now();
    const Cycles miss = core_.llc().preload(address, 1, now) - now + config_.llc.latency;
    clock_.waitUntil(core_.llc().preload(address, bytes, now));
    return Preloaded{bytes / memory::kCacheLineBytes, config_.loadsInOrder ? miss : 0_cy};
  };
  hold.hold(join);
}

std::vector<TimeSpent> TrieJaxTestbed::breakdown(Cycles elapsed) const {
  const NamedCounts counters = countersOf(core_);
  const CounterReader reader(counters, elapsed, 1);
  const auto time = [&](std::string_view suffix) {
    return static_cast<double>(reader.sum(suffix));
  };
  // A thread that waits for several Midwives counts once.
  const double midwives =
      std::max(time("cupid.midwives_asked"), 1.0) / std::max(time("cupid.descents"), 1.0);
  const double control = (time("cupid.steps") + time("match_maker.steps") + time("lub.steps") +
                          time("midwife.steps") / midwives) *
                         static_cast<double>(config_.step.count());
  const double memory = time("lub.memory_cycles") + time("midwife.memory_cycles") / midwives;
  const double cacheReads =
      config_.resultCache.bytes == 0
          ? 0
          : time("result_cache.hits") + time("result_cache.misses") + time("result_cache.reads");
  const double cache = cacheReads * static_cast<double>(config_.resultCache.latency.count());
  const double writing = time("cupid.write_wait_cycles");
  const double busy = time("cupid.thread_cycles");
  return {{"control", control},
          {"memory_read", memory},
          {"result_cache", cache},
          {"contention", std::max(busy - control - memory - cache - writing, 0.0)},
          {"result_write", writing},
          {"idle", std::max(static_cast<double>(elapsed.count()) * config_.threads - busy, 0.0)}};
}

}  // namespace joinsim::triejax
