#include <numeric>

#include "platform/engines/sampling/sample.h"
#include "testbenches/support/engines.h"

namespace joinsim::testing {
namespace {

const std::string kSkewedGraph =
    " --set 'workload.generate.e={shape: rmat, nodes: 8192, edges: 75000}'";

bool holds(const Json& sampled, const Json& cycles) {
  return sampled["cycles_interval"][0] <= cycles && cycles <= sampled["cycles_interval"][1];
}

double marginOf(const Json& sampled) {
  return sampled["cycles_interval"][1].get<double>() / sampled["cycles"].get<double>() - 1;
}

}  // namespace

TEST_CASE("A sample's interval holds the true total about 19 times in 20") {
  unsigned held = 0;
  for (unsigned seed = 0; seed < 100; ++seed) {
    Dice dice(seed);
    std::vector<native::Work> works;
    std::vector<double> costs;
    for (unsigned window = 0; window < 500; ++window) {
      const native::Work& work = works.emplace_back(native::Work{
          dice.between(100, 200), window == 77 ? 90'000 : dice.between(0, 400), 300, 0});
      costs.push_back(static_cast<double>(9 * work.descents + work.results + dice.between(0, 900)));
    }
    sampling::Sample sample(works, seed);
    REQUIRE(sample.taken() == std::vector<std::size_t>{77});
    sample.takeMore(24);
    std::vector<double> taken;
    for (const std::size_t window : sample.taken()) taken.push_back(costs[window]);
    const double total = std::accumulate(costs.begin(), costs.end(), 0.0);
    REQUIRE(sample.margin(taken) < 0.1 * total);
    held += std::abs(sample.total(taken) - total) <= sample.margin(taken) ? 1U : 0U;
  }
  CHECK(held >= 90);
}

TEST_CASE("Sampled timing estimates the figures of accurate timing, and writes the same tuples") {
  const QueryBench box;
  const std::string design =
      GENERATE(hardware("preset: tuned"), set("engine", "triejax") + hardware("threads: 16"));
  box.query("q", "a, b, c", "e(a, b), e(b, c), e(a, c)", ".output");
  const std::string run = "q.dl" + kSkewedGraph + design;
  CAPTURE(run);
  const Json accurate = box.statistics(run + " -D accurate");
  const Json sampled = box.statistics(run + kSampled + " -D sampled -j 3");
  REQUIRE(sampled["estimate"] == true);
  CHECK(sampled["check"] == "passed");
  CHECK(sampled["sampling"]["simulated_windows"] < sampled["sampling"]["windows"]);
  CHECK(holds(sampled, accurate["cycles"]));
  CHECK(marginOf(sampled) <= 0.0401);
  CHECK(sampled["results"] == accurate["results"]);
  CHECK(sampled["relations"] == accurate["relations"]);
  CHECK(sampled["cost"]["on_chip_bytes"] == accurate["cost"]["on_chip_bytes"]);
  CHECK(sampled["cost"]["energy_joules"].get<double>() ==
        Approx(accurate["cost"]["energy_joules"].get<double>()).epsilon(0.05));
  for (const auto& [cause, share] : accurate["breakdown"].items()) {
    CHECK(sampled["breakdown"][cause].get<double>() == Approx(share.get<double>()).margin(0.04));
  }
  CHECK(box.shell("sort accurate/q.csv > a; sort sampled/q.csv > b; cmp a b").exitStatus == 0);

  CHECK(withoutHost(box.statistics(run + kSampled + " -D alone -j 1")) == withoutHost(sampled));
  CHECK(box.shell("cmp alone/q.csv sampled/q.csv").exitStatus == 0);
}

TEST_CASE("Sampled timing runs the strata after a sampled join on all of its tuples") {
  const Sandbox box;
  box.write("p.dl", R"(
      .decl e(a: number, b: number) .input e
      .decl inTriangle(c: number, a: number) .printsize inTriangle
      .decl both(a: number, b: number) .printsize both
      inTriangle(c, a) :- e(a, b), e(b, c), e(a, c), !e(b, a), b != c.
      both(a, b) :- inTriangle(a, b), inTriangle(b, a).)");
  // With the larger buffer, no window fills it, and the sorter is the bottleneck.
  const std::string run = "p.dl" + kSkewedGraph + hardware("preset: tuned") +
                          set("hardware.evaluator.sorter.buffer_tuples", GENERATE(4096U, 65'536U));
  const Json fast = box.statistics(run + set("timing", "fast"));
  const Json sampled = box.statistics(run + kSampled);
  REQUIRE(sampled["estimate"] == true);
  CHECK(sampled["check"] == "passed");
  CHECK(sampled["relations"] == fast["relations"]);
  CHECK(sampled["results"] == fast["results"]);
  CHECK(sampled["cycles"].get<double>() == Approx(fast["cycles"].get<double>()).epsilon(0.03));
  CHECK(sumOf(sampled["counters"], "tuples_sorted") ==
        Approx(sumOf(fast["counters"], "tuples_sorted")).epsilon(0.01));
  double steps = 0;
  for (const Json& iteration : sampled["per_iteration"]) {
    for (const Json& cycles : iteration["cycles"]) steps += cycles.get<double>();
  }
  CHECK(steps == Approx(sampled["cycles"].get<double>()).margin(2));
}

// The cycles are accurate timing's, which takes 20 s for each. scripts/validate makes them again.
TEST_CASE("Sampled timing is within 2% on a million random edges") {
  const QueryBench box;
  const std::string run = "triangle.dl" + randomGraph(100'000, 1'000'000) + kSampled;
  CHECK(box.cycles(run + hardware("preset: tuned")) == Approx(151'065'366).epsilon(0.02));
  CHECK(box.cycles(run + set("engine", "triejax")) == Approx(85'585'565).epsilon(0.02));
}

TEST_CASE("A wider margin takes fewer windows, and the summary marks the estimate") {
  const QueryBench box;
  const std::string run = "triangle.dl" + kSkewedGraph + hardware("pes: 16") + kSampled;
  const Json narrow = box.statistics(run);
  const Run wide =
      box.joinsim("run " + run + set("sampling.margin_percent", 20) + " --stats s.json");
  CHECK(Json::parse(box.read("s.json"))["sampling"]["simulated_windows"] <
        narrow["sampling"]["simulated_windows"]);
  CHECK_THAT(wide.out, Contains("sampled timing") && Contains("95% interval") &&
                           Contains("only the tuples and their counts are exact"));
}

TEST_CASE("What cannot be sampled is simulated whole, with the reason") {
  const QueryBench box;
  const std::string small = "triangle.dl" + randomGraph(100, 600);
  const std::vector<std::pair<std::string, std::string>> runs{
      {small, "too small to sample"},
      {small + set("sampling.margin_percent", 1), "no sample is surely within 1%"},
      {small + set("engine", "triejax") + hardware("multithreading: static"), "static threads"},
      {kSourceFolder + "/scenarios/datalog/reach.yaml" + set("workload.generate.edge.nodes", 25),
       "recursion"}};
  for (const auto& [run, reason] : runs) {
    CAPTURE(run);
    CHECK_THAT(box.joinsim("run " + run + kSampled + " --stats s.json").errors,
               Contains("simulated whole") && Contains(reason));
    const Json whole = Json::parse(box.read("s.json"));
    const Json cycles = box.statistics(run)["cycles"];
    CHECK(whole["estimate"] == false);
    CHECK(whole["check"] == "passed");
    CHECK(whole["cycles"] == cycles);
    CHECK(whole["cycles_interval"] == Json{cycles, cycles});
  }
  const Run traced = box.joinsim("run " + small + kSampled + " --trace t.vcd");
  CHECK(traced.exitStatus == 2);
  CHECK_THAT(traced.errors, Contains("set timing to accurate or fast"));
}

TEST_CASE("A sampled run that stops gives no estimate, and leaves no output") {
  const QueryBench box;
  box.query("q", "a, b, c", "e(a, b), e(b, c), e(a, c)", ".output");
  const Json stopped =
      box.statistics("q.dl -D out" + kSkewedGraph + kSampled + set("limits.max_cycles", 1000), 3);
  CHECK(stopped["status"] == "limit");
  CHECK(stopped["estimate"] == false);
  CHECK_FALSE(stopped.contains("cycles_interval"));
  CHECK(box.shell("ls -A out").out.empty());
}

TEST_CASE("Memory that fills up while skipped tuples are stored ends a sampled run") {
  const QueryBench box;
  box.query("q", "a, c", "e(a, b), e(b, c)", ".printsize");
  const Json full = box.statistics(
      "q.dl" + kSkewedGraph + kSampled + hardware("preset: tuned, memory.address_bits: 18"), 3);
  CHECK(full["status"] == "memory_full");
  CHECK(full["estimate"] == false);
}

TEST_CASE("A sampled join with a stored head and its baseline, for the sanitizers") {
  const QueryBench box;
  box.query("q", "a, c", "e(a, b), e(b, c), e(a, c)", ".printsize");
  const Json sampled =
      box.statistics("q.dl --baseline -j 2" + kSkewedGraph + kSampled + hardware("preset: tuned") +
                     set("sampling.margin_percent", 50));
  CHECK(sampled["estimate"] == true);
  CHECK(sampled["check"] == "passed");
}

TEST_CASE("The baseline times the native join beside any engine, also on a recursive program") {
  const QueryBench box;
  for (const std::string& run :
       {"triangle.dl" + randomGraph(100, 600) + set("engine", "plasticine"),
        kSourceFolder + "/scenarios/datalog/reach.yaml" +
            set("workload.generate.edge.nodes", 25)}) {
    CHECK_FALSE(box.statistics(run)["host"].contains("baseline_seconds"));
    CHECK_THAT(box.joinsim("run " + run + " --baseline -j 3 --stats s.json").out,
               Contains("CPU baseline") && Contains("on 1 core") && Contains("on 3 cores"));
    const Json host = Json::parse(box.read("s.json"))["host"];
    CHECK(host["baseline_seconds"] > 0);
    CHECK(host["baseline_indexing_seconds"] > 0);
    CHECK(host["baseline_all_cores_seconds"] > 0);
  }
}

}  // namespace joinsim::testing
