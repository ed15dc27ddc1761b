#include "modules/memory/write_buffer.h"

#include <utility>

namespace joinsim::memory {

void WriteBuffer::Config::declare(Parameters& parameters) {
  parameters.add("lines", lines, "lines", {1, 4096},
                 "Slots of the write buffer: 64-byte lines of results that may be in flight to "
                 "memory at once");
}

WriteBuffer::WriteBuffer(const sc_core::sc_module_name& name, Clock& clock, const Config& config)
    : Block(name), memory_("memory", clock), writtenAt_(config.lines) {}

void WriteBuffer::setRegion(ResultRegion region) {
  region_ = std::move(region);
  offset_ = announced_ = 0;
}

void WriteBuffer::writeLine(Cycles at) {
  constexpr std::uint64_t kAnnouncedBytes = 1 << 14;
  ++lines_;
  words_ += filled_;
  writtenAt_[slot_] = memory_.write(region_.base + offset_, std::span(line_).first(filled_), at);
  slot_ = (slot_ + 1) % writtenAt_.size();
  offset_ += std::exchange(filled_, 0) * sizeof(Value);
  if (offset_ - announced_ >= kAnnouncedBytes || offset_ == region_.bytes) announce();
}

void WriteBuffer::announce() {
  region_.onWritten(region_.base + announced_, (offset_ - announced_) / sizeof(Value));
  announced_ = offset_ %= region_.bytes;
}

Cycles WriteBuffer::flush(Cycles at) {
  if (filled_ > 0) writeLine(std::max(at, roomAt()));
  announce();
  offset_ = announced_ = 0;
  return std::max(at, std::ranges::max(writtenAt_));
}

}  // namespace joinsim::memory
