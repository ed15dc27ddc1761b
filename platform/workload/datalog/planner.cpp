#include "platform/workload/datalog/planner.h"

#include <algorithm>
#include <deque>
#include <functional>
#include <numeric>
#include <set>
#include <tuple>
#include <utility>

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

/// Orders the variables of one scope.
class ScopePlanner {
 public:
  /// What the scopes of a rule share.
  struct Progress {
    const Rule& rule;
    const std::vector<std::string>& first;
    RulePlan& plan;
    Bound bound = Bound(rule.variables.size());
    Bound constant = bound;
    Bound varying = bound;  ///< bound and not constant; only these connect atoms
  };

  ScopePlanner(const Scope& scope, Progress& progress)
      : scope_(scope),
        rule_(progress.rule),
        progress_(progress),
        plan_(progress.plan),
        bound_(progress.bound),
        delta_(plan_.deltaAtom ? &rule_.body[*plan_.deltaAtom] : nullptr),
        waiting_(scope.constraints) {
    bindDefined(scope.constraints, progress.constant);
    for (const Functor& functor : scope.functors) uncalled_.push_back(&functor);
  }

  void addLevels() {
    while (!std::ranges::all_of(scope_.locals, [&](unsigned local) { return bound_[local]; })) {
      addLevel();
      if (given_.empty()) addCalls(plan_.levels.back());
    }
  }

 private:
  static bool holdsAny(const Atom& atom, const Bound& among) {
    return std::ranges::any_of(atom.variables,
                               [&](auto variable) { return variable && among[*variable]; });
  }

  bool isResultOfCall(unsigned variable, bool packs) const {
    return std::ranges::any_of(uncalled_, [&](const Functor* functor) {
      return functor->result == variable &&
             (functor->function.kind == HostFunction::Kind::pack) == packs;
    });
  }

  // Such a variable is best joined late, when its value is known and one seek finds it. Joined
  // early, it would cause a cross product and then a test.
  bool isDefinedByOthers(unsigned variable) const {
    return isResultOfCall(variable, false) ||
           std::ranges::any_of(waiting_, [&](const Constraint& constraint) {
             const auto solved = solvedFor(constraint, variable);
             return solved && solved->comparison == Comparison::equal && solved->right.size() > 1;
           });
  }

  // The variable with the smallest rank is joined next.
  auto rankOf(unsigned variable) const {
    unsigned atoms = 0;
    bool isConnected = false;
    bool isBesideConstant = false;
    for (const Atom& atom : rule_.body) {
      if (atom.negated || !atom.contains(variable)) continue;
      ++atoms;
      isConnected = isConnected || holdsAny(atom, progress_.varying);
      isBesideConstant = isBesideConstant || holdsAny(atom, progress_.constant);
    }
    const bool startsDelta =
        delta_ != nullptr && delta_->contains(variable) && !holdsAny(*delta_, progress_.varying);
    // The fields of a record connect it to other atoms.
    const bool isUnpacked = isResultOfCall(variable, true);
    return std::tuple(
        bound_[variable] || atoms == 0, positionIn(progress_.first, rule_.variables[variable]),
        isDefinedByOthers(variable), !startsDelta, !isConnected, !isConnected && !isBesideConstant,
        !isConnected && !isUnpacked, delta_ != nullptr && atoms == 1 && !isUnpacked, variable);
  }

  void addLevel() {
    if (!given_.empty()) {
      bind(given_.front(), {.isGiven = true});
      return given_.pop_front();
    }
    for (const Constraint& constraint : waiting_) {
      if (const auto variable = scope_.definedBy(constraint, bound_)) return bind(*variable, {});
    }
    for (const Aggregate& aggregate : scope_.aggregates) {
      if (!bound_[aggregate.result] && aggregate.isReady(bound_)) return addAggregate(aggregate);
    }
    for (const Enumeration& range : scope_.ranges) {
      if (bound_[range.variable] || !range.isReady(bound_)) continue;
      return bind(range.variable, {.sequence = range.sequence});
    }
    bind(std::ranges::min(scope_.locals, {}, [&](unsigned local) { return rankOf(local); }), {});
  }

  void addAggregate(const Aggregate& aggregate) {
    const auto index = static_cast<unsigned>(plan_.aggregates.size());
    const auto first = static_cast<unsigned>(plan_.levels.size());
    plan_.aggregates.push_back({aggregate.fold, first});
    ScopePlanner(aggregate, progress_).addLevels();
    plan_.aggregates[index].resultLevel = static_cast<unsigned>(plan_.levels.size());
    std::vector<unsigned>& opens = plan_.levels[first].opens;
    opens.insert(opens.begin(), index);
    plan_.levels.back().folds = true;
    bind(aggregate.result, {.isGiven = true});
  }

