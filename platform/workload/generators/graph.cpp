#include "platform/workload/generators/graph.h"

#include <array>
#include <bit>
#include <cmath>
#include <numeric>

#include <boost/random/mersenne_twister.hpp>
#include <boost/random/uniform_int_distribution.hpp>

#include "platform/support/wording.h"

namespace joinsim {
namespace {

using Random = boost::random::mt19937;

unsigned drawBelow(unsigned end, Random& random) {
  return boost::random::uniform_int_distribution<unsigned>(0, end - 1)(random);
}

constexpr std::uint32_t drawsIn(double share) {
  return static_cast<std::uint32_t>(share * 0x1p32);
}

/// Chooses a quadrant of the adjacency matrix for each bit, with Graph500's A, B, C and D.
std::pair<unsigned, unsigned> drawRmatEdge(int bits, Random& random) {
  constexpr std::array kUpTo{drawsIn(0.57), drawsIn(0.57 + 0.19), drawsIn(0.57 + 0.19 + 0.19)};
  unsigned from = 0;
  unsigned to = 0;
  for (int bit = 0; bit < bits; ++bit) {
    const std::uint32_t draw = random();
    unsigned quadrant = 0;
    for (const std::uint32_t bound : kUpTo) quadrant += draw >= bound ? 1 : 0;
    from = 2 * from + quadrant / 2;
    to = 2 * to + quadrant % 2;
  }
  return {from, to};
}

/// As in Graph500, the nodes are numbered at random, so that a number says nothing of a degree.
template <class AddEdge>
void drawRmat(unsigned nodes, std::uint64_t edges, Random& random, AddEdge addEdge) {
  std::vector<unsigned> names(nodes);
  std::iota(names.begin(), names.end(), 0);
  for (unsigned left = nodes; left > 1; --left) {
    std::swap(names[left - 1], names[drawBelow(left, random)]);
  }
  while (edges > 0) {
    const auto [from, to] = drawRmatEdge(static_cast<int>(std::bit_width(nodes - 1)), random);
    if (from >= nodes || to >= nodes) continue;
    addEdge(names[from], names[to]);
    --edges;
  }
}

}  // namespace

void GeneratedGraph::addTo(Relation& relation) const {
  const Columns& columns = relation.columns;
  if (columns.size() != 2 || textColumnsIn(columns) > 0) {
    throw InputError(where, "a generated graph needs two numeric columns, which " +
                                inQuotes(relation.name) + " does not have");
  }
  if (edges > 0 && shape != Shape::random && shape != Shape::rmat) {
    throw InputError(
        where, "only the shapes random and rmat take a number of edges; leave out the key edges");
  }

  Random random(seed);
  const auto below = [&](unsigned end) { return drawBelow(end, random); };
  const auto addEdge = [&](unsigned from, unsigned to) {
    relation.facts.add(
        std::array{*encodeNumber(from, columns[0].type), *encodeNumber(to, columns[1].type)});
  };
  const auto width = static_cast<unsigned>(std::ceil(std::sqrt(nodes)));
  switch (shape) {
    case Shape::random:
      for (unsigned left = edges > 0 ? edges : nodes; left > 0; --left) {
        const unsigned from = below(nodes);
        addEdge(from, below(nodes));
      }
      break;
    case Shape::rmat:
      if (edges == 0 && nodes > kMostEdges / kRmatDegree) {
        throw InputError(where, "so many nodes would have over " + std::to_string(kMostEdges) +
                                    " edges, which is the limit; lower nodes, or set the key "
                                    "edges");
      }
      drawRmat(nodes, edges > 0 ? edges : kRmatDegree * nodes, random, addEdge);
      break;
    case Shape::tree:
      for (unsigned node = 1; node < nodes; ++node) addEdge(below(node), node);
      break;
    case Shape::grid:
      for (unsigned node = 1; node < nodes; ++node) {
        if (node % width > 0) addEdge(node - 1, node);
        if (node >= width) addEdge(node - width, node);
      }
      break;
  }
}

}  // namespace joinsim
