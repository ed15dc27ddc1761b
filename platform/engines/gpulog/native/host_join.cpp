#include "platform/engines/gpulog/native/host_join.h"

#include <algorithm>
#include <utility>

namespace joinsim::gpulog {

HostJoin::HostJoin(Join plan, const Inners& inners, Alu& alu)
    : plan_(std::move(plan)), alu_(alu), variables_(plan_.variables) {
  for (std::size_t depth = 0; depth < inners.size(); ++depth) {
    const ColumnList& order = inners[depth]->order();
    Probe& probe = plan_.probes[depth];
    for (Binding::Column& bound : probe.binding.columns) {
      bound.column = static_cast<unsigned>(std::ranges::find(order, bound.column) - order.begin());
    }
    lookups_.push_back({*inners[depth], std::vector<Value>(probe.key.size())});
  }
  if (inners.empty()) return;
  const std::vector<Binding::Column>& lastBound = plan_.probes.back().binding.columns;
  for (const unsigned variable : plan_.output) {
    const auto bound = std::ranges::find(lastBound, variable, &Binding::Column::variable);
    outputFromMatch_.push_back(bound != lastBound.end() ? std::optional(bound->column)
                                                        : std::nullopt);
  }
}

inline bool HostJoin::bind(const Binding& binding, const Value* row) {
  for (const auto [column, variable] : binding.columns) variables_[variable] = row[column];
  Cycles untimed;
  return binding.conditions.empty() ||
         std::ranges::all_of(binding.conditions, [&](const Condition& condition) {
           return condition.isMet(alu_, variables_, untimed);
         });
}

inline std::span<const Value> HostJoin::matchesOf(std::size_t depth) {
  Lookup& lookup = lookups_[depth];
  for (std::size_t part = 0; part < lookup.key.size(); ++part) {
    const Value value = variables_[plan_.probes[depth].key[part]];
    if (std::exchange(lookup.key[part], value) != value) lookup.isValid = false;
  }
  if (!std::exchange(lookup.isValid, true)) {
    lookup.matches = lookup.inner.find(lookup.key.data());
    lookup.count = lookup.matches.size() / lookup.inner.stride();
  }
  return lookup.matches;
}

inline Value* HostJoin::extend(std::size_t values) {
  if (used_ + values > results_.size()) results_.resize(2 * (used_ + values));
  return results_.data() + std::exchange(used_, used_ + values);
}

inline void HostJoin::emit() {
  Value* result = extend(plan_.output.size());
  for (const unsigned variable : plan_.output) *result++ = variables_[variable];
}

// Most of the host's time is spent here, so a column is written for all matches at once.
inline void HostJoin::emitEach(std::span<const Value> matches, std::size_t stride) {
  const std::size_t width = plan_.output.size();
  const std::size_t count = lookups_.back().count;
  steps_ += count;
  Value* const first = extend(count * width);
  for (std::size_t column = 0; column < width; ++column) {
    const std::optional<unsigned> ofMatch = outputFromMatch_[column];
    const Value* from = ofMatch ? matches.data() + *ofMatch : &variables_[plan_.output[column]];
    const std::size_t step = ofMatch ? stride : 0;
    for (std::size_t match = 0; match < count; ++match) {
      first[match * width + column] = from[match * step];
    }
  }
}

void HostJoin::loop(std::size_t depth) {
  const Probe& probe = plan_.probes[depth];
  const bool isLast = depth + 1 == lookups_.size();
  const auto take = [&](const Value* entry) {
    if (!bind(probe.binding, entry)) return;
    isLast ? emit() : loop(depth + 1);
  };
  const std::span<const Value> matches = matchesOf(depth);
  ++steps_;
  if (probe.kind != Probe::Kind::eachMatch) {
    if (matches.empty() == (probe.kind == Probe::Kind::noMatch)) take(matches.data());
    return;
  }
  const std::size_t stride = lookups_[depth].inner.stride();
  if (isLast && probe.binding.conditions.empty()) return emitEach(matches, stride);
  for (std::size_t at = 0; at < matches.size(); at += stride, ++steps_) take(&matches[at]);
}

std::uint64_t HostJoin::join(const Value* outerRow) {
  steps_ = 0;
  if (bind(plan_.ofOuter, outerRow)) lookups_.empty() ? emit() : loop(0);
  return steps_;
}

}  // namespace joinsim::gpulog
