#pragma once

#include "modules/base/block.h"
#include "modules/base/parameters.h"
#include "tlm_sockets/annotated_port.h"

namespace joinsim::gpulog {

/// A streaming multiprocessor (SM), modelled as what its warps share: the schedulers, and the path
/// to the L2.
///
/// Ports: `memory()`.
/// Timing: each scheduler issues an instruction a cycle, however few of its lanes are active. The
/// path carries a line a cycle. Both serve the warps in the order in which they woke.
class Multiprocessor : public Block {
 public:
  struct Config {
    unsigned warps = 64;
    unsigned schedulers = 4;
    Cycles instruction{4};
    Cycles translation{25};  ///< fitted to the authors' logs of an A100

    void declare(Parameters& parameters);
  };

  Multiprocessor(const sc_core::sc_module_name& name, Clock& clock, const Config& config)
      : Block(name), clock_(clock), config_(config), memory_("memory", clock) {}

  InitiatorSocket& memory() { return memory_.socket; }

  /// Issues `instructions`, divided among `warps`, from cycle `at` on. Returns the cycle in which
  /// the last one ends.
  Cycles issue(std::uint64_t instructions, std::uint64_t activeLanes, unsigned warps, Cycles at) {
    instructions_ += instructions;
    activeLanes_ += activeLanes;
    freeSlot_ = std::max(freeSlot_, clock_.now().count() * config_.schedulers) + instructions;
    return std::max(at + config_.instruction * ((instructions + warps - 1) / warps),
                    Cycles(freeSlot_ / config_.schedulers));
  }
  /// The issue slots that translating these pages takes: those of all schedulers, which share a
  /// TLB.
  std::uint64_t translate(std::size_t pages) {
    const std::uint64_t cycles = pages * config_.translation.count();
    translationCycles_ += cycles;
    return cycles * config_.schedulers;
  }
  // Each returns the cycle in which the access ends.
  Cycles read(std::uint64_t address, std::span<std::uint32_t> into, Cycles at) {
    return carry(address, into.size_bytes(), at, memory_.read(address, into, clock_.now()));
  }
  Cycles write(std::uint64_t address, std::span<std::uint32_t> words, Cycles at) {
    return carry(address, words.size_bytes(), at, memory_.write(address, words, clock_.now()));
  }

  void countAtomics(std::uint64_t lanes) { atomics_ += lanes; }
  void countWarps(int change, Cycles at) { resident_.set(at, warps_ += change); }

 private:
  Cycles carry(std::uint64_t address, std::size_t bytes, Cycles at, Cycles answeredAt);

  Clock& clock_;
  const Config config_;
  AnnotatedPort memory_;
  std::uint64_t freeSlot_ = 0;  ///< the next free issue slot; a cycle has one for each scheduler
  Cycles pathFreeAt_;
  int warps_ = 0;

  Track resident_{*this, "warps"};
  Counter instructions_{
      *this, {"instructions", "instructions", "Warp instructions that the multiprocessor issued"}};
  Counter activeLanes_{
      *this,
      {"active_lanes", "lanes",
       "Active lanes, summed over the multiprocessor's warp instructions, each of which has "
       "32 lanes"}};
  Counter translationCycles_{*this,
                             {"translation_cycles", "cycles",
                              "Cycles in which the multiprocessor translated addresses. Their "
                              "issue slots count as instructions"}};
  Counter atomics_{*this,
                   {"atomics", "operations",
                    "Atomic operations of the multiprocessor, each a read and a write at the L2"}};
  Counter lines_{*this,
                 {"lines", "lines",
                  "Cache lines that the multiprocessor moved to or from the L2, after "
                  "coalescing"}};
};

}  // namespace joinsim::gpulog
