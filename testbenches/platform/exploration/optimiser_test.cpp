#include "platform/exploration/search/optimiser.h"

#include <cmath>

#include "testbenches/support/catch.h"

namespace joinsim::testing {

// Four stages in series, each of which doubles in speed and in area with each step of its axis.
TEST_CASE("The optimiser finds the best of 4,096 designs under a bound within 50 runs") {
  constexpr std::array kWork{100.0, 10.0, 300.0, 1.0};
  const auto timeOf = [&](const Grid::Places& design) {
    double time = 0;
    for (std::size_t axis = 0; axis < 4; ++axis) time += kWork.at(axis) / std::exp2(design[axis]);
    return time;
  };
  const auto excessOf = [](const Grid::Places& design) {
    double area = 0;
    for (const std::size_t place : design) area += std::exp2(place);
    return std::log(area / 110);
  };
  const double best = timeOf({5, 3, 6, 2});
  for (unsigned seed = 1; seed <= 3; ++seed) {
    Optimiser optimiser({{{8}, {8}, {8}, {8}}}, 1, 10, seed);
    double found = 1e9;
    for (unsigned runs = 0; runs < 50;) {
      const Grid::Places design = optimiser.next().value();
      Optimiser::Finding finding{{}, {excessOf(design)}};
      if (excessOf(design) <= 0) {
        ++runs;
        found = std::min(found, timeOf(design));
        finding.objectives = {std::log(timeOf(design))};
      }
      optimiser.tell(design, finding);
    }
    CHECK(found <= 1.05 * best);
  }
}

TEST_CASE("The optimiser offers each design once") {
  Optimiser optimiser({{{3}, {2, false}}}, 0, 2, 1);
  std::set<Grid::Places> offered;
  while (const auto design = optimiser.next()) {
    CHECK(offered.insert(*design).second);
    optimiser.tell(*design, {{1.0}, {}});
  }
  CHECK(offered.size() == 6);
}

}  // namespace joinsim::testing
