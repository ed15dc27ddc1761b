#pragma once

#include <memory>
#include <span>
#include <vector>

#include "modules/leapfrog/join_accelerator.h"
#include "modules/leapfrog/rtl/built_rtl.h"
#include "modules/leapfrog/rtl/rtl_parameters.h"

namespace joinsim::leapfrog {

/// The first Verilated accelerator in this build that can stand for `wanted`. Empty if there is
/// none.
std::optional<BuiltAccelerator> builtAcceleratorFor(const RtlParameters& wanted);

/// Runs the Verilated join_accelerator.sv as the JoinAccelerator, by driving its pins.
///
/// Ports: those of JoinPorts. With a PageMem in the RTL, `memory()` takes only debug transport.
/// Timing: the RTL's. Its clock stops while it is idle or can never move again, so that a finished
/// or deadlocked simulation still runs out of events. A reset, an invalidation and a write to its
/// PageMem are clocked in no simulated time, since the surrounding blocks have already accounted
/// for them.
class RtlAccelerator final : public JoinPorts, public JoinAccelerator {
 public:
  /// This build must have RTL for the configuration.
  explicit RtlAccelerator(const Setup& setup);

  JoinPorts& ports() override { return *this; }
  InitiatorSocket& memory(unsigned stream) override { return streams_[stream]->port.socket; }
  void invalidate(PageRange pages) override;
  void setDraining(bool draining) override;
  std::vector<PeTimes> times() const override;

  void restart() override;
  std::string waitingFor() const override;

 private:
  /// Turns the page reads of one stream into transactions, and feeds it the lines as they come.
  struct Stream {
    Stream(const char* name, Process& tick, PageSize pageSize);

    bool isBusy() const { return fed < beats.at.size() || readAt == Cycles::never(); }

    InitiatorPort port;
    ReusedPayload payload;
    Beats& beats = payload.attach<Beats>();
    std::vector<TrieNode> page;
    std::size_t fed = 0;
    Cycles readAt;
  };

  /// The streams behind one memory port of the RTL, which take its reads in turn.
  struct MemoryPort {
    std::span<const std::unique_ptr<Stream>> streams;
    std::size_t asked = 0;
    std::size_t fed = 0;  ///< whole pages
  };

  RtlAccelerator(const sc_core::sc_module_name& name, const Setup& setup,
                 const BuiltAccelerator& built);

  void end_of_elaboration() override;
  bool isQuiet(Process& watcher) override;
  void evaluate();
  void clockEdge();
  void wakeUp();
  void tick();
  void drain();
  void offerTask();
  void takeResults();
  void streamPages();
  void askFor(PageTag page, Stream& stream);
  void feed(unsigned port);
  void loadPageMem();

  Clock& clock_;
  const RtlParameters built_;
  const PageSize pageSize_;
  const std::function<std::uint64_t()> nodesInUse_;
  const AcceleratorPins pins_;
  Process tick_;
  TimedFifo<Task>* tasks_ = nullptr;
  TimedFifo<ResultBurst>* results_ = nullptr;
  std::vector<std::unique_ptr<Stream>> streams_;
  std::vector<MemoryPort> memoryPorts_;

  bool hasRun_ = true;  ///< since its last reset
  bool isDraining_ = false;
  Cycles nextCycle_;
  Cycles idleFrom_;
  Cycles movedAt_;
  const Cycles longestPause_;
  IdleWatcher idleWatcher_;

  std::vector<std::size_t> variablesOf_;  ///< by rule
  int reservedBursts_ = 0;
  std::vector<Key> lastValues_;
  std::vector<TrieNode> loaded_;  ///< what its PageMem holds
  std::vector<PeTimes> times_;

  Counter clocked_{*this, {"clocked_cycles", "cycles", "Cycles in which the RTL had work"}};
  Counter busy_{
      *this,
      {"hosted_busy_cycles", "cycles", "Busy PEs of the RTL accelerator, summed over all cycles"}};
  Counter streamed_{
      *this, {"pages_streamed", "pages", "Pages that the RTL accelerator read from global memory"}};
};

}  // namespace joinsim::leapfrog
