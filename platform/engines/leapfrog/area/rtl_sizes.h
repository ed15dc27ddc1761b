#pragma once

#include <algorithm>
#include <cmath>

#include "modules/leapfrog/rtl/rtl_parameters.h"
#include "platform/engines/cost/area.h"

namespace joinsim::leapfrog {

/// The counts and the widths in bits that follow from a configuration, as in trie_pkg.sv.
struct RtlSizes {
  explicit RtlSizes(const RtlParameters& parameters) : rtl(parameters) {}

  double operator[](std::string_view name) const { return static_cast<double>(rtl[name]); }

  const RtlParameters& rtl;
  double units = (*this)["UNITS"];
  double pes = (*this)["PES"];
  double handlers = (*this)["HANDLERS"];
  double clauses = (*this)["CLAUSES"];
  double variables = (*this)["VARIABLES"];
  double iterators = (*this)["ITERATORS"];
  double readers = pes * iterators;
  double lookahead = (*this)["LOOKAHEAD_NODES"];
  double banks = (*this)["BANKS"];
  double streams = (*this)["STREAMS"];
  double spills = std::min((*this)["SPILL_BELOW_PERCENT"], 1.0);
  double pageLines = (*this)["PAGE_NODES"] / kLineNodes;
  double readCycles = (*this)["READ_CYCLES"] + (banks > 1 ? (*this)["CROSSBAR_CYCLES"] : 0);
  double lanes = std::min((*this)["RESULT_WIDTH"], (*this)["RESULT_BUFFER"]);
  double beats = std::ceil((*this)["RESULT_BUFFER"] / lanes);

  static constexpr double kKey = 32;
  double address = (*this)["ADDRESS_BITS"];
  double node = kKey + address;
  double line = kLineNodes * node;
  double page = std::max(address - std::log2((*this)["PAGE_NODES"]), 1.0);
  double values = kKey * std::max(variables - 1, 1.0);
  double starts = clauses * address;
  double shape =
      17 + bitsFor(variables) + variables * (bitsFor(iterators) + iterators * bitsFor(clauses));
  double task = shape + bitsFor(variables) + values + starts + 2 * kKey;
  double count = bitsFor(
      std::max((*this)["RESULT_BUFFER"], MatchHandler::kMostCounted* (*this)["COUNTING"]) + 1);
  double burst = 17 + count + bitsFor(beats) + values;
  double beat = lanes * kKey;
};

/// The area of a fifo.sv, without its few LUTs of control.
inline Area fifoStorage(double depth, double bits, double latency = 1) {
  return lutRam(depth, bits) +
         Area{.flipFlops = 2 * (bitsFor(depth) + bitsFor(depth + 1)) + latency - 1};
}

/// The area of a result_queue.sv, without its control.
inline Area resultQueueStorage(const RtlSizes& sizes, double depth, double latency) {
  const double words = std::exp2(bitsFor(depth + 1) + std::ceil(std::log2(sizes.beats)));
  return fifoStorage(depth, sizes.burst, latency) + lutRam(words, sizes.beat);
}

}  // namespace joinsim::leapfrog
