#pragma once

#include <cstdint>
#include <vector>

#include "modules/leapfrog/evaluator/update_pipeline.h"
#include "tlm_sockets/fifo/fifo_ports.h"

namespace joinsim::leapfrog {

/// Receives the results of streamed relations, which are sent out and not stored as tries.
class ResultSink : public virtual sc_core::sc_interface {
 public:
  /// As Sorter::take(). If there is no room, `intake` wakes when there is.
  virtual std::size_t take(unsigned relation, const ResultBurst& burst, std::size_t first,
                           std::span<const unsigned> levels, Process& intake) = 0;
};

/// Lets the simulator take over a join and run only parts of it, as sampled timing does.
class JoinStandIn {
 public:
  /// Is called in the Evaluator's thread, with the task of a whole rule and the ranges into which
  /// that task would be split. Returns whether it has dealt with the join.
  virtual bool standsIn(const Task& root, std::span<const KeyRange> ranges) = 0;
  virtual void onResults(const ResultBurst& burst) = 0;

 protected:
  ~JoinStandIn() = default;
};

/// One round of joins, and the update that follows it. A stratum without recursion has one.
struct Iteration {
  unsigned stratum = 0;
  std::uint64_t delta = 0;  ///< tuples that were new
  IterationTimes times;
};

/// Runs a Datalog program to its fixpoint (thesis 7.1): submits each rule's join, adds the results
/// to the relations, and repeats until nothing is new. Evaluation is semi-naive: after the first
/// iteration, each join reads one relation's new tuples only.
///
/// Ports: `tasks`, `results` and `idle` towards the Arbiter; `streamed` towards the result ring;
/// those of its UpdatePipeline.
/// Timing: the evaluator first builds the tries of any unsorted facts. It submits one task every
/// `submit` cycles, for at most `rulesAtOnce` rules, and the next rules when the arbiter is idle.
/// When all have run, each relation of the stratum is updated in turn.
class Evaluator : public Block {
  Process takeResults_;

 public:
  enum class Inputs : std::uint8_t { tries, tuples };

  struct Config {
    Cycles submit{1};
    unsigned splits = 1;
    Inputs inputs = Inputs::tries;  ///< for the maker of images; the Evaluator runs both kinds
    UpdatePipeline::Config update;

    void declare(Parameters& parameters);
  };

  sc_core::sc_fifo_out<Task> tasks{"tasks"};
  FifoIn<ResultBurst> results{"results", takeResults_};
  sc_core::sc_in<bool> idle{"idle"};
  sc_core::sc_port<ResultSink> streamed{"streamed"};

  Evaluator(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
            unsigned rulesAtOnce, PageSize pageSize, Fault& fault);

  UpdatePipeline& update() { return update_; }
  const UpdatePipeline& update() const { return update_; }

  /// For an SC_THREAD: runs a program in a memory of `capacity` nodes. It returns when the system
  /// is idle, at the fixpoint or after a Fault. `program` must last until the next run.
  void run(const CompiledProgram& program, std::uint64_t capacity);

  void setStandIn(JoinStandIn& standIn) { standIn_ = &standIn; }
  // For the JoinStandIn:
  void submit(const Task& task);
  void awaitIdle();
  void pause(Cycles cycles);
  void dropStoredResults() { dropsStored_ = true; }
  /// Takes a tuple for a rule's stored head, as if a join had derived it.
  void store(const CompiledRule& rule, const ResultBurst& tuple, std::span<const unsigned> levels);

  /// The tuples that a relation has so far, in the latest run.
  std::uint64_t tuplesOf(unsigned relation) const;
  const std::vector<Iteration>& iterations() const { return iterations_; }
  /// The time in which the update pipeline worked and the PEs did not, over all runs so far.
  Cycles updateTime() const;
  /// Tuples that the joins have produced, duplicates included.
  std::uint64_t resultCount() const { return results_.value(); }

  std::string waitingFor() const override;

 private:
  void index();
  void evaluate(unsigned stratum);
  void join(const CompiledStratum& stratum, bool isFirst);
  bool submit(const CompiledRule& rule, bool isFirst);
  void submitSplit(const CompiledRule& rule, const std::vector<const StoredTrie*>& tries);
  void takeResults();

  Clock& clock_;
  const Config config_;
  const unsigned rulesAtOnce_;
  Fault& fault_;
  UpdatePipeline update_;

  const CompiledProgram* program_ = nullptr;
  JoinStandIn* standIn_ = nullptr;
  bool dropsStored_ = false;
  bool isRunning_ = false;
  std::vector<std::uint64_t> streamedTuples_;  ///< per relation
  std::vector<Iteration> iterations_;
  IterationTimes beforeJoins_;  ///< until the first iteration takes it over
  Cycles earlierUpdateTime_;    ///< of the runs before the latest
  std::size_t takenOfBurst_ = 0;

  enum class Step : std::uint8_t { none, join, update, index };
  Track activity_{*this, "step", Track::Kind::state, {"", "join", "update", "index"}};
  enum class Event : std::uint8_t { stratum, submit, delta };
  Track events_{*this,
                "events",
                Track::Kind::event,
                {"start stratum {}", "submit a task of plan {}", "new tuples: {}"}};
  Counter submitted_{*this,
                     {"tasks", "tasks", "Tasks that the evaluator submitted to the arbiter"}};
  Counter results_{*this,
                   {"results", "tuples",
                    "Results that the evaluator received from the joins, duplicates "
                    "included"}};
};

}  // namespace joinsim::leapfrog
