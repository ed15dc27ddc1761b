#include "platform/workload/datalog/planner.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <set>
#include <tuple>

#include "platform/support/wording.h"

namespace joinsim {
namespace {

template <class Range, class T>
unsigned positionIn(const Range& range, const T& item) {
  return static_cast<unsigned>(std::ranges::find(range, item) - range.begin());
}

/// 0 to count - 1, in the order of their ranks.
template <class Rank>
std::vector<unsigned> rankedIndices(std::size_t count, Rank rank) {
  std::vector<unsigned> indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  std::ranges::sort(indices, {}, [&](unsigned index) { return std::pair(rank(index), index); });
  return indices;
}

bool appliesTo(const VariableOrder& order, const Rule& rule, const Program& program) {
  return order.relation.empty() || program.relationNamed(order.relation, order.where) == rule.head;
}

void checkOrder(const VariableOrder& order, const Program& program) {
  std::set<std::string> known;
  for (const Rule& rule : program.rules) {
    if (appliesTo(order, rule, program)) known.insert(rule.variables.begin(), rule.variables.end());
  }
  for (const std::string& name : order.variables) {
    if (!known.contains(name)) {
      throw InputError(order.where, "variable_order names " + inQuotes(name) +
                                        ", which is in no rule that it applies to" +
                                        suggestion(name, {known.begin(), known.end()}));
    }
    if (std::ranges::count(order.variables, name) > 1) {
      throw InputError(order.where, "variable_order names " + inQuotes(name) + " twice");
    }
  }
}

class RulePlanner {
 public:
  RulePlanner(const Rule& rule, std::optional<unsigned> deltaAtom,
              const std::vector<std::string>& first)
      : rule_(rule),
        delta_(deltaAtom ? &rule.body[*deltaAtom] : nullptr),
        first_(first),
        bound_(rule.variables.size()),
        constant_(bound_),
        varying_(bound_),
        waiting_(rule.constraints) {
    bindDefined(rule.constraints, constant_);
  }

  std::vector<LevelPlan> levels() && {
    std::vector<LevelPlan> levels;
    while (levels.size() < bound_.size()) levels.push_back(bind(nextVariable()));
    return levels;
  }

 private:
  static bool holdsAny(const Atom& atom, const Bound& among) {
    return std::ranges::any_of(atom.variables,
                               [&](auto variable) { return variable && among[*variable]; });
  }

  // Left open, such a variable will be a seek. Bound first, it would leave a test on a product.
  bool isDefinedByOthers(unsigned variable) const {
    return std::ranges::any_of(waiting_, [&](const Constraint& constraint) {
      const auto solved = solvedFor(constraint, variable);
      return solved && solved->comparison == Comparison::equal && solved->right.size() > 1;
    });
  }

  // Smaller is better.
  auto rankOf(unsigned variable) const {
    unsigned atoms = 0;
    bool isConnected = false;
    bool isBesideConstant = false;
    for (const Atom& atom : rule_.body) {
      if (atom.negated || !atom.contains(variable)) continue;
      ++atoms;
      isConnected = isConnected || holdsAny(atom, varying_);
      isBesideConstant = isBesideConstant || holdsAny(atom, constant_);
    }
    const bool startsDelta =
        delta_ != nullptr && delta_->contains(variable) && !holdsAny(*delta_, varying_);
    return std::tuple(bound_[variable] || atoms == 0, positionIn(first_, rule_.variables[variable]),
                      isDefinedByOthers(variable), !startsDelta, !isConnected,
                      !isConnected && !isBesideConstant, delta_ != nullptr && atoms == 1);
  }

  unsigned nextVariable() const {
    for (const Constraint& constraint : waiting_) {
      if (const auto variable = variableDefinedBy(constraint, bound_)) return *variable;
    }
    unsigned best = 0;
    for (unsigned variable = 1; variable < bound_.size(); ++variable) {
      if (rankOf(variable) < rankOf(best)) best = variable;
    }
    return best;
  }

