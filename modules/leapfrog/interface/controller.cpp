#include "modules/leapfrog/interface/controller.h"

#include <bit>
#include <string>
#include <utility>

namespace joinsim::leapfrog {

void Controller::Config::declare(Parameters& parameters) {
  parameters.add("register_cycles", access, kAnyLatency,
                 "Cycles that software's read or write of an accelerator register takes");
}

Controller::Controller(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                       const Blocks& blocks, bool ownsMemory)
    : Block(name),
      clock_(clock),
      config_(config),
      blocks_(blocks),
      ownsMemory_(ownsMemory),
      window_("window", clock) {
  defineRegisters();
  registers.register_b_transport(this, &Controller::transport);
  registers.register_transport_dbg(this, &Controller::debug);
  SC_THREAD(runJobs);
  SC_METHOD(driveInterrupt);
  sensitive << interruptsChanged_ << reset;
  SC_METHOD(onReset);
  sensitive << reset.pos();
  dont_initialize();
  SC_METHOD(armCycleLimit);
  sensitive << blocks.sequencer.evaluationStarted();
  dont_initialize();
  SC_METHOD(onCycleLimit);
  sensitive << cycleLimit_;
  dont_initialize();
}

void Controller::defineRegisters() {
  ResultRing& ring = blocks_.ring;
  bank_.addReadOnly(JOINSIM_REG_ID, [] { return JOINSIM_ID; });
  bank_.addReadOnly(JOINSIM_REG_VERSION, [] { return JOINSIM_INTERFACE_VERSION; });
  bank_.addReadOnly(JOINSIM_REG_PAGE_NODES,
                    [this] { return blocks_.sequencer.pageSize().nodes(); });
  bank_.addPlain(JOINSIM_REG_DESCRIPTOR, state_.job.descriptor);
  bank_.addPlain(JOINSIM_REG_MEMORY_BYTES, state_.job.memoryBytes);
  bank_.addCommand(JOINSIM_REG_CONTROL, [this](std::uint64_t bits) { control(bits); });
  bank_.addReadOnly(JOINSIM_REG_STATUS, [this] { return state_.status; });
  bank_.addReadOnly(JOINSIM_REG_ERROR_CAUSE, [this] { return state_.errorCause; });
  bank_.addReadOnly(JOINSIM_REG_ERROR_DETAIL, [this] { return state_.errorDetail; });
  bank_.addPlain(JOINSIM_REG_IRQ_ENABLE, state_.enabled);
  bank_.addReadOnly(JOINSIM_REG_IRQ_PENDING, [this] { return pendingInterrupts(); });
  bank_.addCommand(JOINSIM_REG_IRQ_CLEAR, [this](std::uint64_t bits) { state_.pending &= ~bits; });
  bank_.addPlain(JOINSIM_REG_RING_BASE, state_.job.ringBase);
  bank_.addPlain(JOINSIM_REG_RING_BYTES, state_.job.ringBytes);
  bank_.addReadOnly(JOINSIM_REG_RING_HEAD, [&ring] { return ring.head(); });
  bank_.addReadWrite(
      JOINSIM_REG_RING_TAIL, [&ring] { return ring.tail(); },
      [&ring](std::uint64_t tail) { ring.setTail(static_cast<std::uint32_t>(tail)); });
  for (const auto& [offset, field] : {std::pair(JOINSIM_REG_CYCLES, &Counts::cycles),
                                      {JOINSIM_REG_TOTAL_CYCLES, &Counts::totalCycles},
                                      {JOINSIM_REG_RESULTS, &Counts::results},
                                      {JOINSIM_REG_ITERATIONS, &Counts::iterations},
                                      {JOINSIM_REG_BYTES_READ, &Counts::bytesRead},
                                      {JOINSIM_REG_BYTES_WRITTEN, &Counts::bytesWritten}}) {
    bank_.addReadOnly(offset, [this, field = field] {
      return (state_.isRunning ? countsSince(atStart_) : state_.counts).*field;
    });
  }
}

void Controller::transport(Payload& payload, sc_core::sc_time& delay) {
  if (delay != sc_core::SC_ZERO_TIME) wait(std::exchange(delay, sc_core::SC_ZERO_TIME));
  clock_.catchUp();
  if (payload.get_address() >= JOINSIM_WINDOW && ownsMemory_) {
    window_.access(payload, payload.get_address() - JOINSIM_WINDOW, delay);
  } else if (reset.read() && payload.is_write()) {
    payload.set_response_status(tlm::TLM_OK_RESPONSE);
  } else {
    bank_.access(payload);
    interruptsChanged_.notify();
  }
  delay += clock_.durationOf(config_.access);
}

unsigned Controller::debug(Payload& payload) {
  const std::uint64_t address = payload.get_address();
  const std::span data(payload.get_data_ptr(), payload.get_data_length());
  if (address >= JOINSIM_WINDOW) {
    return window_.debug(payload.get_command(), address - JOINSIM_WINDOW, data);
  }
  if (payload.is_write()) interruptsChanged_.notify(sc_core::SC_ZERO_TIME);
  const unsigned bytes = bank_.debug(payload);
  const auto belowWindow = static_cast<unsigned>(JOINSIM_WINDOW - address);
  if (bytes <= belowWindow) return bytes;
  return belowWindow + window_.debug(payload.get_command(), 0, data.subspan(belowWindow));
}

void Controller::control(std::uint64_t bits) {
  if ((bits & JOINSIM_CONTROL_ABORT) != 0) {
    if (state_.isRunning) blocks_.fault.raise(JOINSIM_ERROR_ABORTED, 0, "aborted");
    if (std::exchange(state_.queued, std::nullopt)) finish(JOINSIM_ERROR_ABORTED, 0);
  } else if ((bits & JOINSIM_CONTROL_START) != 0 && state_.status != JOINSIM_STATUS_BUSY) {
    state_ = {.job = state_.job,
              .status = JOINSIM_STATUS_BUSY,
              .enabled = state_.enabled,
              .queued = state_.job};
    blocks_.ring.rewind();
    jobQueued_.notify();
  }
}

void Controller::runJobs() {
  const Fault& fault = blocks_.fault;
  while (true) {
    while (!state_.queued) wait(jobQueued_);
    clock_.catchUp();
    blocks_.fault.clear();
    restartBlocks(*get_parent_object());
    atStart_ = countsSince({});
    state_.isRunning = true;
    blocks_.sequencer.run(*std::exchange(state_.queued, std::nullopt));
    cycleLimit_.cancel();
    if (!std::exchange(state_.isRunning, false)) continue;  // a reset has cut it off

    state_.counts = countsSince(atStart_);
    finish(fault.cause(), fault.isRaised() ? fault.detail() : 0);
    if (fault.isRaised() && fault.cause() != JOINSIM_ERROR_ABORTED) {
      SC_REPORT_WARNING(
          kRunErrorReport,
          (std::string(get_parent_object()->name()) + ": " + fault.message()).c_str());
    }
  }
}

void Controller::finish(unsigned cause, std::uint64_t detail) {
  const bool failed = cause != JOINSIM_ERROR_NONE;
  state_.status = failed ? JOINSIM_STATUS_ERROR : JOINSIM_STATUS_DONE;
  state_.pending = failed ? JOINSIM_IRQ_ERROR : JOINSIM_IRQ_DONE;
  state_.errorCause = cause;
  state_.errorDetail = detail;
  interruptsChanged_.notify();
}

void Controller::onReset() {
  clock_.catchUp();
  if (state_.isRunning) blocks_.fault.raiseReset();
  state_ = {};
  blocks_.ring.rewind();
  interruptsChanged_.notify();
}

// The limit fires in the middle of the last cycle, when all of that cycle's work is done.
void Controller::armCycleLimit() {
  const Cycles left =
      clock_.cyclesIn(sc_core::sc_time::from_value(sc_core::sc_max_time().value() / 2)) -
      clock_.kernelCycle();
  if (!config_.maxCycles || *config_.maxCycles > left || !state_.isRunning) return;
  cycleLimit_.notify(clock_.durationOf(*config_.maxCycles) + clock_.period() / 2);
}

void Controller::onCycleLimit() {
  if (blocks_.sequencer.evaluatedAt()) return;
  clock_.catchUp();
  const std::uint64_t limit = config_.maxCycles->count();
  blocks_.fault.raise(JOINSIM_ERROR_CYCLE_LIMIT, limit,
                      "reached limits.max_cycles in cycle " + std::to_string(limit));
}

void Controller::onRingAdvance() {
  if (blocks_.ring.isHalfFull()) clock_.notify(interruptsChanged_);
}

std::uint64_t Controller::pendingInterrupts() const {
  return state_.pending | (blocks_.ring.isHalfFull() ? JOINSIM_IRQ_RING : 0);
}

void Controller::driveInterrupt() {
  const bool isRaised = (pendingInterrupts() & state_.enabled) != 0;
  interrupt.write(isRaised);
  const Cycles now = clock_.kernelCycle();
  statusTrack_.set(now, std::bit_width(state_.status));
  interruptTrack_.set(now, isRaised);
  resetTrack_.set(now, reset.read());
}

std::string Controller::waitingFor() const {
  if (pendingInterrupts() == 0 || interrupt.read()) return {};
  return "software, but IRQ_ENABLE masks its interrupt";
}

Controller::Counts Controller::countsSince(const Counts& start) const {
  const Sequencer& sequencer = blocks_.sequencer;
  const Cycles now = clock_.kernelCycle();
  const Cycles evaluating =
      sequencer.evaluatedAt().value_or(now) - sequencer.firstTaskAt().value_or(now);
  return {evaluating.count(),
          now.count() - start.totalCycles,
          blocks_.evaluator.resultCount() - start.results,
          sequencer.recursiveIterations(),
          blocks_.gate.bytesRead() - start.bytesRead,
          blocks_.gate.bytesWritten() - start.bytesWritten};
}

}  // namespace joinsim::leapfrog
