#include "platform/workload/generators/thesis_benchmark.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <string_view>

#include <boost/random/mersenne_twister.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/uniform_int_distribution.hpp>
#include <fmt/format.h>

#include "platform/workload/datalog/checking/checker.h"
#include "platform/workload/datalog/syntax/parser.h"
#include "platform/workload/generators/graph.h"

namespace joinsim {
namespace {

struct QueryText {
  std::string_view name;
  unsigned variables;
  std::string_view relations;
  std::string_view body;
};

constexpr std::array<QueryText, 5> kQueries{{
    {"triangle", 3, "r, s, t", "r(a, b), s(b, c), t(a, c)"},
    {"chain4", 4, "r, s, t", "r(a, b), s(b, c), t(c, d)"},
    {"cycle4", 4, "r, s, t, u", "r(a, b), s(b, c), t(c, d), u(a, d)"},
    {"star5", 5, "r, s, t, u", "r(a, b), s(a, c), t(a, d), u(a, e)"},
    {"cycle5", 5, "r, s, t, u, v", "r(a, b), s(b, c), t(c, d), u(d, e), v(a, e)"},
}};

std::string programText(const QueryText& query, bool sizeOnly) {
  const std::string_view variables = std::string_view("abcde").substr(0, query.variables);
  return fmt::format(
      ".decl {0}(from: number, to: number)\n.decl {1}({2}: number)\n.{5} {1}\n{1}({3}) :- {4}.",
      query.relations, query.name, fmt::join(variables, ": number, "), fmt::join(variables, ", "),
      query.body, sizeOnly ? "printsize" : "output");
}

unsigned roundedToAtLeastOne(double value) {
  return static_cast<unsigned>(std::clamp(std::round(value), 1.0, 1e9));
}

struct GraphSize {
  unsigned degree;
  unsigned roots;
};

GraphSize sizeFor(const ThesisBenchmark& benchmark, unsigned variables) {
  using Query = ThesisBenchmark::Query;
  const auto results = static_cast<double>(benchmark.results);
  GraphSize size{benchmark.degree, benchmark.roots};
  if (benchmark.query == Query::star5) {
    constexpr unsigned kStarDegree = 5;
    if (size.degree == 0) size.degree = kStarDegree;
    if (size.roots == 0) size.roots = roundedToAtLeastOne(results / std::pow(size.degree, 4));
    return size;
  }
  // With n = 2d a chain has 2d^V results, and closing it into a cycle keeps half.
  const double power = benchmark.query == Query::chain4 ? results / 2 : results;
  if (size.degree == 0) size.degree = roundedToAtLeastOne(std::pow(power, 1.0 / variables));
  if (size.roots == 0) size.roots = 2 * size.degree;
  return size;
}

void addRandomEdges(GraphSize size, boost::random::mt19937& random, Tuples& edges) {
  const double mean = size.degree;
  boost::random::normal_distribution<double> degrees(mean, std::sqrt(mean));
  std::vector<Value> values(size.roots);
  const Value zero = *encodeNumber(0, Type::number);
  std::iota(values.begin(), values.end(), zero);
  for (unsigned root = 0; root < size.roots; ++root) {
    const auto children = static_cast<unsigned>(std::clamp<double>(degrees(random), 1, size.roots));
    // A partial Fisher-Yates shuffle draws the children without repeats.
    for (unsigned child = 0; child < children; ++child) {
      boost::random::uniform_int_distribution<unsigned> remaining(child, size.roots - 1);
      std::swap(values[child], values[remaining(random)]);
      edges.add(std::array{zero + root, values[child]});
    }
  }
  edges.makeSet();
}

}  // namespace

std::vector<std::string> ThesisBenchmark::queryNames() {
  std::vector<std::string> names;
  for (const QueryText& text : kQueries) names.emplace_back(text.name);
  return names;
}

Program ThesisBenchmark::generate() const {
  const QueryText& text = kQueries.at(static_cast<std::size_t>(query));
  const GraphSize size = sizeFor(*this, text.variables);
  constexpr std::uint64_t kMostEdges = GeneratedGraph::kMostEdges;
  if (std::uint64_t{size.roots} * std::min(size.degree, size.roots) > kMostEdges) {
    throw InputError(
        where, fmt::format("{} roots of degree {} exceed the limit of {} rows a relation; lower "
                           "results, roots or degree",
                           size.roots, size.degree, kMostEdges));
  }
  Program program = checkProgram(parseProgram({programText(text, sizeOnly), where}));
  program.rules.front().where = where;
  boost::random::mt19937 random(seed);
  for (Relation& relation : program.relations) {
    if (!relation.isReported()) addRandomEdges(size, random, relation.facts);
  }
  return program;
}

}  // namespace joinsim