  /// The variables that the rest of the body needs, as opposed to only the head.
  Bound neededByBody() const {
    Bound needed(bound_.size());
    for (const Atom& atom : rule_.body) atom.bind(needed);
    for (const Constraint& constraint : waiting_) markVariables(constraint, needed);
    for (const Aggregate& aggregate : scope_.aggregates) {
      for (const unsigned input : aggregate.inputs) needed[input] = true;
    }
    for (Bound before; std::exchange(before, needed) != needed;) {
      for (const Functor* it : uncalled_) {
        if (!it->result || bound_[*it->result] || needed[*it->result]) it->bind(needed);
      }
    }
    return needed;
  }

  /// Whether a variable that is yet to be joined can still rule the binding out.
  bool mayStillFail() const {
    Bound constrained(bound_.size());
    for (const Constraint& constraint : waiting_) markVariables(constraint, constrained);
    return std::ranges::any_of(scope_.locals, [&](unsigned local) {
      const auto holdsIt = [&](const Atom& atom) { return atom.contains(local); };
      const auto joinsIt = [&](const Atom& atom) { return !atom.negated && holdsIt(atom); };
      return !bound_[local] && std::ranges::any_of(rule_.body, joinsIt) &&
             (constrained[local] || std::ranges::count_if(rule_.body, holdsIt) > 1);
    });
  }

  // Tests go first, since each may save the other calls. Calls whose results only the head needs go
  // last.
  void addCalls(LevelPlan& level) {
    if (uncalled_.empty()) return;
    const Bound needed = mayStillFail() ? neededByBody() : Bound(bound_.size(), true);
    Bound known = bound_;
    for (const bool takesTests : {true, false}) {
      std::erase_if(uncalled_, [&](const Functor* functor) {
        if (functor->isBound(bound_) != takesTests || !functor->callUnder(bound_)) return false;
        if (functor->result && !needed[*functor->result]) return false;
        level.calls.push_back(*functor->callUnder(known));
        level.functors.push_back(*functor);
        functor->bind(known);
        for (const auto& [use, place] : level.calls.back().results) {
          if (use == HostCall::Result::Use::assigned) given_.push_back(place.operand);
        }
        return true;
      });
    }
  }

  /// Whether an atom of this scope is redundant, because an aggregate's atom that is joined with it
  /// implies it.
  bool isImplied(unsigned index, unsigned variable) const {
    const Atom& atom = rule_.body[index];
    const auto isOwn = [&](unsigned other) { return std::ranges::count(scope_.atoms, other) > 0; };
    const bool hasOneVariable =
        std::ranges::count_if(atom.variables, &std::optional<unsigned>::has_value) == 1;
    if (!isOwn(index) || atom.negated || !hasOneVariable) return false;
    for (unsigned other = index + 1; other < rule_.body.size(); ++other) {
      const Atom& inner = rule_.body[other];
      if (!isOwn(other) && inner.relation == atom.relation &&
          inner.variables[positionIn(atom.variables, variable)] == variable) {
        return true;
      }
    }
    return false;
  }

  void bind(unsigned variable, LevelPlan level) {
    bound_[variable] = true;
    progress_.varying[variable] = !progress_.constant[variable];
    level.variable = variable;
    for (unsigned index = 0; index < rule_.body.size(); ++index) {
      const Atom& atom = rule_.body[index];
      if (!atom.contains(variable) || isImplied(index, variable)) continue;
      (atom.negated ? level.negated : level.atoms).push_back(index);
    }
    std::erase_if(waiting_, [&](const Constraint& constraint) {
      if (!isBound(constraint.left, bound_) || !isBound(constraint.right, bound_)) return false;
      const auto solved = solvedFor(constraint, variable);
      if (solved && constraint.comparison != Comparison::notEqual && !level.sequence) {
        level.bounds.push_back(*solved);
      } else {
        level.tests.push_back(constraint);
      }
      return true;
    });
    plan_.levels.push_back(std::move(level));
  }

  const Scope& scope_;
  const Rule& rule_;
  Progress& progress_;
  RulePlan& plan_;
  Bound& bound_;
  const Atom* delta_;
  std::vector<Constraint> waiting_;
  std::vector<const Functor*> uncalled_;
  std::deque<unsigned> given_;  ///< variables that a call has assigned, and that still need a level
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

// Heads, and atoms without variables, reuse an existing trie of their relation if there is one.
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
        plan.rules.push_back({index, deltaAtom, {}, {}});
        ScopePlanner::Progress progress{rule, first, plan.rules.back()};
        ScopePlanner(rule, progress).addLevels();
      }
    }
  }
  assignTries(program, plan);
  return plan;
}

}  // namespace joinsim
