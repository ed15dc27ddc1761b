#include "platform/results/explanation.h"

#include <fmt/format.h>

#include "platform/support/wording.h"

namespace joinsim {
namespace {

std::string explainLevel(const Program& program, const RulePlan& plan, const LevelPlan& level) {
  const Rule& rule = program.rules[plan.rule];
  std::vector<std::string> parts;
  for (const unsigned index : level.opens) {
    parts.push_back(fmt::format("start the {}", nameOf(plan.aggregates[index].fold.reduction)));
  }
  if (level.isGiven) {
    parts.emplace_back((&level - 1)->folds ? "the aggregate's result" : "from the host's reply");
  }
  if (level.sequence) {
    parts.push_back(program.textOf(rule, Enumeration{level.variable, *level.sequence}));
  }
  for (const auto* atoms : {&level.atoms, &level.negated}) {
    for (const unsigned atom : *atoms) {
      parts.push_back(fmt::format("{} in {}trie {}", program.textOf(rule, rule.body[atom]),
                                  atom == plan.deltaAtom ? "the DELTA of " : "", plan.tries[atom]));
    }
  }
  for (const Constraint& bound : level.bounds) {
    parts.push_back((level.atoms.empty() ? "compute " : "seek ") + program.textOf(rule, bound));
  }
  for (const Constraint& test : level.tests) parts.push_back("test " + program.textOf(rule, test));
  for (std::size_t call = 0; call < level.calls.size(); ++call) {
    const bool unpacks = level.calls[call].function.kind == HostFunction::Kind::unpack;
    parts.push_back((unpacks ? "call the host to unpack " : "call the host for ") +
                    program.textOf(rule, level.functors[call]));
  }
  if (level.folds) parts.emplace_back("accumulate");
  return fmt::format("{}: {}", rule.variables[level.variable], fmt::join(parts, ", "));
}

std::string explainRule(const Program& program, const RulePlan& plan) {
  const Rule& rule = program.rules[plan.rule];
  std::string text = fmt::format("    {}\n", program.textOf(rule));
  for (std::size_t level = 0; level < plan.levels.size(); ++level) {
    text +=
        fmt::format("      level {}, {}\n", level, explainLevel(program, plan, plan.levels[level]));
  }
  return text + (program.isStreamed(rule.head) ? "      its results stream to the host\n" : "");
}

std::string explainStrata(const Program& program, const JoinPlan& plan) {
  std::string text;
  for (std::size_t index = 0; index < program.strata.size(); ++index) {
    const Stratum& stratum = program.strata[index];
    text += fmt::format("  stratum {}{}\n", index, stratum.isRecursive ? ", to its fixpoint" : "");
    for (const RulePlan& rule : plan.rules) {
      if (stratum.derives(program.rules[rule.rule].head)) text += explainRule(program, rule);
    }
  }
  return text;
}

std::string explainTrie(const Relation& relation, const TriePlan& trie) {
  std::vector<std::string> columns;
  if (relation.columns.empty()) {
    return relation.name + ": " + counted(relation.facts.size(), "tuple");
  }
  for (const unsigned column : trie.columns) columns.push_back(relation.columns[column].name);
  return fmt::format("{} ordered by {}: {}", relation.name, fmt::join(columns, ", "),
                     counted(relation.facts.size(), "tuple"));
}

std::string explainWorkload(const PlannedWorkload& workload) {
  const auto& [key, program, plan] = workload;
  const std::string whose = key == kOwnWorkload ? "" : " of " + key;
  std::string text =
      fmt::format("\nJoin plans{0}\n\n{1}\nTries{0}\n\n", whose, explainStrata(program, plan));
  for (std::size_t index = 0; index < plan.tries.size(); ++index) {
    const TriePlan& trie = plan.tries[index];
    text +=
        fmt::format("  trie {}: {}\n", index, explainTrie(program.relations[trie.relation], trie));
  }
  return text;
}

}  // namespace

std::string explanationOf(const Experiment& experiment) {
  std::string text = "Scenario\n\n" + experiment.resolved().yaml();
  if (!experiment.engine().followsJoinPlan()) {
    return text + "\nMapping\n\n" + experiment.engine().explainMemory();
  }
  for (const PlannedWorkload& workload : experiment.workloads()) text += explainWorkload(workload);
  text += "\nMemory\n\n" + experiment.engine().explainMemory();
  if (const auto shortage = experiment.engine().memoryShortage()) text += "  " + *shortage + "\n";
  return text;
}

}  // namespace joinsim
