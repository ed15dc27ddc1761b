#include "platform/workload/native/rule_join.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "platform/workload/datalog/arithmetic.h"

namespace joinsim::native {
namespace {

constexpr std::size_t kRowsAtOnce = 512;

/// From this ratio of lengths on, seeking is quicker than merging.
constexpr std::size_t kSeekRatio = 24;

Values within(Values values, ValueRange range) {
  if (range.isWhole()) return values;
  const auto first = std::ranges::lower_bound(values, range.lowest);
  return {first, std::upper_bound(first, values.end(), range.highest)};
}

/// Estimates how often an iterator doubles its stride, if it makes `few` seeks through `many`
/// values.
std::uint64_t doublingsOf(std::size_t few, std::size_t many) {
  // A float's bits approximate its base-2 logarithm, with 23 fractional bits.
  const auto logarithm = [](std::size_t number) {
    return std::uint64_t{std::bit_cast<std::uint32_t>(static_cast<float>(number))};
  };
  return many <= few ? 0 : few * (logarithm(many) - logarithm(few)) >> 23;
}

}  // namespace

RuleJoin::RuleJoin(const Rule& rule, const RulePlan& plan,
                   std::span<const IndexedTrie* const> tries)
    : rule_(rule),
      aggregates_(plan.aggregates),
      levels_(plan.levels.size()),
      binding_(rule.variables.size()),
      rows_(kRowsAtOnce * rule.headVariables.size()) {
  addColumns(plan, tries);
  for (std::size_t index = 0; index < rule.body.size(); ++index) {
    const Atom& atom = rule.body[index];
    if (!atom.hasVariables() && (tries[index]->tuples() == 0) != atom.negated) canMatch_ = false;
  }
}

void RuleJoin::addColumns(const RulePlan& plan, std::span<const IndexedTrie* const> tries) {
  std::vector<Column*> latest(tries.size());
  const auto add = [&](const std::vector<unsigned>& atoms, std::vector<Column>& columns) {
    columns.resize(atoms.size());
    for (std::size_t index = 0; index < atoms.size(); ++index) {
      Column& column = columns[index];
      if (Column* parent = std::exchange(latest[atoms[index]], &column)) {
        parent->child = &column;
        column.level = parent->level + 1;
      } else {
        column.root = tries[atoms[index]];
        column.level = column.root->levels.data();
        column.slice = column.level->values;
      }
    }
  };
  for (std::size_t depth = 0; depth < levels_.size(); ++depth) {
    Level& level = levels_[depth];
    level.plan = &plan.levels[depth];
    level.isPlain = level.plan->tests.empty() && level.plan->negated.empty();
    level.isComputed = !level.plan->isPlain();
    add(level.plan->atoms, level.columns);
    add(level.plan->negated, level.negated);
  }
}

std::vector<ValueRange> RuleJoin::split(std::size_t most) const {
  std::vector<ValueRange> ranges(1);
  const std::vector<Column>& columns = levels_.front().columns;
  if (columns.empty() || !levels_.front().plan->opens.empty()) return ranges;
  const Values values = std::ranges::min_element(columns, {}, [](const Column& column) {
                          return column.slice.size();
                        })->slice;
  const std::size_t parts = std::min(most, values.size());
  for (std::size_t cut = 1; cut < parts; ++cut) {
    const Value lowest = values[cut * values.size() / parts];
    ranges.back().highest = lowest - 1;
    ranges.push_back({.lowest = lowest});
  }
  return ranges;
}

std::uint64_t RuleJoin::run(const JoinPart& part, const Sink& sink, PieceCutter* cutter) {
  sink_ = &sink;
  cutter_ = cutter;
  for (Level& level : levels_) {
    level.range = {};
    for (Column& column : level.columns) column.lastChild = 0;
    for (Column& column : level.negated) column.lastChild = 0;
  }
  for (std::size_t depth = 0; depth < part.prefix.size(); ++depth) {
    levels_[depth].range = {part.prefix[depth], part.prefix[depth]};
  }
  levels_[part.prefix.size()].range = part.range;
  if (canMatch_) join(0);
  flush();
  return std::exchange(results_, 0);
}

void RuleJoin::join(std::size_t depth) {
  if (++joins_ == 0) heartbeat_();
  Level& level = levels_[depth];
  if (level.isComputed) [[unlikely]] {
    return aggregate(depth, 0);
  }
  ValueRange range = level.range;
  if (!level.plan->bounds.empty() && !narrow(level, range)) return;
  level.search = {};
  Values matches = intersect(level, range);
  if (!level.isPlain) matches = filter(level, matches);
  if (!matches.empty() && depth + 1 < levels_.size()) return follow(depth, matches);
  if (cutter_ != nullptr) cutter_->at(depth).work += level.search;
  emit(level.plan->variable, matches);
}

// Returns whether any value is left.
bool RuleJoin::narrow(const Level& level, ValueRange& range) const {
  using enum Comparison;
  std::int64_t lowest = range.lowest;
  std::int64_t highest = range.highest;
  for (const Constraint& bound : level.plan->bounds) {
    const std::optional<Value> value = valueOf(bound.right, bound.type, binding_);
    if (!value) return false;
    const std::int64_t limit = *value;
    const Comparison comparison = bound.comparison;
    if (comparison != less && comparison != atMost) {
      lowest = std::max(lowest, comparison == greater ? limit + 1 : limit);
    }
    if (comparison != greater && comparison != atLeast) {
      highest = std::min(highest, comparison == less ? limit - 1 : limit);
    }
  }
  range = {static_cast<Value>(lowest), static_cast<Value>(highest)};
  return lowest <= highest;
}

Values RuleJoin::intersect(Level& level, ValueRange range) {
  if (level.columns.empty()) {
    level.matches.assign(1, range.lowest);  // an equality has left one value
    return level.matches;
  }
  const Column* leader = level.columns.data();
  for (const Column& column : level.columns) {
    leader = column.slice.size() < leader->slice.size() ? &column : leader;
  }
  Values matches = within(leader->slice, range);
  if (level.matches.size() <= matches.size()) level.matches.resize(2 * matches.size() + 1);
  Value* const out = level.matches.data();
  for (const Column& column : level.columns) {
    if (&column == leader || matches.empty()) continue;
    const Values other =
        column.root != nullptr && cutter_ == nullptr ? column.slice : within(column.slice, range);
    if (cutter_ != nullptr) {
      level.search +=
          {.seeks = matches.size(), .doublings = doublingsOf(matches.size(), other.size())};
    }
    if (column.root != nullptr) {
      matches = {out, seekEach(matches, *column.root, out)};
    } else if (matches.data() == out || other.size() > kSeekRatio * matches.size()) {
      matches = {out, seekEach(matches, other, out)};
    } else {
      matches = {out, merge(matches, other, out)};
    }
  }
  return matches;
}

// A negated atom rules a value out at its last variable.
Values RuleJoin::filter(Level& level, Values matches) {
  const auto holdsNow = [this](const Constraint& test) { return holds(test, binding_); };
  Value& value = binding_[level.plan->variable];
  const auto rulesOut = [&](const Column& column) {
    return column.child == nullptr && std::ranges::binary_search(column.slice, value);
  };
  level.search.seeks += matches.size();
  std::size_t kept = 0;
  for (const Value match : matches) {
    value = match;
    if (std::ranges::all_of(level.plan->tests, holdsNow) &&
        std::ranges::none_of(level.negated, rulesOut)) {
      level.matches[kept++] = match;
    }
  }
  return {level.matches.data(), kept};
}

// A negated atom may lack a match, and then has no children under it.
std::uint64_t RuleJoin::findChildren(Column& column, Values matches) {
  constexpr std::uint32_t kNear = 1024;  // values
  std::uint64_t jumps = 0;
  if (column.children.size() < matches.size()) column.children.resize(2 * matches.size());
  const Value* const values = column.level->values.data();
  const Value* const children = column.child->level->values.data();
  const Value* const end = column.slice.data() + column.slice.size();
  const Value* at = column.slice.data();
  for (std::size_t index = 0; index < matches.size(); ++index) {
    const Value match = matches[index];
    at = column.root != nullptr ? values + column.root->lowerBound(match) : gallop(at, end, match);
    if (at == end || *at != match) {
      column.children[index] = {};
      continue;
    }
    const std::uint32_t* starts = column.level->childStarts.data() + (at++ - values);
    column.children[index] = {children + starts[0], children + starts[1]};
    __builtin_prefetch(children + starts[0]);
    jumps += starts[0] - std::exchange(column.lastChild, starts[0]) + kNear > 2 * kNear ? 1U : 0U;
  }
  return jumps;
}

void RuleJoin::follow(std::size_t depth, Values matches) {
  Level& level = levels_[depth];
  const auto forEachParent = [&level](auto visit) {
    for (std::vector<Column>* columns : {&level.columns, &level.negated}) {
      for (Column& column : *columns) {
        if (column.child != nullptr) visit(column);
      }
    }
  };
  forEachParent([&](Column& column) { level.search.jumps += findChildren(column, matches); });
  for (std::size_t index = 0; index < matches.size(); ++index) {
    binding_[level.plan->variable] = matches[index];
    forEachParent([&](Column& column) { column.child->slice = column.children[index]; });
    if (cutter_ != nullptr) cutter_->beforeMatch(depth, matches[index]);
    join(depth + 1);
    if (cutter_ != nullptr) account(depth, matches.size() - index);
  }
}

// Hardware finds the matches one by one, so each match is charged an equal share of the remaining
// search work.
void RuleJoin::account(std::size_t depth, std::size_t matchesLeft) {
  Work& left = levels_[depth].search;
  const auto take = [matchesLeft](std::uint64_t& amount) {
    const std::uint64_t part = amount / matchesLeft;
    amount -= part;
    return part;
  };
  const Work share{1, 0, take(left.seeks), take(left.doublings), take(left.jumps)};
  cutter_->at(depth + 1).work += share;
  cutter_->afterMatch(depth);
}

void RuleJoin::accountResults(unsigned variable, Values matches) {
  const auto hashWith = [&](Value value) {
    TupleHash hash;
    for (const unsigned column : rule_.headVariables) {
      hash.add(column == variable ? value : binding_[column]);
    }
    return hash;
  };
  const TupleHash zero = hashWith(0);
  const TupleHash one = hashWith(1);
  Fingerprint tuples;
  for (const Value match : matches) tuples.add(TupleHash::between(zero, one, match));
  Piece& piece = cutter_->at(levels_.size() - 1);
  piece.work.results += matches.size();
  piece.tuples += tuples;
}

void RuleJoin::emit(unsigned variable, Values matches) {
  if (cutter_ != nullptr && !matches.empty()) accountResults(variable, matches);
  results_ += matches.size();
  if (!*sink_) return;
  const std::vector<unsigned>& head = rule_.headVariables;
  while (!matches.empty()) {
    const Values some = matches.first(std::min(matches.size(), kRowsAtOnce - filled_));
    Value* const rows = rows_.data() + filled_ * head.size();
    for (std::size_t column = 0; column < head.size(); ++column) {
      const bool isLast = head[column] == variable;
      const Value bound = binding_[head[column]];
      for (std::size_t row = 0; row < some.size(); ++row) {
        rows[row * head.size() + column] = isLast ? some[row] : bound;
      }
    }
    filled_ += some.size();
    if (filled_ == kRowsAtOnce) flush();
    matches = matches.subspan(some.size());
  }
}

void RuleJoin::flush() {
  if (filled_ == 0) return;
  (*sink_)(Values(rows_).first(std::exchange(filled_, 0) * rule_.headVariables.size()));
}

}  // namespace joinsim::native
