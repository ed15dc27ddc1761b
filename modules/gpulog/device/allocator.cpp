#include "modules/gpulog/device/allocator.h"

#include <limits>
#include <utility>

#include "modules/base/memory_full.h"

namespace joinsim::gpulog {

Buffer& Buffer::operator=(Buffer&& other) noexcept {
  if (owner_ != nullptr) owner_->release(*this);
  static_cast<Rows&>(*this) = std::exchange(static_cast<Rows&>(other), {.width = other.width});
  owner_ = std::exchange(other.owner_, nullptr);
  capacity_ = std::exchange(other.capacity_, 0);
  hasAddress_ = other.hasAddress_;
  isReserved_ = other.isReserved_;
  return *this;
}

Buffer::~Buffer() {
  if (owner_ != nullptr) owner_->release(*this);
}

std::uint64_t Buffer::alignedBytes() const {
  constexpr std::uint64_t kAlignment = 256;
  return (slice(0, capacity_).bytes() + kAlignment - 1) / kAlignment * kAlignment;
}

void Allocator::Config::declare(Parameters& parameters) {
  constexpr Range kUpToASecond{0, 1'000'000'000};
  parameters.add("pool_ns", poolNanoseconds, "ns", kUpToASecond,
                 "Time to allocate and free a buffer of device memory from the pool: one under 2 "
                 "MiB, or with ideal kernels any scratch buffer");
  parameters.add("driver_ns", driverNanoseconds, "ns", kUpToASecond,
                 "Time to allocate and free a buffer of device memory through the driver, whatever "
                 "its size");
  parameters.add("driver_ns_per_mb", driverNanosecondsPerMegabyte, "ns", kUpToASecond,
                 "Time that the driver adds to an allocation for each megabyte of the buffer");
  parameters.add("merge_ns_per_mb", regrownNanosecondsPerMegabyte, "ns", kUpToASecond,
                 "With published kernels, the driver's extra time for each megabyte of a buffer "
                 "into which new tuples and their relation are merged");
  parameters.add("merge_ns_per_mb_per_gb", regrownNanosecondsPerMegabyteAndGigabyte, "ns",
                 kUpToASecond,
                 "With published kernels, how much the driver's time for each megabyte of a merge "
                 "buffer (merge_ns_per_mb) rises with each gigabyte of that buffer");
}

Buffer Allocator::allocate(const Rows& shape, Source source) {
  Buffer buffer = bufferFor(shape);
  giveAddress(buffer);
  charge(buffer, source);
  if (config_.hasVirtualMemory && free_.top() > Rows::kHeapBytes) {
    throw MemoryFull(
        "the simulated pointers reach only 32 GiB of device memory; set timing to "
        "sampled");
  }
  if (shape.size >= std::numeric_limits<Value>::max()) {
    throw MemoryFull("an array needs " + std::to_string(shape.size) +
                     " rows, but a row number has only 32 bits");
  }
  return buffer;
}

Buffer Allocator::reserve(const Rows& shape, Source source) {
  Buffer buffer = bufferFor(shape);
  charge(buffer, source);
  return buffer;
}

Buffer Allocator::place(const Rows& shape) {
  Buffer buffer = bufferFor(shape);
  giveAddress(buffer);
  return buffer;
}

Buffer Allocator::bufferFor(const Rows& shape) {
  Buffer buffer;
  static_cast<Rows&>(buffer) = shape;
  buffer.capacity_ = shape.size;
  buffer.owner_ = this;
  return buffer;
}

void Allocator::giveAddress(Buffer& buffer) {
  buffer.hasAddress_ = buffer.size > 0;
  if (buffer.hasAddress_) buffer.address = free_.take(buffer.alignedBytes());
}

void Allocator::charge(Buffer& buffer, Source source) {
  if (buffer.size == 0) return;
  const std::uint64_t bytes = buffer.alignedBytes();
  buffer.isReserved_ = true;
  reserved_ += bytes;
  const std::uint64_t needed = config_.hasVirtualMemory ? reserved_ : free_.top();
  if (needed > bytes_) throw MemoryFull(needed, bytes_);
  peak_ = std::max(peak_, needed);
  ++(source == Source::pool ? fromPool_ : fromDriver_);
  if (source != Source::pool) driverBytes_ += bytes;
  const Cycles time = clock_.waitNanoseconds(nanosecondsFor(bytes, source));
  busyCycles_ += time;
  if (source == Source::regrown) mergeCycles_ += time;
}

std::uint64_t Allocator::nanosecondsFor(std::uint64_t bytes, Source source) const {
  if (source == Source::pool) return config_.poolNanoseconds;
  std::uint64_t perMegabyte = config_.driverNanosecondsPerMegabyte;
  if (source == Source::regrown) {
    perMegabyte += config_.regrownNanosecondsPerMegabyte +
                   bytes / 1'000'000 * config_.regrownNanosecondsPerMegabyteAndGigabyte / 1000;
  }
  return config_.driverNanoseconds + bytes / 1000 * perMegabyte / 1000;
}

void Allocator::release(const Buffer& buffer) {
  if (buffer.hasAddress_) free_.giveBack(buffer.address, buffer.alignedBytes());
  if (buffer.isReserved_) reserved_ -= buffer.alignedBytes();
}

}  // namespace joinsim::gpulog
