#pragma once

#include <cstdint>
#include <cstdlib>
#include <memory>
#include <vector>

#include "modules/base/block.h"
#include "modules/base/divisor.h"
#include "modules/base/parameters.h"
#include "modules/memory/replacement.h"
#include "tlm_sockets/annotated_port.h"
#include "tlm_sockets/clock/port_calendar.h"
#include "tlm_sockets/clock/timeline.h"

namespace joinsim::memory {

inline constexpr unsigned kCacheLineBytes = 64;

/// A set-associative cache of 64-byte lines, write-back by default.
///
/// Ports: `socket`, for any number of initiators; `memory()`. Debug transport sees and updates the
/// lines that it holds.
/// Timing: lines are interleaved across the banks, and each bank takes one access a cycle. A hit
/// takes `latency` cycles. A miss goes to memory after the same time and blocks no other access. A
/// later access to the missing line ends when the line arrives.
class Cache : public Block, public AnnotatingTarget {
 public:
  struct Config {
    std::uint64_t bytes = 32 << 10;
    unsigned ways = 8;
    unsigned banks = 1;
    Cycles latency{4};
    /// Whether a write that misses reads its line first, as a processor's store does.
    bool fetchesOnWrite = false;
    /// Whether each write goes on to memory, and only updates a line that is here already.
    bool writesThrough = false;
    /// How bank conflicts are simulated. If set, each bank is a first-come, first-served queue,
    /// which is quick to simulate for long queues. Otherwise it has a PortCalendar, which is
    /// quicker for short ones.
    bool servesInOrder = false;
    Replacement replacement = {};

    void declare(Parameters& parameters);
  };

  SharedTargetSocket socket{"socket"};

  Cache(const sc_core::sc_module_name& name, Clock& clock, const Config& config);

  InitiatorSocket& memory() { return memory_.socket; }

  unsigned transport_dbg(Payload& payload) override;

  /// Writes back the dirty lines of a range, from cycle `at` on. Returns the cycle in which the
  /// last write ends.
  Cycles clean(std::uint64_t address, std::uint64_t bytes, Cycles at);

  /// Requests all missing lines of a range in cycle `at`. Returns the cycle in which the last
  /// arrives.
  Cycles preload(std::uint64_t address, std::uint64_t bytes, Cycles at);

  /// Empties the cache. Dirty lines are lost, so clean() them first.
  void restart() override;

 private:
  /// One way of a set. All zero while it is empty.
  struct Way {
    std::uint64_t lineAfter = 0;  ///< the line's number, plus one
    std::uint64_t lastUse : 47 = 0;
    std::uint64_t hits : 16 = 0;
    bool isDirty : 1 = false;
    Cycles filledAt;
  };

  Cycles access(Payload& payload, Cycles at) override;
  Way* setOf(std::uint64_t line) { return &ways_[line % sets_ * config_.ways]; }
  Cycles bookBank(std::uint64_t line, Cycles at);
  Way* find(std::uint64_t line);
  Cycles writeThrough(Payload& payload, Cycles at);
  Cycles writeBack(Way& way, Cycles at);
  Way& victimIn(Way* set);
  Way& replace(std::uint64_t line, bool fetches, Cycles at);
  std::span<unsigned char> dataOf(const Way& way);

  const Config config_;
  const Divisor sets_;
  const Divisor bankCount_;
  AnnotatedPort memory_;
  // From calloc, so that a large cache takes real memory only for the lines that a run touches.
  std::unique_ptr<Way[], void (*)(void*)> ways_;
  std::unique_ptr<unsigned char[], void (*)(void*)> data_;
  PortCalendar banks_;
  std::vector<SerialResource> bankQueues_;
  VictimChooser victims_;
  std::uint64_t uses_ = 0;
  Track underWay_{*this, "accesses_under_way"};
  Track missesUnderWay_{*this, "misses_under_way"};
  Counter accesses_{*this,
                    {"accesses", "lines",
                     "Lines read or written in the cache. Each occupies a bank for one cycle"},
                    [this] { return uses_; }};
  Counter bytes_{*this, {"bytes", "bytes", "Bytes read or written in the cache"}};
  Counter misses_{
      *this, {"misses", "lines", "Lines that an access or a preload did not find in the cache"}};
  Counter writeBacks_{*this,
                      {"write_backs", "lines", "Dirty lines that the cache wrote back to memory"}};
};

}  // namespace joinsim::memory
