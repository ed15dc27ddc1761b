#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include "modules/leapfrog/core/intersector.h"

namespace joinsim::leapfrog {

/// The ports of accelerator_pins.sv, whatever configuration it was Verilated for.
struct AcceleratorPins {
  using Bit = std::uint8_t;
  using Word = std::uint32_t;
  using Long = std::uint64_t;

  Bit &clk, &rst, &ready, &idle, &isMoving;

  Bit &submitValid, &submitPop;
  Word& ruleIndex;
  Bit& ruleIsCounted;
  Word& ruleVariables;
  Word *iterators, *clauses, *starts;
  Word &lowest, &highest;

  Bit &resultRoom, &resultReserve, &resultWrite;
  Word& resultRule;
  Bit& resultIsCounted;
  Word& resultCount;
  Word *values, *keys;

  Bit& invalidate;
  Word& invalidated;

  Bit& bWrite;
  Word& bAddress;
  Long *bWords, *bReadWords;

  Long& reads;
  Word* pages;
  Long& linesValid;
  Long* lineWords;

  Word* busy;

  /// Lets the outputs follow the inputs. Returns false if an assertion has failed.
  std::function<bool()> evaluate;
};

/// A configuration for which this build has the whole join accelerator.
struct BuiltAccelerator {
  std::string_view package;
  AcceleratorPins (*make)() = nullptr;
};

/// The RTL that this build has. Without Verilator, it has none.
struct BuiltRtl {
  std::vector<BuiltAccelerator> accelerators;
  IntersectorFactory makeJoin;
  unsigned joinIterators = 0;
};

/// CMake writes this function, from built_rtl.cpp.in.
BuiltRtl builtRtl();

}  // namespace joinsim::leapfrog
