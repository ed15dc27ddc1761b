#pragma once

#include <functional>
#include <span>
#include <vector>

#include "modules/base/accumulator.h"
#include "platform/workload/datalog/planner.h"
#include "platform/workload/native/intersection.h"
#include "platform/workload/native/piece_cutter.h"

namespace joinsim::native {

/// Leapfrog Triejoin of one rule on the host, for one thread.
///
/// At each level the shortest slice leads. It is merged with a slice of like length, and its values
/// are sought in a longer one. A level's matches are found before any is followed, so that the
/// host can fetch their children side by side.
class RuleJoin {
 public:
  /// Takes tuples of the head, one after another.
  using Sink = std::function<void(Values rows)>;

  /// As HostFunctions::call().
  using Host = std::function<bool(HostFunction, Values arguments, std::vector<Value>& results)>;

  /// `tries` has one for each atom. They, the rule and the plan must outlast it.
  RuleJoin(const Rule& rule, const RulePlan& plan, std::span<const IndexedTrie* const> tries);
  RuleJoin(const RuleJoin&) = delete;
  RuleJoin& operator=(const RuleJoin&) = delete;

  /// At most so many ranges of the first variable, which cover all values and hold about equally
  /// many of those that can match.
  std::vector<ValueRange> split(std::size_t most) const;

  /// `heartbeat` is called now and then, and may throw.
  void setHeartbeat(std::function<void()> heartbeat) { heartbeat_ = std::move(heartbeat); }

  /// For a rule that has functors.
  void setHost(Host host) { host_ = std::move(host); }

  /// Gives all results of a part to `sink`, unless that is empty, and returns their number. With a
  /// cutter, which only a plain rule may have, each is also added to its piece.
  std::uint64_t run(const JoinPart& part, const Sink& sink, PieceCutter* cutter = nullptr);

 private:
  /// An atom at one of its variables.
  struct Column {
    const Trie::Level* level = nullptr;
    const IndexedTrie* root = nullptr;  ///< if it is the atom's first
    Column* child = nullptr;            ///< the same atom at its next variable
    Values slice;
    std::uint32_t lastChild = 0;
    std::vector<Values> children;  ///< under each match
  };

  struct Level {
    const LevelPlan* plan = nullptr;
    std::vector<Column> columns;
    std::vector<Column> negated;
    ValueRange range;
    std::vector<Value> matches;
    Work search;              ///< for those, while a cutter follows
    bool isPlain = false;     ///< with no tests and no negations
    bool isComputed = false;  ///< its plan is not plain
  };

  void addColumns(const RulePlan& plan, std::span<const IndexedTrie* const> tries);
  void join(std::size_t depth);
  bool narrow(const Level& level, ValueRange& range) const;
  Values intersect(Level& level, ValueRange range);
  Values filter(Level& level, Values matches);
  /// Returns the jumps.
  static std::uint64_t findChildren(Column& column, Values matches);
  void follow(std::size_t depth, Values matches);
  void account(std::size_t depth, std::size_t matchesLeft);
  void accountResults(unsigned variable, Values matches);
  void emit(unsigned variable, Values matches);
  void flush();

  // For the levels of aggregates, ranges and calls, in computed_levels.cpp:
  void aggregate(std::size_t depth, std::size_t opened);
  void compute(std::size_t depth);
  void proceed(std::size_t depth, Values matches);
  bool passes(const HostCall& call);

  const Rule& rule_;
  const std::vector<AggregatePlan>& aggregates_;
  const Fold* fold_ = nullptr;  ///< of the innermost aggregate that is open
  Accumulator* accumulator_ = nullptr;
  Host host_;
  std::vector<Value> arguments_;
  std::vector<Value> reply_;
  std::vector<Level> levels_;
  bool canMatch_ = true;  ///< as far as the atoms without variables go
  std::vector<Value> binding_;
  std::vector<Value> rows_;
  std::size_t filled_ = 0;
  std::uint64_t results_ = 0;
  std::uint16_t joins_ = 0;  ///< since the last heartbeat
  std::function<void()> heartbeat_ = [] {};
  const Sink* sink_ = nullptr;
  PieceCutter* cutter_ = nullptr;
};

}  // namespace joinsim::native
