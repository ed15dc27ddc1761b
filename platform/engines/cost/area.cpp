#include "platform/engines/cost/area.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace joinsim {

double bitsFor(double values) {
  return std::max(std::ceil(std::log2(std::max(values, 1.0))), 1.0);
}

// Four LUTs hold 32 words of 6 bits, or 64 of 3. Deeper RAMs also need multiplexers, at one LUT a
// bit for every three further groups.
Area lutRam(double depth, double bits) {
  const double words = std::exp2(bitsFor(depth));
  if (words <= 32) return {4 * std::ceil(bits / 6)};
  return {words / 64 * 4 * std::ceil(bits / 3) + bits * std::ceil((words / 64 - 1) / 3)};
}

// Counts half block RAMs of 18 Kb. The 36-bit shape uses both ports of a half for one read and one
// write, so it cannot serve twoOfEach.
Area blockRam(double depth, double bits, RamPorts ports) {
  struct Shape {
    double depth;
    double bits;
  };
  constexpr std::array<Shape, 6> kShapes{
      {{512, 36}, {1024, 18}, {2048, 9}, {4096, 4}, {8192, 2}, {16'384, 1}}};
  double halves = std::numeric_limits<double>::infinity();
  for (const Shape& shape : kShapes) {
    if (shape.bits == 36 && ports == RamPorts::twoOfEach) continue;
    halves = std::min(halves, std::ceil(depth / shape.depth) * std::ceil(bits / shape.bits));
  }
  return {.blockRams = halves / 2};
}

Area ram(double depth, double bits) {
  return depth <= 64 ? lutRam(depth, bits) : blockRam(depth, bits);
}

}  // namespace joinsim
