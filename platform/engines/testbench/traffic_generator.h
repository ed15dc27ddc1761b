#pragma once

#include <cstdint>
#include <optional>
#include <queue>
#include <vector>

#include <boost/random/mersenne_twister.hpp>

#include "modules/base/block.h"
#include "platform/scenario/section.h"
#include "tlm_sockets/sockets.h"

namespace joinsim::testbench {

/// Generates background traffic, which stands for the other users of a DRAM.
///
/// Timing: bursts fall due at an even rate. A burst waits while `inFlight` others are outstanding,
/// and late bursts then follow as fast as they can.
class TrafficGenerator : public Block {
 public:
  struct Traffic {
    enum class Pattern : std::uint8_t { sequential, random };

    std::uint64_t megabytesPerSecond = 0;
    std::uint64_t burstBytes = 64;
    std::uint64_t writePercent = 0;
    std::uint64_t inFlight = 16;
    std::uint64_t seed = 1;
    Pattern pattern = Pattern::sequential;

    /// Reads a `traffic` step. The result is empty for `off`.
    static std::optional<Traffic> read(const Section& section);
  };

  /// The traffic goes to the `bytes` from address `base` on.
  TrafficGenerator(const sc_core::sc_module_name& name, Clock& clock, std::uint64_t base,
                   std::uint64_t bytes);

  InitiatorSocket& memory() { return memory_.socket; }

  /// Starts this traffic now, in place of any earlier traffic.
  void set(const std::optional<Traffic>& traffic);
  /// Of the bytes that have fallen due, the share that was sent.
  double servedShare() const;

 private:
  SC_HAS_PROCESS(TrafficGenerator);
  void generate();
  void send(const Traffic& traffic);
  double dueBytes() const;

  Clock& clock_;
  const std::uint64_t base_;
  const std::uint64_t regionBytes_;
  InitiatorPort memory_;

  std::optional<Traffic> traffic_;
  sc_core::sc_event changed_;
  boost::random::mt19937 random_;
  Cycles since_;
  std::uint64_t burstsSince_ = 0;
  double dueEarlier_ = 0;  ///< bytes
  std::priority_queue<Cycles, std::vector<Cycles>, std::greater<>> ends_;
  std::vector<std::byte> data_;

  Counter bursts_{*this, {"bursts", "bursts", "Bursts of background traffic sent to the DRAM"}};
  Counter bytes_{*this, {"bytes", "bytes", "Bytes that the background traffic read and wrote"}};
  Counter latency_{*this,
                   {"latency_cycles", "cycles",
                    "Cycles from sending a burst of background traffic to its end, summed "
                    "over all bursts"}};
};

}  // namespace joinsim::testbench
