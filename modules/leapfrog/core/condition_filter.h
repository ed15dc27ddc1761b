#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "modules/base/alu.h"
#include "modules/leapfrog/core/accumulators.h"
#include "modules/leapfrog/core/host_caller.h"
#include "modules/leapfrog/core/intersector.h"
#include "modules/leapfrog/core/trie_repr.h"
#include "modules/leapfrog/types/task.h"
#include "modules/leapfrog/types/widths.h"

namespace joinsim::leapfrog {

/// Wraps a PE's join, and passes on only the matches that meet their level's conditions:
/// comparisons, negated atoms and host calls. The thesis has no such block.
///
/// Bounds, such as x < 10, narrow the join's range, so the join seeks past the excluded keys. Each
/// match is then tested, and looked up in the slices of the negated clauses. The host calls come
/// last. A level without clauses has the one value that its bounds allow, or the values of its
/// sequence. At the last level of an aggregate, the matches go to its Accumulators and not on to
/// the handler.
///
/// Ports: those of the join, and one more memory socket for its own iterator.
/// Timing: the ALU evaluates the bounds before the join starts, and the tests after each match.
/// Each negated clause in turn then takes a seek, if one is needed, and a comparison. A level
/// without conditions passes through with no delay.
class ConditionFilter final : public Intersector {
 public:
  struct Setup {
    const Alu::Config& alu;
    const TrieRepr::Config& iterator;
    const Widths& widths;
    HostCalls* hostCalls;
    /// Starts the task's join again, after the task has moved on to the level of an aggregate's
    /// result.
    std::function<void(Cycles at)> relaunch;
  };

  ConditionFilter(const sc_core::sc_module_name& name, Clock& clock, Intersector& join,
                  Setup setup);

  /// Names the task that the next lfj() or restore() is for. Matches are written to its values.
  void setTask(Task& task) {
    task_ = &task;
    conditions_ = task.conditions();
  }

  InitiatorSocket& memory(unsigned iterator) override {
    return iterator < joinIterators_ ? join_.memory(iterator) : iterator_->memory();
  }

  void lfj(std::span<const NodeAddress> slices, KeyRange range, Cycles at) override;
  void unstall(Cycles at) override;
  void restore(const JoinSnapshot& snapshot, Cycles at) override;
  void invalidate(PageRange pages) override { iterator_->invalidate(pages); }
  void save(JoinSnapshot& snapshot) const override;
  /// The negated clauses are numbered after the others.
  NodeAddress childStart(unsigned iterator) const override;

  Cycles waitedForHelpers() const {
    return accumulators_ ? accumulators_->waitedForHelpers() : 0_cy;
  }
  Cycles waitedForHost() const { return caller_ ? caller_->waited() : 0_cy; }

 private:
  Key candidate() const { return task_->values[task_->level]; }
  bool narrow(KeyRange& range, const Constraint& bound, Cycles& time);
  bool goesOnWithoutJoin(Cycles& time);
  void enumerate(std::optional<Key> previous, Cycles at);
  void end(Cycles at);
  void onJoinResponse(Cycles at);
  void examine(Key value, Cycles at);
  void probe(Cycles at);
  Cycles record(const TrieRepr::Response& response);
  void callOrAccept(Cycles at);
  void reject(Cycles at);

  Intersector& join_;
  const unsigned joinIterators_;
  Alu alu_;
  std::unique_ptr<IteratorBase> iterator_;
  std::optional<Accumulators> accumulators_;
  std::optional<HostCaller> caller_;
  Process goOn_;

  Task* task_ = nullptr;
  const Conditions* conditions_ = nullptr;
  Key highest_ = 0;
  std::vector<ProbeState> probes_;
  std::size_t probing_ = 0;
  std::size_t called_ = 0;

  Counter rejected_{*this,
                    {"rejected", "matches",
                     "Matches that the PE's ConditionFilter dropped because they failed a test, a "
                     "negated atom or a host call"}};
};

}  // namespace joinsim::leapfrog
