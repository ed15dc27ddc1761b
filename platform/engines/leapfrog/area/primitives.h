#pragma once

#include <string_view>

#include "platform/engines/cost/area.h"
#include "tlm_sockets/clock/cycles.h"

// The parts from which a block without RTL is priced.
namespace joinsim::leapfrog::primitives {

inline constexpr double kKeyBits = 32;
inline constexpr double kLineBits = 512;

template <class Integer>
double amount(Integer value) {
  return static_cast<double>(value);
}

/// `top` is a module of scripts/synthesis/primitives.sv.
Area logicOf(std::string_view top, double bits);
double picosecondsOf(std::string_view top);

Area comparator(double bits);
Area multiplexer(double inputs, double bits);
Area registers(double bits);
Area counter(double bits);

/// A barrel shifter that moves `lanes` words by any distance, with a registered stage for each bit
/// of the distance.
Area shifter(double lanes, double bits);
/// Takes the `lanes` least of two sorted streams in each cycle, as Papaphilippou et al.'s FLiMS.
Area merger(double lanes, double bits);
/// A bitonic network that sorts `lanes` in each cycle.
Area sortingNetwork(double lanes, double bits);

/// The path in each cycle, if logic with a delay of `picoseconds` is pipelined over `latency`
/// cycles.
double spreadOver(Cycles latency, double picoseconds);

}  // namespace joinsim::leapfrog::primitives
