#pragma once

#include <cstdint>
#include <optional>

#include <tlm_utils/simple_target_socket.h>

#include "modules/base/register_bank.h"
#include "modules/leapfrog/interface/sequencer.h"
#include "modules/leapfrog/interface/window.h"

namespace joinsim::leapfrog {

/// The sc_report type under which a run's error is reported, as a warning.
inline constexpr const char* kRunErrorReport = "joinsim/run";

/// The accelerator's interface to software: the registers of joinsim/registers.h, the interrupt and
/// the reset.
///
/// Ports: `registers`; `window()` towards global memory; `interrupt` and `reset`, both active high.
/// Timing: an access takes effect at its own time, and then takes the access cycles. A reset clears
/// the registers at once. A run that a reset interrupts drains without showing in the registers,
/// and the next run starts after that. Each run restarts all blocks, so that its cycles do not
/// depend on the runs before it.
class Controller : public Block {
 public:
  struct Config {
    Cycles access{1};
    std::optional<Cycles> maxCycles;  ///< of a run, from its first task

    void declare(Parameters& parameters);
  };

  /// The blocks that the registers show and drive.
  struct Blocks {
    Sequencer& sequencer;
    const Evaluator& evaluator;
    ResultRing& ring;
    const MemoryGate& gate;
    Fault& fault;
  };

  tlm_utils::simple_target_socket<Controller, kBusBits> registers{"registers"};
  sc_core::sc_out<bool> interrupt{"interrupt"};
  sc_core::sc_in<bool> reset{"reset"};

  /// Without `ownsMemory`, the window to global memory takes debug transport only.
  Controller(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
             const Blocks& blocks, bool ownsMemory);

  InitiatorSocket& window() { return window_.memory(); }
  void onRingAdvance();
  std::string waitingFor() const override;

 private:
  struct Counts {
    std::uint64_t cycles = 0;
    std::uint64_t totalCycles = 0;
    std::uint64_t results = 0;
    std::uint64_t iterations = 0;
    std::uint64_t bytesRead = 0;
    std::uint64_t bytesWritten = 0;
  };

  /// All that a reset clears.
  struct State {
    Job job;
    std::uint64_t status = 0;
    std::uint64_t errorCause = JOINSIM_ERROR_NONE;
    std::uint64_t errorDetail = 0;
    std::uint64_t enabled = 0;
    std::uint64_t pending = 0;
    std::optional<Job> queued;  ///< started, but not yet running
    bool isRunning = false;
    Counts counts{};  ///< of the run that has ended
  };

  SC_HAS_PROCESS(Controller);
  void defineRegisters();
  void transport(Payload& payload, sc_core::sc_time& delay);
  unsigned debug(Payload& payload);
  void control(std::uint64_t bits);
  void runJobs();
  void finish(unsigned cause, std::uint64_t detail);
  void onReset();
  void armCycleLimit();
  void onCycleLimit();
  std::uint64_t pendingInterrupts() const;
  void driveInterrupt();
  Counts countsSince(const Counts& start) const;

  Clock& clock_;
  const Config config_;
  const Blocks blocks_;
  const bool ownsMemory_;
  Window window_;
  RegisterBank bank_;

  State state_;
  Counts atStart_{};
  sc_core::sc_event jobQueued_;
  sc_core::sc_event cycleLimit_;
  sc_core::sc_event interruptsChanged_;

  Track statusTrack_{*this, "status", Track::Kind::state, {"idle", "busy", "done", "error"}};
  Track interruptTrack_{*this, "interrupt"};
  Track resetTrack_{*this, "reset"};
};

}  // namespace joinsim::leapfrog
