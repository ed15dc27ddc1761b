#include "modules/leapfrog/interface/result_ring.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace joinsim::leapfrog {

void ResultRing::Config::declare(Parameters& parameters) {
  parameters.add("buffer_bytes", bufferBytes, "bytes", {8, 1 << 20, true},
                 "Size of each of the two on-chip buffers that collect results before they are "
                 "written to the result ring, the circular buffer that software reads");
}

ResultRing::ResultRing(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                       unsigned linesAtOnce, Fault& fault, std::function<void()> onAdvance)
    : Block(name),
      clock_(clock),
      config_(config),
      linesAtOnce_(linesAtOnce),
      fault_(fault),
      onAdvance_(std::move(onAdvance)),
      write_(clock, Phase::request, [this] { write(); }),
      memory_("memory", clock,
              {[this](Cycles at) { write_.wakeAt(writtenAt_ = std::max(at, lastLineSentAt_)); }}) {
  fault.onChange([this] { write_.wake(); });
}

// A buffer is at most half the ring. So if the ring has no room for a buffer, it is at least half
// full, and its interrupt is pending.
void ResultRing::place(std::uint64_t base, std::uint64_t bytes, std::size_t recordWords) {
  const bool isValid = std::has_single_bit(bytes) && bytes <= 1 << 30 && base % sizeof(Key) == 0 &&
                       2 * recordWords * sizeof(Key) <= bytes;
  if (bytes > 0 && !isValid) {
    fault_.halt(JOINSIM_ERROR_RING, 0,
                "RING_BASE must be a multiple of 4, and RING_BYTES a power of two up to 2^30 that "
                "holds at least two result records");
  }
  base_ = base;
  bytes_ = static_cast<std::uint32_t>(bytes);
  const std::size_t words =
      std::max(std::min(config_.bufferBytes, bytes_ / 2) / sizeof(Key), recordWords);
  filling_ = writing_ = {std::vector<Key>(words), 0};
}

void ResultRing::setTail(std::uint32_t tail) {
  tail_ = tail;
  write_.wake();
}

std::size_t ResultRing::take(unsigned relation, const ResultBurst& burst, std::size_t first,
                             std::span<const unsigned> levels, Process& intake) {
  if (bytes_ == 0) return burst.lastValues.size();
  const std::size_t recordWords = 1 + levels.size();
  while (first < burst.lastValues.size()) {
    std::size_t count = burst.lastValues.size() - first;
    const std::size_t room = filling_.words.size() - filling_.filled;
    if (count * recordWords > room) count = room / recordWords;
    Key* records = filling_.words.data() + filling_.filled;
    if (count > 0) {
      for (std::size_t record = 0; record < count; ++record) {
        records[record * recordWords] = relation;
      }
      burst.copyRows(first, count, levels, records + 1, recordWords);
      filling_.filled += count * recordWords;
      first += count;
    } else if (writing_.filled == 0) {
      swapBuffers();
    } else {
      blockedIntake_ = &intake;
      break;
    }
  }
  return first;
}

void ResultRing::swapBuffers() {
  std::swap(filling_, writing_);
  write_.wake();
}

void ResultRing::flush() {
  isFlushing_ = true;
  while (filling_.filled + writing_.filled > 0) {
    clock_.catchUp();
    if (writing_.filled == 0) swapBuffers();
    wait(bufferWritten_);
  }
  isFlushing_ = false;
}

// A buffer takes two writes if it wraps round the end of the ring.
void ResultRing::write() {
  if (writing_.filled == 0 || writtenAt_ == Cycles::never() || !write_.reached(writtenAt_)) return;
  if (head_ - tail_ > bytes_) {
    fault_.raise(JOINSIM_ERROR_RING, tail_, "RING_TAIL does not lie within the ring");
  }
  if (sentWords_ == writing_.filled || fault_.isRaised()) return finishBuffer();
  if (writing_.filled * sizeof(Key) > bytes_ - (head_ - tail_)) return;

  const std::size_t offset = (head_ + sentWords_ * sizeof(Key)) % bytes_;
  const auto piece = std::span(writing_.words)
                         .subspan(sentWords_, std::min(writing_.filled - sentWords_,
                                                       (bytes_ - offset) / sizeof(Key)));
  sentWords_ += piece.size();
  bytesWritten_ += piece.size_bytes();
  const std::uint64_t lines = linesSpanned(base_ + offset, piece.size_bytes());
  lastLineSentAt_ = clock_.now() + Cycles((lines + linesAtOnce_ - 1) / linesAtOnce_);
  writtenAt_ = Cycles::never();
  memory_.send(payload_.prepare(tlm::TLM_WRITE_COMMAND, base_ + offset, piece), clock_.now());
}

void ResultRing::finishBuffer() {
  if (!fault_.isRaised()) {
    head_ += static_cast<std::uint32_t>(writing_.filled * sizeof(Key));
    onAdvance_();
  }
  writing_.filled = sentWords_ = 0;
  if (blockedIntake_ != nullptr) std::exchange(blockedIntake_, nullptr)->wake();
  if (isFlushing_) clock_.notify(bufferWritten_);
}

std::string ResultRing::waitingFor() const {
  return writing_.filled > 0 && sentWords_ == 0 ? "software to take results from the ring" : "";
}

}  // namespace joinsim::leapfrog
