#include "platform/workload/reference/hash_join.h"

#include <algorithm>
#include <utility>

#include "platform/workload/datalog/arithmetic.h"

namespace joinsim::reference {

HashJoin::HashJoin(const Rule& rule, const Scope& scope, Evaluation& evaluation, Sink sink)
    : scope_(scope),
      evaluation_(evaluation),
      sink_(std::move(sink)),
      subqueries_(scope.aggregates.size()),
      binding_(rule.variables.size()) {
  for (std::size_t index = 0; index < subqueries_.size(); ++index) {
    Subquery& subquery = subqueries_[index];
    subquery.aggregate = &scope.aggregates[index];
    subquery.join =
        std::make_unique<HashJoin>(rule, *subquery.aggregate, evaluation,
                                   [&subquery](Tuple binding) { subquery.tally->add(binding); });
  }
  for (const unsigned index : scope.atoms) {
    const Atom& atom = rule.body[index];
    View& view = views_.emplace_back();
    view.negated = atom.negated;
    std::vector<unsigned> columns;
    for (unsigned column = 0; column < atom.variables.size(); ++column) {
      if (!atom.variables[column]) continue;
      columns.push_back(column);
      view.variables.push_back(*atom.variables[column]);
    }
    view.table = &evaluation.tables[atom.relation].projection(columns);
  }
}

void HashJoin::joinAll() {
  join(stepAfter({}, {}, nullptr));
}

void HashJoin::joinDelta(unsigned atom) {
  const View& view = views_[atom];
  Step& step = stepAfter({}, view.variables, &view);
  for (std::size_t row = view.table->deltaStart(); row < view.table->published(); ++row) {
    for (std::size_t column = 0; column < view.variables.size(); ++column) {
      binding_[view.variables[column]] = view.table->rows()[row][column];
    }
    join(step);
  }
}

HashJoin::Step& HashJoin::stepAfter(const Bound& before, const std::vector<unsigned>& added,
                                    const View* joined) {
  const auto [entry, isNew] = steps_.try_emplace({before, added, joined});
  Step& step = entry->second;
  if (!isNew) return step;
  const bool isFirst = before.empty();
  step.bound = isFirst ? Bound(binding_.size()) : before;
  for (const unsigned variable : added) step.bound[variable] = true;
  addDerivations(step, before);
  const auto becomes = [&](auto isReady) {
    return isReady(step.bound) && (isFirst || !isReady(before));
  };
  for (const Constraint& constraint : scope_.constraints) {
    const auto isReady = [&](const Bound& bound) {
      return isBound(constraint.left, bound) && isBound(constraint.right, bound);
    };
    if (becomes(isReady)) step.tests.push_back(&constraint);
  }
  for (const View& view : views_) {
    const auto isReady = [&](const Bound& bound) {
      return std::ranges::all_of(view.variables,
                                 [&](unsigned variable) { return bound[variable]; });
    };
    if (&view != joined && becomes(isReady)) step.lookups.push_back(&view);
  }
  addChoices(step);
  for (const Enumeration& range : scope_.ranges) {
    if (!step.bound[range.variable] && range.isReady(step.bound)) step.range = &range;
  }
  return step;
}

void HashJoin::addDerivations(Step& step, const Bound& before) {
  std::vector<const Functor*> uncalled;
  for (const Functor& functor : scope_.functors) {
    if (before.empty() || !functor.isBound(before)) uncalled.push_back(&functor);
  }
  for (Bound last; std::exchange(last, step.bound) != step.bound;) {
    for (const Constraint& constraint : scope_.constraints) {
      const auto variable = scope_.definedBy(constraint, step.bound);
      if (!variable) continue;
      const bool isLeftKnown = isBound(constraint.left, step.bound);
      step.derivations.emplace_back(
          Definition{*variable, isLeftKnown ? constraint.left : constraint.right, constraint.type});
      step.bound[*variable] = true;
    }
    std::erase_if(uncalled, [&](const Functor* functor) {
      const auto call = functor->callUnder(step.bound);
      if (!call) return false;
      step.derivations.emplace_back(*call);
      functor->bind(step.bound);
      return true;
    });
    for (Subquery& subquery : subqueries_) {
      const Aggregate& aggregate = *subquery.aggregate;
      if (step.bound[aggregate.result] || !aggregate.isReady(step.bound)) continue;
      step.derivations.emplace_back(&subquery);
      step.bound[aggregate.result] = true;
    }
  }
}

// A cross product is a choice only when there is no other.
void HashJoin::addChoices(Step& step) {
  for (const bool allowProduct : {false, true}) {
    for (const View& view : views_) {
      Choice choice;
      choice.view = &view;
      std::vector<unsigned> keyColumns;
      for (unsigned column = 0; column < view.variables.size(); ++column) {
        const unsigned variable = view.variables[column];
        (step.bound[variable] ? choice.keys : choice.outputs).push_back(variable);
        if (step.bound[variable]) keyColumns.push_back(column);
      }
      if (view.negated || choice.outputs.empty() || (choice.keys.empty() && !allowProduct)) {
        continue;
      }
      choice.index = &view.table->indexOn(keyColumns);
      step.choices.push_back(std::move(choice));
      if (allowProduct) return;
    }
    if (!step.choices.empty()) return;
  }
}

Tuple HashJoin::valuesOf(const std::vector<unsigned>& variables) {
  scratch_.resize(std::max(scratch_.size(), variables.size()));
  for (std::size_t index = 0; index < variables.size(); ++index) {
    scratch_[index] = binding_[variables[index]];
  }
  return Tuple(scratch_).first(variables.size());
}

bool HashJoin::derives(const Definition& definition) {
  const auto value = valueOf(definition.value, definition.type, binding_);
  if (value) binding_[definition.variable] = *value;
  return value.has_value();
}

bool HashJoin::derives(const HostCall& call) {
  return evaluation_.functors->evaluate(call, binding_);
}

bool HashJoin::derives(Subquery* subquery) {
  const Aggregate& aggregate = *subquery->aggregate;
  const Tuple inputs = valuesOf(aggregate.inputs);
  const auto [entry, isNew] = subquery->results.try_emplace({inputs.begin(), inputs.end()});
  if (isNew) {
    HashJoin& inner = *subquery->join;
    inner.binding_ = binding_;
    subquery->tally.emplace(aggregate.fold);
    inner.join(inner.stepAfter({}, aggregate.inputs, nullptr));
    entry->second = subquery->tally->result();
  }
  if (entry->second) binding_[aggregate.result] = *entry->second;
  return entry->second.has_value();
}

bool HashJoin::passes(const Step& step) {
  for (const Derivation& derivation : step.derivations) {
    if (!std::visit([this](const auto& each) { return derives(each); }, derivation)) return false;
  }
  for (const Constraint* test : step.tests) {
    if (!holds(*test, binding_)) return false;
  }
  for (const View* view : step.lookups) {
    if (view->table->contains(valuesOf(view->variables)) == view->negated) return false;
  }
  return true;
}

void HashJoin::join(Step& step) {
  constexpr std::uint64_t kVisitsPerBeat = 1 << 18;
  if (++visits_ % kVisitsPerBeat == 0) evaluation_.heartbeat();
  if (!passes(step)) return;
  if (step.choices.empty()) return step.range != nullptr ? enumerate(step) : sink_(binding_);

  Choice* best = nullptr;
  std::span<const Value> group;
  for (Choice& choice : step.choices) {
    const auto matches = choice.index->groupOf(valuesOf(choice.keys));
    if (matches.empty()) return;
    if (best == nullptr ||
        matches.size() * best->outputs.size() < group.size() * choice.outputs.size()) {
      best = &choice;
      group = matches;
    }
  }
  if (best->next == nullptr) best->next = &stepAfter(step.bound, best->outputs, best->view);
  for (auto value = group.begin(); value != group.end();) {
    for (const unsigned variable : best->outputs) binding_[variable] = *value++;
    join(*best->next);
  }
}

void HashJoin::enumerate(Step& step) {
  const auto& [variable, sequence] = *step.range;
  if (step.afterRange == nullptr) step.afterRange = &stepAfter(step.bound, {variable}, nullptr);
  Value& place = binding_[variable];
  forEachValue(sequence, binding_, [&](Value value) {
    place = value;
    join(*step.afterRange);
  });
}

}  // namespace joinsim::reference
