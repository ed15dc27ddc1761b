#pragma once

#include <algorithm>
#include <optional>
#include <ostream>
#include <span>
#include <vector>

#include "modules/base/host_call.h"
#include "modules/leapfrog/types/trie_node.h"
#include "tlm_sockets/clock/cycles.h"

namespace joinsim::leapfrog {

/// A negated clause, as it applies at the level of one of its variables.
struct Negation {
  unsigned clause = 0;
  bool isLast = false;  ///< at the clause's last variable, finding the value rejects the match
};

/// What the matches of a level must satisfy besides being in all of its clauses. Variables are
/// numbered by level.
struct Conditions {
  std::vector<Constraint> bounds;  ///< each with the level's variable alone on its left
  std::vector<Constraint> tests;
  std::vector<Negation> negations;
  /// The level has a single value, which a host call or an aggregate has already put in the task.
  bool isGiven = false;
  std::optional<Sequence> sequence = {};  ///< gives the level's values, in place of clauses
  std::vector<HostCall> calls = {};       ///< for each match; they assign the next levels
  std::vector<unsigned> opens = {};       ///< the aggregates that start here, outermost first
  bool folds = false;                     ///< its matches go to the innermost aggregate

  /// The steps that these conditions take in a ConditionFilter's program.
  std::size_t size() const {
    return bounds.size() + tests.size() + negations.size() + calls.size() + opens.size() +
           (isGiven || sequence ? 1 : 0) + (folds ? 1 : 0);
  }
};

/// An aggregate within a rule. Its body takes the levels from `firstLevel` up to, but without,
/// `resultLevel`.
struct AggregateShape {
  Fold fold;
  unsigned firstLevel = 0;
  unsigned resultLevel = 0;
};

struct Accumulation;

/// The structure of a rule's join, which all tasks of the rule share (thesis 4.2.2). A clause is
/// one atom of the rule's body. The join binds one variable at each level.
struct RuleShape {
  unsigned index = 0;
  std::vector<std::vector<unsigned>> clausesAt;  ///< per variable, the clauses that contain it
  std::vector<Conditions> conditionsAt = {};     ///< per variable, or none at all
  bool isCounted = false;  ///< only the number of its results is wanted, so PEs count them
  std::vector<AggregateShape> aggregates = {};

  /// Whether a clause is first opened inside an aggregate, so that the rule holds without it.
  bool isAggregated(unsigned clause) const {
    const auto holdsIt = [&](const auto& clauses) {
      return std::ranges::count(clauses, clause) > 0;
    };
    return std::ranges::any_of(aggregates, [&](const AggregateShape& aggregate) {
      const auto first = std::ranges::find_if(clausesAt, holdsIt) - clausesAt.begin();
      return aggregate.firstLevel <= first && first < aggregate.resultLevel;
    });
  }
};

/// A unit of work for a PE: find the values of the variable at `level`, given the values of the
/// earlier variables.
struct Task {
  const RuleShape* rule = nullptr;
  unsigned level = 0;
  std::vector<Key> values;          ///< per variable; bound below `level`
  std::vector<NodeAddress> starts;  ///< per clause, the slice of its next unbound variable

  KeyRange range = {};  ///< of the variable at `level`
  /// The innermost aggregate that the task is part of, if any. Such a task never leaves its core.
  Accumulation* accumulation = nullptr;

  std::span<const unsigned> clauses() const { return rule->clausesAt[level]; }
  /// The level's conditions, or null if it has none.
  const Conditions* conditions() const {
    const bool hasAny = !rule->conditionsAt.empty() && rule->conditionsAt[level].size() > 0;
    return hasAny ? &rule->conditionsAt[level] : nullptr;
  }
  /// Whether a clause of this level has no slice, as when an aggregate reads an empty relation.
  bool lacksSlice() const {
    return std::ranges::any_of(clauses(),
                               [&](unsigned clause) { return starts[clause] == kNoSlice; });
  }
  bool atLastVariable() const { return level + 1 == values.size(); }

  /// A likely page of the task: the page that the iterator of a clause reads first (thesis 5.1.1).
  PageTag likelyPage(unsigned clause, PageSize pageSize) const {
    return pageSize.pageOf(starts[clause]);
  }

  friend std::ostream& operator<<(std::ostream& out, const Task& task) {
    return out << "task at level " << task.level;
  }
};

/// The task that evaluates a whole rule, given the root of each clause's trie.
inline Task rootTask(const RuleShape& rule, std::vector<NodeAddress> roots) {
  return {&rule, 0, std::vector<Key>(rule.clausesAt.size()), std::move(roots)};
}

/// Results of a rule that differ only in the last variable: the thesis's JoinResp. A PE that
/// streams sends its results in such bursts. Otherwise the hardware sends each result by itself,
/// and only fast timing gathers them into bursts.
struct ResultBurst {
  unsigned rule = 0;
  std::vector<Key> binding;  ///< per variable; the last is left open
  std::vector<Key> lastValues;
  Cycles firstMadeAt = Cycles::never();  ///< set only in a burst that fast timing gathered
  bool isCount = false;                  ///< the hardware carries only the number of results

  /// Writes `count` results from `first` on as rows of the keys at `levels`, `stride` keys apart.
  void copyRows(std::size_t first, std::size_t count, std::span<const unsigned> levels, Key* rows,
                std::size_t stride) const {
    for (const unsigned level : levels) {
      const bool isLast = level + 1 == binding.size();
      const Key* source = isLast ? &lastValues[first] : &binding[level];
      const std::size_t step = isLast ? 1 : 0;
      for (std::size_t row = 0; row < count; ++row) rows[row * stride] = source[row * step];
      ++rows;
    }
  }

  friend std::ostream& operator<<(std::ostream& out, const ResultBurst& burst) {
    return out << burst.lastValues.size() << " results of rule " << burst.rule;
  }
};

}  // namespace joinsim::leapfrog
