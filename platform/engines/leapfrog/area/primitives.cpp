#include "platform/engines/leapfrog/area/primitives.h"

#include <algorithm>
#include <cmath>

#include "platform/engines/leapfrog/area/synthesis_table.h"

namespace joinsim::leapfrog::primitives {
namespace {

const Synthesized& primitive(std::string_view top) {
  return *std::ranges::find(synthesisTable().rows, top, &Synthesized::top);
}

Area compareAndSwap(double bits) {
  return comparator(bits) + 2 * (multiplexer(2, bits) + registers(bits));
}

}  // namespace

// Each primitive was synthesised for 32 bits, between registers that are not counted as its area.
Area logicOf(std::string_view top, double bits) {
  return {.luts = primitive(top).area.luts * bits / kKeyBits};
}

double picosecondsOf(std::string_view top) {
  return primitive(top).picoseconds;
}

Area comparator(double bits) {
  return logicOf("comparator", bits);
}

Area multiplexer(double inputs, double bits) {
  return (inputs - 1) / 7 * logicOf("multiplexer", bits);
}

Area registers(double bits) {
  return {.flipFlops = bits};
}

Area counter(double bits) {
  return logicOf("adder", bits) + registers(bits);
}

Area shifter(double lanes, double bits) {
  return std::log2(lanes) * (multiplexer(2, lanes * bits) + registers(lanes * bits));
}

Area merger(double lanes, double bits) {
  return lanes * (1 + std::log2(lanes) / 2) * compareAndSwap(bits);
}

Area sortingNetwork(double lanes, double bits) {
  const double stages = std::log2(lanes) * (std::log2(lanes) + 1) / 2;
  return stages * lanes / 2 * compareAndSwap(bits);
}

double spreadOver(Cycles latency, double picoseconds) {
  return picoseconds / std::max(amount(latency.count()), 1.0);
}

}  // namespace joinsim::leapfrog::primitives
