#include "platform/engines/leapfrog/join_holder.h"

#include <algorithm>
#include <utility>

namespace joinsim::leapfrog {

JoinHolder::JoinHolder(JoinHold& hold, System& system, const Accelerator::Config& config,
                       const PlannedWorkload& workload, const ProgramImage& image)
    : hold_(hold),
      system_(system),
      evaluator_(system.accelerator.evaluator()),
      cacheBytes_(config.units * config.unit.pageCache.nodes() * kNodeBytes +
                  config.memory.cache.bytes),
      workload_(workload),
      image_(image) {
  evaluator_.setStandIn(*this);
}

bool JoinHolder::standsIn(const Task& root, std::span<const KeyRange> ranges) {
  const unsigned index = root.rule->index;
  if (!hold_.isWanted(index)) return false;
  evaluator_.awaitIdle();
  const RulePlan& plan = workload_.plan.rules[index];
  const Rule& rule = workload_.program.rules[plan.rule];
  for (const unsigned variable : rule.headVariables) headLevels_.push_back(plan.levelOf(variable));

  HeldJoin join{.plan = index,
                .onlyCounts = root.rule->isCounted,
                .coldBytes = cacheBytes_,
                .fetchedBytes = [this] { return system_.accelerator.bytesRead(); },
                .run = [&](auto parts) { return run(root, parts); },
                .dropResults = [this] { evaluator_.dropStoredResults(); }};
  for (const KeyRange& range : ranges) join.tasks.push_back({range.lowest, range.highest});
  if (!workload_.program.isStreamed(rule.head)) {
    join.store = [&](auto rows) { store(image_.program().rules[index], rows); };
    join.pause = [this](Cycles cycles) { evaluator_.pause(cycles); };
  }
  hold_.hold(join);
  headLevels_.clear();
  return true;
}

void JoinHolder::onResults(const ResultBurst& burst) {
  if (headLevels_.empty()) return;
  rows_.resize(burst.lastValues.size() * headLevels_.size());
  burst.copyRows(0, burst.lastValues.size(), headLevels_, rows_.data(), headLevels_.size());
  derived_.addRows(rows_, headLevels_.size());
}

Fingerprint JoinHolder::run(const Task& root, std::span<const native::JoinPart> parts) {
  for (const native::JoinPart& part : parts) evaluator_.submit(taskOf(root, part));
  evaluator_.awaitIdle();
  system_.accelerator.fault().haltIfRaised();
  return std::exchange(derived_, {});
}

// A part with a prefix becomes the child task that matches on the prefix's values would have made.
Task JoinHolder::taskOf(Task task, const native::JoinPart& part) const {
  for (const Key value : part.prefix) {
    const LevelPlan& level = workload_.plan.rules[task.rule->index].levels[task.level];
    for (const auto* clauses : {&level.atoms, &level.negated}) {
      for (const unsigned clause : *clauses) {
        task.starts[clause] = childrenOf(task.starts[clause], value);
      }
    }
    task.values[task.level++] = value;
  }
  task.range = {part.range.lowest, part.range.highest};
  return task;
}

NodeAddress JoinHolder::childrenOf(NodeAddress slice, Key value) const {
  if (slice == kNoSlice) return kNoSlice;
  const auto nodeAt = [&](std::uint32_t index) {
    return system_.host.readNode(image_, slice + index);
  };
  for (std::uint32_t low = 1, high = nodeAt(0).value + 1; low < high;) {
    const std::uint32_t middle = low + (high - low) / 2;
    const TrieNode node = nodeAt(middle);
    if (node.value == value) return node.childStart;
    if (node.value < value) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return kNoSlice;
}

// Each row is passed as the binding of a ResultBurst, whose own last value is unused.
void JoinHolder::store(const CompiledRule& rule, std::span<const Value> rows) {
  const CompiledProgram& program = image_.program();
  const std::vector<unsigned>& columns =
      program.tries[program.relations[rule.head].tries.front()].columns;
  ResultBurst tuple{.binding = std::vector<Key>(columns.size() + 1), .lastValues = {0}};
  for (; !rows.empty(); rows = rows.subspan(columns.size())) {
    std::ranges::copy(rows.first(columns.size()), tuple.binding.begin());
    evaluator_.store(rule, tuple, columns);
  }
}

}  // namespace joinsim::leapfrog
