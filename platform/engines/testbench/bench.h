#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "platform/engines/common/testbed.h"
#include "platform/engines/testbench/script.h"

namespace joinsim::testbench {

/// The base of all testbenches: a Testbed whose host carries out a Script. Its cycles count from
/// the start of the simulation.
///
/// Timing: an action comes at the start of its cycle. An expectation is tested in the middle, when
/// all of that cycle's work is done. The run ends at the first expectation that fails, or when no
/// step and no work is left.
class Bench : public Testbed {
 public:
  std::optional<Cycles> finishedAt() const override { return endedAt_; }
  std::uint64_t tuplesSoFar(unsigned /*relation*/) const override { return 0; }
  void complete(Outcome& outcome) const override;

  /// Call this after the hardware is built. Throws InputError if the script names a counter that
  /// the hardware lacks.
  void findCounters();
  std::uint64_t counter(const std::string& name) const { return counters_.at(name)->value(); }

  /// The cycle of the step that is being carried out.
  Cycles cycle() const { return cycle_; }
  /// For an action that cannot be carried out. It ends the run as a failed expectation does.
  void fail(const Location& where, const std::string& cause);

  /// What the actions and probes of its vocabulary work on.
  template <class Subject>
  Subject& subjectAs() {
    return dynamic_cast<Subject&>(subject());
  }

 protected:
  /// `script` must outlive this object.
  Bench(const sc_core::sc_module_name& name, Clock& clock, const Script& script);

  virtual sc_core::sc_module& subject() = 0;
  virtual bool hasWorkLeft() const { return false; }
  /// Called after each action. By default, the hardware sees all actions of a cycle together.
  virtual void settle() {}

  /// For counters that are not below hardware().
  void addCounters(const Counted& owner, std::string_view path);

  /// Notify this when work has ended, or when a value with the Outlook `announced` may have
  /// changed.
  sc_core::sc_event changed_;

 private:
  void drive() override;
  void act();
  void look();
  bool isMet(const Step& step);
  std::set<std::size_t>::iterator close(std::set<std::size_t>::iterator step);
  void sleep();

  const Script& script_;
  std::map<std::string, const Counter*> counters_;

  Cycles cycle_;
  std::set<std::size_t> open_;  ///< the steps whose turn has come, and that are not done
  std::size_t nextTimed_ = 0;   ///< the first step with an `at` that has not come
  std::vector<std::optional<Cycles>> doneAt_;
  bool mustPoll_ = false;
  std::optional<std::string> failure_;
  std::optional<Cycles> endedAt_;
};

/// Makes an Action or a Probe from a function that takes the Bench's subject.
template <class Subject, class Function>
auto on(Function function) {
  return [function](Bench& bench) { return std::invoke(function, bench.subjectAs<Subject>()); };
}

}  // namespace joinsim::testbench
