#include "platform/workload/datalog/rule.h"

#include <utility>

namespace joinsim {
namespace {

bool isKnown(const Instruction& leaf, const Bound& bound) {
  return leaf.op == Operator::constant || bound[leaf.operand];
}

HostCall::Result resultInto(const std::optional<Instruction>& place, Bound& bound) {
  using Use = HostCall::Result::Use;
  if (!place) return {};
  if (isKnown(*place, bound)) return {Use::compared, *place};
  bound[place->operand] = true;
  return {Use::assigned, *place};
}

}  // namespace

std::optional<HostCall> Functor::callUnder(const Bound& bound) const {
  const bool unpacks = function.kind == HostFunction::Kind::pack && bound[*result];
  const auto hasValue = [&](const Argument& it) { return it.leaf && isKnown(*it.leaf, bound); };
  if (!unpacks && !std::ranges::all_of(arguments, hasValue)) return std::nullopt;
  Bound known = bound;
  HostCall call{function, {}, {}};
  if (unpacks) {
    call.function.kind = HostFunction::Kind::unpack;
    call.arguments = {{Operator::variable, *result}};
    for (const Argument& field : arguments) call.results.push_back(resultInto(field.leaf, known));
  } else {
    for (const Argument& argument : arguments) call.arguments.push_back(*argument.leaf);
    if (result) call.results = {resultInto(Instruction{Operator::variable, *result}, known)};
  }
  return call;
}

void Functor::bind(Bound& bound) const {
  if (result) bound[*result] = true;
  for (const auto& [leaf, type] : arguments) {
    if (leaf && leaf->op == Operator::variable) bound[leaf->operand] = true;
  }
}

bool Functor::isBound(const Bound& bound) const {
  return (!result || bound[*result]) && std::ranges::all_of(arguments, [&](const Argument& it) {
           return !it.leaf || isKnown(*it.leaf, bound);
         });
}

bool Enumeration::isReady(const Bound& bound) const {
  return isKnown(sequence.from, bound) && isKnown(sequence.to, bound) &&
         (!sequence.step || isKnown(*sequence.step, bound));
}

std::optional<unsigned> Scope::definedBy(const Constraint& constraint, const Bound& bound) const {
  const auto variable = variableDefinedBy(constraint, bound);
  const bool isOwn = variable && std::ranges::count(locals, *variable) > 0 &&
                     std::ranges::count(ranges, *variable, &Enumeration::variable) == 0 &&
                     std::ranges::count(aggregates, *variable, &Aggregate::result) == 0;
  return isOwn ? variable : std::nullopt;
}

void Scope::bindDerived(Bound& bound, Ranges withRanges) const {
  for (Bound before; std::exchange(before, bound) != bound;) {
    for (const Constraint& constraint : constraints) {
      if (const auto variable = definedBy(constraint, bound)) bound[*variable] = true;
    }
    for (const Functor& functor : functors) {
      if (!functor.isBound(bound) && functor.callUnder(bound)) functor.bind(bound);
    }
    for (const Aggregate& aggregate : aggregates) {
      if (aggregate.isReady(bound)) bound[aggregate.result] = true;
    }
    for (const Enumeration& range : ranges) {
      if (withRanges == Ranges::taken && range.isReady(bound)) bound[range.variable] = true;
    }
  }
}

}  // namespace joinsim
