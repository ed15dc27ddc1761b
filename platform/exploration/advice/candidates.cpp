#include "platform/exploration/advice/candidates.h"

#include <algorithm>
#include <cctype>
#include <functional>
#include <optional>
#include <set>

#include <fmt/format.h>

namespace joinsim {
namespace {

using Names = std::vector<std::string>;

/// For a change that raises one size, the change that halves it instead. That run shows what the
/// size's present area buys.
std::optional<Change> halfOf(const Change& change, const ResolvedScenario& scenario) {
  const auto& [key, value] = change.values.front();
  const auto* wanted = std::get_if<std::uint64_t>(&value);
  if (change.values.size() > 1 || wanted == nullptr) return std::nullopt;
  const std::uint64_t now = std::get<std::uint64_t>(
      std::ranges::find(scenario.values, key, &ResolvedValues::value_type::first)->second);
  if (now < 2 || now > *wanted) return std::nullopt;
  return Change{{{key, now / 2}}};
}

/// The front end adds variables of its own, for constants and expressions.
bool isUsersName(const std::string& name) {
  return std::ranges::all_of(name, [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter == '?';
  });
}

/// Every ordered pair of variables that share an atom, as the start of a variable order. The
/// planner completes each order.
std::vector<Names> openingsOf(const Rule& rule) {
  std::vector<Names> openings;
  for (const Atom& atom : rule.body) {
    Names names;
    for (const auto& variable : atom.variables) {
      if (variable && !atom.negated && isUsersName(rule.variables[*variable])) {
        names.push_back(rule.variables[*variable]);
      }
    }
    for (const std::string& first : names) {
      for (const std::string& second : names) {
        if (first != second) openings.push_back({first, second});
      }
    }
  }
  return openings;
}

std::vector<std::vector<unsigned>> ordersIn(const JoinPlan& plan) {
  std::vector<std::vector<unsigned>> orders;
  for (const RulePlan& rule : plan.rules) {
    std::vector<unsigned>& order = orders.emplace_back();
    for (const LevelPlan& level : rule.levels) order.push_back(level.variable);
  }
  return orders;
}

// The rules with the most atoms come first, since their orders differ the most.
std::vector<Change> variableOrdersFor(const Experiment& experiment) {
  constexpr std::size_t kMost = 16;
  const Program& program = experiment.workloads().front().program;
  const std::vector<VariableOrder>& given = experiment.workloadSpec().variableOrders;
  const bool hasCommonOrder = !given.empty() && given.front().relation.empty();
  std::vector<const Rule*> rules;
  for (const Rule& rule : program.rules) rules.push_back(&rule);
  std::ranges::stable_sort(rules, std::greater(),
                           [](const Rule* rule) { return rule->body.size(); });

  std::vector<Change> changes;
  std::set seen{ordersIn(experiment.workloads().front().plan)};
  for (const Rule* rule : rules) {
    const std::string relation = hasCommonOrder ? "" : program.relations[rule->head].name;
    for (const Names& opening : rule->body.size() > 1 ? openingsOf(*rule) : std::vector<Names>()) {
      std::vector<VariableOrder> orders = given;
      std::erase_if(orders, [&](const VariableOrder& order) { return order.relation == relation; });
      orders.push_back({relation, opening, rule->where});
      if (!seen.insert(ordersIn(planJoins(program, orders))).second) continue;
      changes.push_back({{{"workload.variable_order" + (hasCommonOrder ? "" : "." + relation),
                           fmt::to_string(fmt::join(opening, ","))}}});
      if (changes.size() == kMost) return changes;
    }
  }
  return changes;
}

}  // namespace

std::vector<Change> candidatesFor(const Experiment& experiment, const Outcome& outcome) {
  constexpr double kLeastGain = 0.01;
  std::vector<Change> changes;
  const ResolvedScenario scenario = experiment.resolved();
  for (const Remedy& remedy : outcome.assessment.verdict.remedies) {
    if (remedy.largestGain < kLeastGain) continue;
    changes.push_back(remedy.change);
    const std::optional<Change> half = halfOf(remedy.change, scenario);
    if (half && std::ranges::count(changes, *half) == 0) changes.push_back(*half);
  }
  if (experiment.engine().followsJoinPlan()) {
    for (const Change& order : variableOrdersFor(experiment)) changes.push_back(order);
  }
  return changes;
}

}  // namespace joinsim
