#pragma once

#include <optional>
#include <string>
#include <vector>

#include "platform/workload/datalog/program.h"

namespace joinsim {

/// The variables that a scenario wants joined first, in the rules of one relation or of all.
struct VariableOrder {
  std::string relation;  ///< empty for every rule
  std::vector<std::string> variables;
  Location where;
};

/// A relation with its columns in the order of a trie's levels.
struct TriePlan {
  unsigned relation = 0;
  std::vector<unsigned> columns;

  friend bool operator==(const TriePlan&, const TriePlan&) = default;
};

/// One level of a join: the variable that it binds, and the work done there.
struct LevelPlan {
  unsigned variable = 0;
  std::vector<unsigned> atoms = {};     ///< the positive atoms with the variable; intersected
  std::vector<unsigned> negated = {};   ///< the negated atoms with the variable
  std::vector<Constraint> bounds = {};  ///< each with the variable alone on its left
  std::vector<Constraint> tests = {};   ///< the other constraints that can first be checked here
  /// Whether a host call or an aggregate has already assigned the variable's only value.
  bool isGiven = false;
  std::optional<Sequence> sequence = {};  ///< the variable's values, in place of atoms
  std::vector<HostCall> calls = {};       ///< after the tests; they assign the next variables
  std::vector<Functor> functors = {};     ///< the functor that each call evaluates
  std::vector<unsigned> opens = {};  ///< the aggregates that start at this level, outermost first
  bool folds = false;  ///< the last level of an aggregate; the next level holds its result

  /// Whether the level has only atoms and constraints.
  bool isPlain() const { return !isGiven && !sequence && calls.empty() && opens.empty() && !folds; }
};

/// An aggregate's body takes the levels from `firstLevel` up to that of its result.
struct AggregatePlan {
  Fold fold;
  unsigned firstLevel = 0;
  unsigned resultLevel = 0;
};

/// One way to join a rule. A recursive rule has one plan for each atom that can read a DELTA: the
/// tuples that were new in the last iteration.
struct RulePlan {
  unsigned rule = 0;
  std::optional<unsigned> deltaAtom;
  std::vector<LevelPlan> levels;
  std::vector<unsigned> tries;  ///< per atom
  std::vector<AggregatePlan> aggregates = {};

  unsigned levelOf(unsigned variable) const;
  /// The positive atoms of each level.
  std::vector<std::vector<unsigned>> atomsAtLevels() const;
};

/// How to evaluate a program a variable at a time. Atoms that need the same trie share it, and
/// each relation that is read or stored has at least one.
struct JoinPlan {
  std::vector<TriePlan> tries;
  std::vector<RulePlan> rules;  ///< in the order of the strata
};

/// Chooses each rule's variable order and tries; docs/datalog.md says how. Wildcards take the last
/// levels of a trie, which the join never opens.
JoinPlan planJoins(const Program& program, const std::vector<VariableOrder>& orders);

}  // namespace joinsim
