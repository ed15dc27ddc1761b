#include "platform/engines/leapfrog/compiler.h"

#include <algorithm>

namespace joinsim::leapfrog {
namespace {

/// The hardware numbers variables by their levels.
class Renumbering {
 public:
  explicit Renumbering(const RulePlan& plan) : plan_(plan) {}

  void operator()(Instruction& it) const {
    if (it.op == Operator::variable) it.operand = plan_.levelOf(it.operand);
  }
  void operator()(Constraint& it) const { all(it.left, it.right); }
  void operator()(Sequence& it) const { all(it.from, it.to, it.step); }
  void operator()(HostCall::Result& it) const { all(it.place); }
  void operator()(HostCall& it) const { all(it.arguments, it.results); }
  template <class T>
  void operator()(std::optional<T>& it) const {
    if (it) all(*it);
  }
  template <class T>
  void operator()(std::vector<T>& items) const {
    std::ranges::for_each(items, *this);
  }

  void all(auto&... parts) const { ((*this)(parts), ...); }

 private:
  const RulePlan& plan_;
};

CompiledRule compileRule(const Rule& rule, const RulePlan& plan, const CompiledProgram& compiled) {
  CompiledRule result;
  result.shape = shapeOf(plan);
  result.shape.index = static_cast<unsigned>(compiled.rules.size());
  for (const Atom& atom : rule.body) {
    result.clauses.push_back(
        {plan.tries[result.clauses.size()], atom.negated, atom.hasVariables()});
  }
  result.deltaClause = plan.deltaAtom;
  result.head = rule.head;
  const std::vector<unsigned>& tries = compiled.relations[rule.head].tries;
  for (std::size_t place = 0; place < rule.headVariables.size(); ++place) {
    const std::size_t column = tries.empty() ? place : compiled.tries[tries.front()].columns[place];
    result.headLevels.push_back(plan.levelOf(rule.headVariables[column]));
  }
  return result;
}

}  // namespace

RuleShape shapeOf(const RulePlan& plan) {
  const Renumbering renumber(plan);
  RuleShape shape;
  for (auto level = plan.levels.begin(); level != plan.levels.end(); ++level) {
    shape.clausesAt.push_back(level->atoms);
    Conditions conditions{level->bounds,   level->tests, {},           level->isGiven,
                          level->sequence, level->calls, level->opens, level->folds};
    renumber.all(conditions.bounds, conditions.tests, conditions.sequence, conditions.calls);
    for (const unsigned atom : level->negated) {
      const bool isLast = std::none_of(level + 1, plan.levels.end(), [&](const LevelPlan& later) {
        return std::ranges::count(later.negated, atom) > 0;
      });
      conditions.negations.push_back({atom, isLast});
    }
    shape.conditionsAt.push_back(std::move(conditions));
  }
  if (std::ranges::max(shape.conditionsAt, {}, &Conditions::size).size() == 0) {
    shape.conditionsAt.clear();
  }
  for (const auto& [fold, firstLevel, resultLevel] : plan.aggregates) {
    shape.aggregates.push_back({fold, firstLevel, resultLevel});
    renumber(shape.aggregates.back().fold.target);
  }
  return shape;
}

CompiledProgram compileProgram(const Program& program, const JoinPlan& plan,
                               const MemoryImage& image, bool countsInPes) {
  CompiledProgram compiled;
  compiled.imageNodes = image.size();
  compiled.unsortedFacts = image.unsortedFacts();
  compiled.relations.resize(program.relations.size());
  for (unsigned trie = 0; trie < plan.tries.size(); ++trie) {
    compiled.tries.push_back({plan.tries[trie].columns, image.tries()[trie]});
    compiled.relations[plan.tries[trie].relation].tries.push_back(trie);
  }
  auto rulePlan = plan.rules.begin();
  for (const Stratum& stratum : program.strata) {
    CompiledStratum& result =
        compiled.strata.emplace_back(CompiledStratum{{}, stratum.relations, stratum.isRecursive});
    std::erase_if(result.storedRelations,
                  [&](unsigned relation) { return compiled.relations[relation].tries.empty(); });
    for (const unsigned rule : stratum.rules) {
      for (const auto first = rulePlan; rulePlan != plan.rules.end() && rulePlan->rule == rule;
           ++rulePlan) {
        result.rules.push_back(static_cast<unsigned>(compiled.rules.size()));
        compiled.rules.push_back(compileRule(program.rules[rule], *rulePlan, compiled));
        compiled.rules.back().opensStratum = rulePlan == first;
        compiled.rules.back().shape.isCounted =
            countsInPes && program.isOnlyCounted(program.rules[rule].head);
      }
    }
  }
  return compiled;
}

}  // namespace joinsim::leapfrog
