#pragma once

#include <cstdint>
#include <utility>

#include "modules/base/block.h"
#include "modules/base/parameters.h"
#include "modules/gpulog/device/lanes.h"
#include "modules/memory/free_list.h"
#include "tlm_sockets/clock/clock.h"

namespace joinsim::gpulog {

class Allocator;

/// An allocation of rows in device memory, which its destructor frees.
class Buffer : public Rows {
 public:
  Buffer() = default;
  Buffer(Buffer&& other) noexcept { *this = std::move(other); }
  Buffer& operator=(Buffer&& other) noexcept;
  ~Buffer();

  /// The rows that it has room for.
  std::uint64_t capacity() const { return capacity_; }

 private:
  friend class Allocator;

  std::uint64_t alignedBytes() const;

  Allocator* owner_ = nullptr;
  std::uint64_t capacity_ = 0;
  bool hasAddress_ = false;
  bool isReserved_ = false;
};

/// The page size of the device's virtual memory.
inline constexpr std::uint64_t kPageBytes = 2 << 20;

/// Allocates device memory for the host's thread, and makes that thread wait for the time it takes.
///
/// Timing: a buffer from the pool has a small, fixed cost. One from the driver has a cost that
/// grows with its size. Each cost covers freeing the buffer too.
class Allocator : public Block {
 public:
  enum class Source : std::uint8_t {
    pool,
    driver,
    /// The driver, for a buffer that replaces a slightly smaller one again and again. The real
    /// driver takes much longer for those.
    regrown,
  };

  struct Config {
    std::uint64_t poolNanoseconds = 1000;
    // A linear fit to the paper's Table 6.
    std::uint64_t driverNanoseconds = 300'000;
    std::uint64_t driverNanosecondsPerMegabyte = 2000;
    // Fitted to the authors' logs of an A100.
    std::uint64_t regrownNanosecondsPerMegabyte = 3500;
    std::uint64_t regrownNanosecondsPerMegabyteAndGigabyte = 2200;
    /// Whether a hole between two buffers takes no memory.
    bool hasVirtualMemory = false;

    void declare(Parameters& parameters);
  };

  Allocator(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
            std::uint64_t bytes)
      : Block(name), clock_(clock), config_(config), bytes_(bytes) {}

  /// A buffer with the size, the width and the values of `shape`. Throws MemoryFull.
  Buffer allocate(const Rows& shape, Source source);

  // For sampled timing, the two halves of allocate():
  /// Charges the time and the memory, but gives the buffer no address.
  Buffer reserve(const Rows& shape, Source source);
  /// Gives the buffer an address, but charges neither time nor memory.
  Buffer place(const Rows& shape);

  std::uint64_t freeBytes() const { return bytes_ - reserved_; }

 private:
  friend class Buffer;

  Buffer bufferFor(const Rows& shape);
  void giveAddress(Buffer& buffer);
  void charge(Buffer& buffer, Source source);
  std::uint64_t nanosecondsFor(std::uint64_t bytes, Source source) const;
  void release(const Buffer& buffer);

  Clock& clock_;
  const Config config_;
  const std::uint64_t bytes_;
  memory::FreeList free_;
  std::uint64_t reserved_ = 0;
  std::uint64_t peak_ = 0;

  Counter fromPool_{*this,
                    {"pool_allocations", "buffers",
                     "Buffers of device memory that were allocated from the pool, without "
                     "the driver"}};
  Counter fromDriver_{*this,
                      {"driver_allocations", "buffers",
                       "Buffers of device memory that were allocated through the driver"}};
  Counter driverBytes_{*this,
                       {"driver_bytes", "bytes",
                        "Total size of the buffers that were allocated through the driver"}};
  Counter busyCycles_{
      *this,
      {"busy_cycles", "cycles", "Cycles that the host spent allocating and freeing device memory"}};
  Counter mergeCycles_{*this,
                       {"merge_cycles", "cycles",
                        "With published kernels, the cycles that the driver took to allocate "
                        "buffers for merging new tuples into a relation"}};
  Counter peakBytes_{*this,
                     {"peak_bytes", "bytes", "The smallest device memory that holds this run"},
                     [this] { return peak_; }};
};

}  // namespace joinsim::gpulog
