#include "platform/workload/generators/graph.h"

#include "testbenches/support/catch.h"
#include "testbenches/support/programs.h"

namespace joinsim::testing {
namespace {

Tuples edgesOf(const GeneratedGraph& graph) {
  Relation relation = programOf(".decl e(a: unsigned, b: unsigned)").relations.front();
  graph.addTo(relation);
  return relation.facts;
}

constexpr auto kRmat = GeneratedGraph::Shape::rmat;

}  // namespace

TEST_CASE("An R-MAT graph has 16 edges to a node, and the hub that Graph500's parameters give") {
  const Tuples edges = edgesOf({kRmat, 4096});
  REQUIRE(edges.size() == 16 * 4096);
  std::array<std::vector<unsigned>, 2> degrees{std::vector<unsigned>(4096),
                                               std::vector<unsigned>(4096)};
  for (std::size_t row = 0; row < edges.size(); ++row) {
    for (const std::size_t end : {0U, 1U}) ++degrees[end].at(edges[row][end]);
  }
  // Each of 12 bits is 0 with A + B = A + C = 0.76, and the same at both ends with A + D = 0.62.
  for (const std::vector<unsigned>& ofEnd : degrees) {
    CHECK(std::ranges::max(ofEnd) == Approx(65'536 * std::pow(0.76, 12)).epsilon(0.06));
    CHECK(std::ranges::max_element(ofEnd) != ofEnd.begin());
  }

  const Tuples dense = edgesOf({kRmat, 4, 100'000});
  double loops = 0;
  for (std::size_t row = 0; row < dense.size(); ++row) {
    loops += dense[row][0] == dense[row][1] ? 1 : 0;
  }
  CHECK(loops == Approx(100'000 * 0.62 * 0.62).epsilon(0.02));
}

TEST_CASE("An R-MAT graph keeps to any number of nodes, follows from its seed, and has a limit") {
  for (const unsigned nodes : {1U, 2U, 1000U}) {
    const Tuples edges = edgesOf({kRmat, nodes, 5000});
    CHECK(edges.size() == 5000);
    CHECK(std::ranges::max(edges.values()) < nodes);
  }
  CHECK(edgesOf({kRmat, 100, 500, 1}) == edgesOf({kRmat, 100, 500, 1}));
  CHECK_FALSE(edgesOf({kRmat, 100, 500, 1}) == edgesOf({kRmat, 100, 500, 2}));
  CHECK_THROWS_WITH(edgesOf({kRmat, 10'000'000}), Contains("lower nodes, or set the key edges"));
}

}  // namespace joinsim::testing
