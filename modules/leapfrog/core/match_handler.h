#pragma once

#include <cstdint>
#include <string>

#include "modules/base/block.h"
#include "modules/leapfrog/core/scheduler.h"
#include "modules/leapfrog/core/write_port.h"
#include "tlm_sockets/clock/round_robin.h"

namespace joinsim::leapfrog {

/// Decides whether to spill a child task: to send it to the arbiter, because another unit may run
/// it better.
class SpillRule : public virtual sc_core::sc_interface {
 public:
  virtual bool maySpill() const { return true; }
  virtual bool shouldSpill(const Task& child) const = 0;
};

/// Acts on the responses of a core's joins (thesis 4.2.4). A match of the last variable becomes a
/// result, any other match becomes a child task for the next variable, and the end of a join pops
/// the PE's stack. The thesis does not say that PEs share a handler; that is inferred from how its
/// PEs scale.
///
/// Ports: those of the core's queues; `spillRule` chooses between the children and the spills.
/// Timing: one response at a time, PEs in round-robin order. The handler asks the spill rule in the
/// second-last cycle of a step, and requests the queue's write port from the last cycle on. It then
/// holds the port for one cycle per beat. A PE that streams or counts its results needs the handler
/// only when its buffer is full or its join has ended.
class MatchHandler : public Block {
 public:
  enum class FullSpillQueue : std::uint8_t { keep, wait };

  enum class LastVariable : std::uint8_t { stall, stream };

  struct Config {
    Cycles result{18};
    Cycles child{8};
    Cycles end{2};
    FullSpillQueue onFullSpillQueue = FullSpillQueue::keep;
    LastVariable lastVariable = LastVariable::stall;
    unsigned resultBuffer = 16;
    Cycles emit{1};
    bool counts = false;
    unsigned beatResults = 1;  ///< results that leave a PE's buffer in one beat
    unsigned fastBurst = 64;   ///< how many results fast timing may send at once

    void declare(Parameters& parameters);
  };

  /// What the handlers of a core share.
  struct Shared {
    Shared(Clock& clock, const Config& config, unsigned handlers, Scheduler& itsScheduler)
        : scheduler(itsScheduler),
          results("result_port", clock, handlers),
          children("child_port", clock, handlers),
          spills("spill_port", clock, handlers, config.onFullSpillQueue == FullSpillQueue::keep) {}

    Scheduler& scheduler;
    WritePort<ResultBurst> results;
    WritePort<ChildTask> children;
    WritePort<Task> spills;
  };

  /// The PEs that one handler serves.
  struct Share {
    unsigned handler = 0;
    unsigned firstPe = 0;  ///< as the scheduler numbers them
    PePool pes;
  };

  static constexpr unsigned kMostCounted = 255;

  sc_core::sc_port<SpillRule> spillRule{"spill_rule"};

  MatchHandler(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
               const Share& share, Shared& shared);

  /// While draining, the handler treats every response as the end of its join.
  void setDraining(bool draining);

  void restart() override { responses_.restart(); }
  std::string waitingFor() const override;

 private:
  static constexpr Cycles kLead{64};  ///< how far workAhead() may lead the clock

  enum class Step : std::uint8_t { none, emitResult, queueChild, spillChild, unwind, routeChild };

  [[gnu::noinline]] void onResponse(unsigned pe, Cycles at);
  std::size_t bufferOf(const ProcessingElement& pe) const;
  std::size_t burstSizeOf(const ProcessingElement& pe) const {
    return bufferOf(pe) > 0 ? bufferOf(pe) : gathered_;
  }
  void handle();
  void begin(unsigned pe);
  bool route();
  bool sendsResults() const;
  template <class T>
  void writeThrough(WritePort<T>& port, bool mayGoAhead);
  Cycles takeTurn();
  Cycles finish(Cycles turn);
  void workAhead(Cycles freeAt);
  Cycles resume(unsigned pe, Cycles at);
  bool canGather(const ProcessingElement& pe) const;
  Cycles gather(ProcessingElement& pe, Cycles at);

  Clock& clock_;
  Process handle_;
  const Config config_;
  const std::size_t gathered_;  ///< results that fast timing gathers into one burst; else 1
  const PePool pes_;
  const unsigned firstPe_;
  const unsigned index_;
  Shared& shared_;
  RoundRobin responses_;
  Step step_ = Step::none;
  unsigned served_ = 0;
  Cycles servedSince_;
  Cycles lastCycle_;  ///< of the step, unless it has to wait for a queue
  bool awaitsTurn_ = false;
  Task child_;
  bool isDraining_ = false;
  bool isWorkingAhead_ = false;
  Cycles respondedAt_;  ///< while working ahead

  Track activity_{*this, "step", Track::Kind::state, {"", "result", "child", "spill", "end"}};
  Counter emitted_{
      *this, {"results", "tuples", "Results produced by the PEs that this match handler serves"}};
  Counter kept_{*this,
                {"children", "tasks", "Child tasks that the match handler kept in its own unit"}};
  Counter spilled_{*this,
                   {"spills", "tasks",
                    "Child tasks that the match handler spilled: sent to the arbiter, to "
                    "be routed to a unit"}};
  Counter refused_{*this,
                   {"spills_refused", "tasks",
                    "Child tasks kept in the unit only because its spill queue to the arbiter "
                    "was full"}};
  Counter blockedCycles_{
      *this,
      {"blocked_cycles", "cycles",
       "Cycles that the match handler waited for room in a queue, or for the queue's "
       "write port"}};
  Counter busyCycles_{*this,
                      {"busy_cycles", "cycles",
                       "Cycles that the match handler spent on matches and ends of joins"}};
};

}  // namespace joinsim::leapfrog
