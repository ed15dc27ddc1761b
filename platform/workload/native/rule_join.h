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
/// At each level the shortest slice leads. It is merged with a slice of similar length, and its
/// values are looked up in a much longer one. All matches of a level are found before any is
/// followed, so that the CPU can prefetch their children.
class RuleJoin {
 public:
  /// Takes tuples of the head, one after another.
  using Sink = std::function<void(Values rows)>;

  /// As HostFunctions::call().
  using Host = std::function<bool(HostFunction, Values arguments, std::vector<Value>& results)>;

  /// `tries` has one trie for each atom. The tries, the rule and the plan must outlive the
  /// RuleJoin.
  RuleJoin(const Rule& rule, const RulePlan& plan, std::span<const IndexedTrie* const> tries);
  RuleJoin(const RuleJoin&) = delete;
  RuleJoin& operator=(const RuleJoin&) = delete;

  /// Splits the values of the first variable into at most `most` ranges, each with about the same
  /// number of possible matches.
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
    const IndexedTrie* root = nullptr;  ///< set for the atom's first variable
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
    Work search;              ///< the work of finding `matches`, for the cutter
    bool isPlain = false;     ///< with no tests and no negations
    bool isComputed = false;  ///< has an aggregate, a range or a host call
  };

  void addColumns(const RulePlan& plan, std::span<const IndexedTrie* const> tries);
  void join(std::size_t depth);
  bool narrow(const Level& level, ValueRange& range) const;
  Values intersect(Level& level, ValueRange range);
  Values filter(Level& level, Values matches);
  /// Finds the children of each match. Returns how many count as Work::jumps.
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
  bool canMatch_ = true;  ///< false if an atom without variables rules out every match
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
