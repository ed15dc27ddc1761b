#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "modules/leapfrog/evaluator/evaluator.h"

namespace joinsim::leapfrog {

/// Writes the results of streamed relations, as whole records, to a circular buffer in memory that
/// software reads.
///
/// Ports: `memory()`.
/// Timing: results fill one on-chip buffer while the other is written to the ring. A write waits
/// until the ring has room for the whole buffer, and then sends `linesAtOnce` lines a cycle. The
/// joins wait when both buffers are full.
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

  /// Sets the ring's place before a run. Halts the run if the ring is not valid, or too small for
  /// records of `recordWords` words.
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

  Counter bytesWritten_{*this,
                        {"bytes", "bytes",
                         "Bytes of results written to the result ring, the circular "
                         "buffer that software reads"}};
};

}  // namespace joinsim::leapfrog
