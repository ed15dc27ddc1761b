#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "modules/leapfrog/evaluator/evaluator.h"

namespace joinsim::leapfrog {

/// Writes streamed results to a ring in memory, as whole records.
///
/// Ports: `memory()`.
/// Timing: results fill one buffer while the other is written. That waits until the ring has room
/// for all of it, and the joins wait when both are full. A write sends `linesAtOnce` lines a cycle.
class ResultRing : public Block, public ResultSink {
 public:
  struct Config {
    unsigned bufferBytes = 4096;

    void declare(Parameters& parameters);
  };

  /// `onAdvance` is called when the head has moved.
  ResultRing(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
             unsigned linesAtOnce, Fault& fault, std::function<void()> onAdvance);

  InitiatorSocket& memory() { return memory_.socket; }

  /// Before a run. Halts it if the ring is not valid, or too small for records of `recordWords`.
  void place(std::uint64_t base, std::uint64_t bytes, std::size_t recordWords);
  /// For an SC_THREAD, after a run: returns when all has been written, or dropped after a Fault.
  void flush();

  // Bytes since the last rewind, modulo 2^32.
  std::uint32_t head() const { return head_; }
  std::uint32_t tail() const { return tail_; }
  void setTail(std::uint32_t tail);
  void rewind() { head_ = tail_ = 0; }
  bool isHalfFull() const { return bytes_ > 0 && head_ - tail_ >= bytes_ / 2; }

  std::size_t take(unsigned relation, const ResultBurst& burst, std::size_t first,
                   std::span<const unsigned> levels, Process& intake) override;
  std::string waitingFor() const override;

 private:
  struct Buffer {
    std::vector<Key> words;
    std::size_t filled = 0;
  };

  void swapBuffers();
  void write();
  void finishBuffer();

  Clock& clock_;
  const Config config_;
  const unsigned linesAtOnce_;
  Fault& fault_;
  const std::function<void()> onAdvance_;
  Process write_;
  InitiatorPort memory_;
  ReusedPayload payload_;

  std::uint64_t base_ = 0;
  std::uint32_t bytes_ = 0;
  std::uint32_t head_ = 0;
  std::uint32_t tail_ = 0;

  Buffer filling_;
  Buffer writing_;
  std::size_t sentWords_ = 0;
  Cycles lastLineSentAt_;
  Cycles writtenAt_;
  Process* blockedIntake_ = nullptr;
  bool isFlushing_ = false;
  sc_core::sc_event bufferWritten_;

  Counter bytesWritten_{*this, {"bytes", "bytes", "Bytes of records written"}};
};

}  // namespace joinsim::leapfrog