  LevelPlan bind(unsigned variable) {
    bound_[variable] = true;
    varying_[variable] = !constant_[variable];
    LevelPlan level;
    level.variable = variable;
    for (unsigned index = 0; index < rule_.body.size(); ++index) {
      const Atom& atom = rule_.body[index];
      if (atom.contains(variable)) (atom.negated ? level.negated : level.atoms).push_back(index);
    }
    std::erase_if(waiting_, [&](const Constraint& constraint) {
      if (!isBound(constraint.left, bound_) || !isBound(constraint.right, bound_)) return false;
      const auto solved = solvedFor(constraint, variable);
      if (solved && constraint.comparison != Comparison::notEqual) {
        level.bounds.push_back(*solved);
      } else {
        level.tests.push_back(constraint);
      }
      return true;
    });
    return level;
  }

  const Rule& rule_;
  const Atom* delta_;
  const std::vector<std::string>& first_;
  Bound bound_;
  Bound constant_;
  Bound varying_;  ///< bound, and no constant: only these connect atoms
  std::vector<Constraint> waiting_;
};

unsigned share(const TriePlan& trie, std::vector<TriePlan>& tries) {
  const unsigned index = positionIn(tries, trie);
  if (index == tries.size()) tries.push_back(trie);
  return index;
}

unsigned anyTrieOf(unsigned relation, const Program& program, std::vector<TriePlan>& tries) {
  const auto found = std::ranges::find(tries, relation, &TriePlan::relation);
  if (found != tries.end()) return static_cast<unsigned>(found - tries.begin());
  const std::size_t arity = program.relations[relation].facts.arity();
  return share({relation, rankedIndices(arity, std::identity())}, tries);
}

// Atoms without variables, and heads, take a trie that is there anyway if they can.
void assignTries(const Program& program, JoinPlan& plan) {
  for (const bool withVariables : {true, false}) {
    for (RulePlan& rulePlan : plan.rules) {
      const Rule& rule = program.rules[rulePlan.rule];
      rulePlan.tries.resize(rule.body.size());
      for (std::size_t index = 0; index < rule.body.size(); ++index) {
        const Atom& atom = rule.body[index];
        if (atom.hasVariables() != withVariables) continue;
        const auto columns = rankedIndices(atom.variables.size(), [&](unsigned column) {
          const auto variable = atom.variables[column];
          return variable ? rulePlan.levelOf(*variable) : rulePlan.levels.size();
        });
        rulePlan.tries[index] = withVariables ? share({atom.relation, columns}, plan.tries)
                                              : anyTrieOf(atom.relation, program, plan.tries);
      }
      if (!withVariables && !program.isStreamed(rule.head)) {
        anyTrieOf(rule.head, program, plan.tries);
      }
    }
  }
}

}  // namespace

unsigned RulePlan::levelOf(unsigned variable) const {
  return static_cast<unsigned>(std::ranges::find(levels, variable, &LevelPlan::variable) -
                               levels.begin());
}

std::vector<std::vector<unsigned>> RulePlan::atomsAtLevels() const {
  std::vector<std::vector<unsigned>> atoms;
  for (const LevelPlan& level : levels) atoms.push_back(level.atoms);
  return atoms;
}

JoinPlan planJoins(const Program& program, const std::vector<VariableOrder>& orders) {
  for (const VariableOrder& order : orders) checkOrder(order, program);
  JoinPlan plan;
  for (const Stratum& stratum : program.strata) {
    for (const unsigned index : stratum.rules) {
      const Rule& rule = program.rules[index];
      std::vector<std::string> first;
      for (const VariableOrder& order : orders) {
        if (appliesTo(order, rule, program)) first = order.variables;
      }
      std::vector<std::optional<unsigned>> deltaAtoms;
      for (unsigned atom = 0; atom < rule.body.size(); ++atom) {
        if (stratum.derives(rule.body[atom].relation)) deltaAtoms.emplace_back(atom);
      }
      if (deltaAtoms.empty()) deltaAtoms.emplace_back();
      for (const auto deltaAtom : deltaAtoms) {
        plan.rules.push_back({index, deltaAtom, RulePlanner(rule, deltaAtom, first).levels(), {}});
      }
    }
  }
  assignTries(program, plan);
  return plan;
}

}  // namespace joinsim
