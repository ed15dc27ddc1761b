#include "testbenches/support/engines.h"
#include "testbenches/support/real_data.h"

namespace joinsim::testing {
namespace {

const std::string kPlasticine = set("engine", "plasticine");
const std::string kCascade = hardware("algorithm: cascade");
const std::string kEstimate = hardware("method: estimate");

/// Edges of which a random share, up to most of them, has one and the same node at either end.
std::string skewedEdges(Dice& dice) {
  const unsigned nodes = dice.oneOf(std::array{4U, 30U, 300U});
  const unsigned heavyPercent = dice.oneOf(std::array{0U, 30U, 60U});
  const auto node = [&] {
    return dice.between(1, 100) <= heavyPercent ? 0 : dice.between(0, nodes);
  };
  std::string edges;
  for (unsigned count = dice.between(1, 90); count > 0; --count) {
    const unsigned from = node();
    edges += fmt::format("{}\t{}\n", from, node());
  }
  return edges;
}

/// Returns how many runs needed extra passes.
unsigned checkSkewedJoins(unsigned firstSeed, unsigned count) {
  const std::vector<std::pair<const char*, const char*>> rules{
      {"a, b, c", "e(a, b), e(b, c)"},
      {"a, b", "e(a, b), e(b, a)"},
      {"a, b, c, d", "e(a, b), e(b, c), e(c, d)"},
      {"a, d", "e(c, d), e(a, b), e(b, c)"},
      {"a, b, c", "e(a, b), e(b, c), e(c, a)"},
      {"a, b, c", "e(a, b), e(b, a), e(b, c)"},
      {"a, b, c, d", "e(a, b), e(a, c), e(a, d)"},
      {"a, b", "e(a, _), e(a, b), e(_, b)"}};
  const QueryBench box;
  unsigned withExtraPasses = 0;
  for (unsigned seed = firstSeed; seed < firstSeed + count; ++seed) {
    Dice dice(seed);
    const auto& [head, body] = dice.oneOf(rules);
    box.query("p", head, body, dice.between(0, 3) == 0 ? ".printsize" : ".output");
    box.write("e.facts", skewedEdges(dice));
    const unsigned units = dice.oneOf(std::array{1U, 2U, 4U, 6U, 64U});
    const std::string arguments =
        "p.dl" +
        randomEngine(dice, "plasticine",
                     {"method", "estimate", "ssd.bytes", "units", "on_chip_bytes"}) +
        set("hardware.units", units) +
        set("hardware.on_chip_bytes", units * (256U << dice.between(0, 2)));
    CAPTURE(seed, body, arguments);
    const Json run = box.statistics(arguments);
    REQUIRE(run["check"] == "passed");
    withExtraPasses += run["counters"]["grid.extra_passes"] > 0 ? 1U : 0U;
  }
  return withExtraPasses;
}

}  // namespace

TEST_CASE("Plasticine: skewed joins on random hardware take extra passes and lose no tuple") {
  CHECK(checkSkewedJoins(0, 400) > 20);
}

TEST_CASE("Plasticine: a few skewed joins, for the sanitizers") {
  checkSkewedJoins(1000, 12);
}

TEST_CASE("Plasticine: SNAP graphs by both algorithms, also in many partitions") {
  const RealData data;
  if (data.skipped()) return;
  for (const std::string program : {"triangle", "cycle3", "path4"}) {
    for (const auto& [input, sizes] : data.sizesOf(program)) {
      const bool isSmall =
          input.find("Gnutella") != std::string::npos || input.find("GrQc") != std::string::npos;
      if (program == "path4" && !isSmall) continue;
      for (const std::string& algorithm : {std::string(), kCascade}) {
        data.run(program, input, "accurate", kPlasticine + algorithm);
        if (!isSmall) continue;
        const Json run = data.run(program, input, "accurate",
                                  kPlasticine + algorithm + hardware("on_chip_bytes: 256KiB"));
        if (algorithm.empty()) CHECK(run["counters"]["grid.resident_parts"] >= 3);
      }
    }
  }
}

TEST_CASE_METHOD(QueryBench, "Plasticine: the rows read are those of the paper's analysis") {
  constexpr double kRows = 100'000;
  const std::string uniform = randomGraph(100'000, 100'000) + kPlasticine;

  // With M rows of R on chip at once: |R| + |S| + |R||T|/M.
  const Json linear = statistics("path4.dl" + uniform +
                                 hardware("on_chip_bytes: 512KiB, buckets.outer: 6"))["counters"];
  const double rowsOnChip = kRows / linear["grid.resident_parts"].get<double>();
  CHECK(rowsOnChip * 8 > 0.4 * 256 * 1024);
  CHECK(rowsOnChip * 8 < 256 * 1024);
  CHECK(linear["grid.rows_read"].get<double>() ==
        Approx(kRows + kRows + kRows * kRows / rowsOnChip).epsilon(0.02));

  // |R| + H|S| + G|T|.
  const Json cyclic =
      statistics("triangle.dl" + uniform + hardware("buckets: {outer: 3, second: 5}"))["counters"];
  CHECK(cyclic["grid.rows_read"].get<double>() ==
        Approx(kRows + 3 * kRows + 5 * kRows).epsilon(0.02));
}

TEST_CASE_METHOD(QueryBench, "Plasticine: the analytical model is within 15% of the simulation") {
  for (const std::string query : {"path4.dl", "triangle.dl"}) {
    for (const std::string& algorithm : {std::string(), kCascade}) {
      const std::string run =
          query + randomGraph(20'000, 200'000) + kPlasticine + algorithm + " --no-check";
      CAPTURE(run);
      const Json estimate = statistics(run + kEstimate);
      CHECK(estimate["estimate"] == true);
      CHECK(estimate["cycles"].get<double>() == Approx(cycles(run)).epsilon(0.15));
    }
  }
  CHECK_THAT(joinsim("run path4.dl" + randomGraph(9, 9) + kPlasticine + kEstimate).out,
             Contains("estimate"));
}

TEST_CASE_METHOD(
    QueryBench,
    "Plasticine: the cascade falls off a cliff at the SSD, and the multiway join does not") {
  const std::string run = "path4.dl" + randomGraph(5000, 50'000) + kPlasticine;
  const std::string small = hardware("memory.bytes: 4e6");
  CHECK(cycles(run) == 489'737);
  CHECK(cycles(run + small) == cycles(run));
  CHECK(cycles(run + kCascade) == 755'493);
  CHECK(cycles(run + kCascade + small) > 10 * cycles(run + kCascade));
  CHECK(statistics(run + kCascade + small + hardware("ssd.bytes: 0"), 3)["status"] ==
        "memory_full");
}

TEST_CASE_METHOD(QueryBench, "Plasticine: the H that is chosen is as fast as the best of others") {
  const std::string run = "path4.dl" + randomGraph(5000, 50'000) + kPlasticine;
  for (const unsigned parts : {1U, 2U, 4U, 8U, 16U, 32U}) {
    CAPTURE(parts);
    CHECK(cycles(run) < 1.05 * cycles(run + set("hardware.buckets.outer", parts)));
  }
}

TEST_CASE("Plasticine: with the authors' assumptions, the estimate is within 20% of their model") {
  const Sandbox box;
  const auto seconds = [&](const std::string& keys) {
    const std::string scenario = "'" + kSourceFolder + "/scenarios/plasticine/authors.yaml'";
    return box.statistics(scenario + hardware(keys))["cycles"].get<double>() / 1e9;
  };
  const auto gain = [&](const std::string& keys) {
    return seconds(keys + ", algorithm: cascade") / seconds(keys);
  };
  const auto near = [](double published) { return Approx(published).epsilon(0.2); };
  CHECK(seconds("buckets.outer: 200") == near(886));
  CHECK(seconds("buckets.outer: 2300") == near(103));
  CHECK(seconds("buckets.outer: 10000") == near(333));
  CHECK(seconds("algorithm: cascade, memory.bytes: 251e9") == near(1440));
  CHECK(gain("estimate: {records: 1.69e8, keys: 1.69e5}") == near(43.4));
  const std::string star = "star: always, estimate.records: 1e8, ";
  CHECK(gain(star + "estimate.dimension_records: 1000, estimate.keys: 100") == near(1.95));
  CHECK(gain(star + "estimate.dimension_records: 256, estimate.keys: 64, " +
             "memory.dram.burst_ps: 8533") == near(9.75));
}

TEST_CASE_METHOD(QueryBench, "Plasticine: a stopped run has no results of pieces under way") {
  const std::string run = "path3.dl" + randomGraph(1000, 12'000) + kPlasticine;
  CHECK(statistics(run + set("limits.max_cycles", 3500), 3)["results"] == 0);
}

TEST_CASE_METHOD(QueryBench, "Plasticine: an estimate has no trace") {
  const Run run =
      joinsim("run path4.dl --trace t.vcd" + randomGraph(9, 9) + kPlasticine + kEstimate);
  CHECK(run.exitStatus == 2);
  CHECK_THAT(run.errors, Contains("an estimate has nothing to trace"));
}

TEST_CASE_METHOD(QueryBench, "Plasticine: every parameter changes the cycle count") {
  const std::string graph = randomGraph(1000, 5000);
  checkEveryParameterMatters(
      *this, "plasticine",
      {"path4.dl" + graph, "triangle.dl" + graph,
       "path4.dl" + graph + kCascade + hardware("memory.bytes: 1e5"),
       "path4.dl" + graph + hardware("counting: off"),
       "path4.dl" + graph + hardware("on_chip_bytes: 16KiB"),
       "path4.dl" + graph + kEstimate + hardware("estimate: {records: 1e6, keys: 1e4}"),
       "path4.dl" + graph + kEstimate + kCascade + hardware("memory.bytes: 1e5"),
       "path4.dl" + graph + kEstimate + kCascade +
           hardware("memory.bytes: 1e5, estimate.read_back_bytes: 1e9")},
      {"ssd.bytes"});
}

TEST_CASE_METHOD(QueryBench, "Plasticine and DB-Mesh refuse other shapes by name") {
  CHECK_THAT(refusal("plasticine", "e(a, b), e(b, c), e(c, d), e(d, a)"),
             Contains("a join of 4 atoms"));
  CHECK_THAT(refusal("plasticine", "e(a, _), e(_, b)"), Contains("a cross product"));
  CHECK_THAT(refusal("dbmesh", "e(a, b), e(b, c), e(c, a)"), Contains("a join of 3 atoms"));
}

}  // namespace joinsim::testing
