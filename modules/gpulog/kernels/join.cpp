#include "modules/gpulog/kernels/join.h"

#include <numeric>
#include <optional>

namespace joinsim::gpulog {
namespace {

/// The registers of one warp, in one pass of a join.
class JoinWarp {
 public:
  /// Without `output`, the pass only counts results.
  JoinWarp(Warp& warp, Alu& alu, const Join& plan, const Rows* output)
      : warp_(warp),
        alu_(alu),
        plan_(plan),
        output_(output),
        variables_(kLanes * plan.variables),
        result_(kLanes * plan.output.size()) {}

  /// Per lane, the place of its next result.
  PerLane next{};

  /// Binds the rows of these lanes. Returns those that meet the conditions.
  Mask bind(const Binding& binding, std::span<const Value> rows, std::size_t width, Mask lanes) {
    forEachLane(lanes, [&](unsigned lane) {
      for (const auto [column, variable] : binding.columns) {
        variablesOf(lane)[variable] = rows[lane * width + column];
      }
    });
    for (const Condition& condition : binding.conditions) {
      Cycles longest;
      const Mask passed = ballot(lanes, [&](unsigned lane) {
        Cycles time;
        const bool holds = condition.isMet(alu_, variablesOf(lane), time);
        longest = std::max(longest, time);
        return holds;
      });
      warp_.execute(longest.count(), std::exchange(lanes, passed));
    }
    return lanes;
  }

  /// Runs the nested loops from probe `depth` inwards. A lane that has no more matches idles until
  /// all lanes have finished.
  Routine loop(std::size_t depth, Mask lanes) {
    constexpr unsigned kInstructionsPerMatch = 4;
    if (depth == plan_.probes.size()) co_return emit(lanes);
    const Probe& probe = plan_.probes[depth];
    const SortedIndex& sorted = probe.sorted;
    const std::size_t width = sorted.data.width;
    std::vector<Value> sought(kLanes * width);
    std::vector<Value> rows(kLanes * width);
    forEachLane(lanes, [&](unsigned lane) {
      for (std::size_t part = 0; part < probe.key.size(); ++part) {
        sought[lane * width + sorted.columns[part]] = variablesOf(lane)[probe.key[part]];
      }
    });
    PerLane places{};
    Mask matching = sorted.index.size > 0 ? lanes : 0;
    if (probe.table != nullptr) {
      co_await probe.table->find(warp_, sorted, sought, matching, places, rows);
    } else {
      co_await sorted.loadRows(warp_, places, matching, rows);
    }
    if (probe.kind == Probe::Kind::noMatch) matching = lanes & ~matching;

    while (matching != 0) {
      const Mask passed = bind(probe.binding, rows, width, matching);
      if (passed != 0) co_await loop(depth + 1, passed);
      if (probe.kind != Probe::Kind::eachMatch) break;
      warp_.execute(kInstructionsPerMatch + probe.key.size(), matching);
      matching =
          ballot(matching, [&](unsigned lane) { return ++places[lane] < sorted.index.size; });
      co_await sorted.loadRows(warp_, places, matching, rows);
      matching = ballot(matching, [&](unsigned lane) {
        return std::is_eq(
            sorted.compare(&rows[lane * width], &sought[lane * width], probe.key.size()));
      });
    }
  }

 private:
  std::span<Value> variablesOf(unsigned lane) {
    return std::span(variables_).subspan(lane * plan_.variables, plan_.variables);
  }

  void emit(Mask lanes) {
    if (output_ != nullptr) {
      forEachLane(lanes, [&](unsigned lane) {
        for (std::size_t column = 0; column < output_->width; ++column) {
          result_[lane * output_->width + column] = variablesOf(lane)[plan_.output[column]];
        }
      });
      warp_.scatter(*output_, next, lanes, result_);
    }
    warp_.execute(1, lanes);
    forEachLane(lanes, [&](unsigned lane) { ++next[lane]; });
  }

  Warp& warp_;
  Alu& alu_;
  const Join& plan_;
  const Rows* output_;
  std::vector<Value> variables_;
  std::vector<Value> result_;
};

void runPass(Gpu& gpu, const Join& plan, const Rows& outer, const Rows& offsets,
             const Rows* output) {
  gpu.launch(outer.size, {}, [&](Warp& warp, std::uint64_t first, std::size_t count) -> Routine {
    JoinWarp lanes(warp, gpu.alu(), plan, output);
    std::vector<Value> rows(count * outer.width);
    warp.load(outer, first, rows);
    if (output != nullptr) warp.load(offsets, first, std::span(lanes.next).first(count));
    co_await warp.arrival();
    const Mask passed = lanes.bind(plan.ofOuter, rows, outer.width, firstLanes(count));
    if (passed != 0) co_await lanes.loop(0, passed);
    if (output == nullptr) warp.store(offsets, first, std::span(lanes.next).first(count));
  });
}

/// Joins the outer rows that these lanes' pointers lead to, from place `first` on.
Routine joinPointedRows(Warp& warp, JoinWarp& lanes, const Join& plan, const SortedIndex& outer,
                        std::uint64_t first, Mask active) {
  const std::size_t width = outer.data.width;
  std::vector<Value> rows(kLanes * width);
  PerLane places{};
  std::iota(places.begin(), places.end(), static_cast<Value>(first));
  if (width > 0) co_await outer.loadRows(warp, places, active, rows);
  const Mask passed = lanes.bind(plan.ofOuter, rows, width, active);
  if (passed != 0) co_await lanes.loop(0, passed);
}

}  // namespace

bool Condition::isMet(Alu& alu, std::span<Value> variables, Cycles& time) const {
  if (!defines) return alu.holds(constraint, variables, time);
  const std::optional<Value> value =
      alu.evaluate(constraint.right, constraint.type, variables, time);
  variables[constraint.left.front().operand] = value.value_or(0);
  return value.has_value();
}

void countMatches(Gpu& gpu, const Join& plan, const SortedIndex& outer, const Rows& counts) {
  gpu.launch(counts.size, {}, [&](Warp& warp, std::uint64_t first, std::size_t count) -> Routine {
    JoinWarp lanes(warp, gpu.alu(), plan, nullptr);
    co_await joinPointedRows(warp, lanes, plan, outer, first, firstLanes(count));
    warp.store(counts, first, std::span(lanes.next).first(count));
  });
}

void writeMatches(Gpu& gpu, const Join& plan, const SortedIndex& outer, const Rows& counts,
                  const Rows& offsets, const Rows& output) {
  gpu.launch(counts.size, {}, [&](Warp& warp, std::uint64_t first, std::size_t count) -> Routine {
    JoinWarp lanes(warp, gpu.alu(), plan, &output);
    PerLane matches{};
    warp.load(counts, first, std::span(matches).first(count));
    co_await warp.arrival();
    const Mask active = ballot(firstLanes(count), [&](unsigned lane) { return matches[lane] > 0; });
    if (active == 0) co_return;
    warp.load(offsets, first, std::span(lanes.next).first(count));
    co_await joinPointedRows(warp, lanes, plan, outer, first, active);
  });
}

Buffer join(Gpu& gpu, const Join& plan, const Rows& outer) {
  const Buffer offsets = gpu.allocate(outer.size);
  runPass(gpu, plan, outer, offsets, nullptr);
  Buffer results = gpu.allocate(scan(gpu, offsets), plan.output.size());
  if (results.size > 0) runPass(gpu, plan, outer, offsets, &results);
  return results;
}

}  // namespace joinsim::gpulog
