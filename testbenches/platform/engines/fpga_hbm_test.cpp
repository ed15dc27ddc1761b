#include "testbenches/support/engines.h"
#include "testbenches/support/real_data.h"

namespace joinsim::testing {
namespace {

const std::string kFpgaHbm = set("hardware.preset", "fpga_hbm");
const std::string kSparseTriangles = "'" + kSourceFolder + "/scenarios/fpga_hbm/triangles.yaml'";

/// The hardware of a run, which must be the preset as it stands and keep its budget.
void checkIsThePreset(const Json& run) {
  static const Json preset =
      Sandbox().statistics(thesisScenario("triangle", "10") + kFpgaHbm)["config"]["hardware"];
  CHECK(run["config"]["hardware"] == preset);
  CHECK(run["check"] == "passed");
  CHECK(run["caveats"].empty());
  CHECK(run["cost"]["luts"] <= 650'000);
  CHECK(run["cost"]["on_chip_bytes"] <= 16 << 20);
  CHECK(run["cost"]["max_clock_mhz"] >= 200);
}

}  // namespace

TEST_CASE("fpga_hbm takes at most 3 cycles an edge for the triangles of a sparse graph") {
  const Json run = Sandbox().statistics(kSparseTriangles);
  checkIsThePreset(run);
  CHECK(run["cycles"] == 2'489'105);
  CHECK(run["cycles"] <= 3'000'000);
  CHECK(run["counters"]["ring.bytes"] == 16 * run["results"].get<int>());
}

TEST_CASE("fpga_hbm takes at most 3 cycles an edge at 10^7 edges too") {
  const Json run = Sandbox().statistics(kSparseTriangles + set("timing", "sampled") +
                                        randomGraph(1'000'000, 10'000'000, "edge"));
  checkIsThePreset(run);
  CHECK(run["cycles_interval"][1] <= 30'000'000);
}

TEST_CASE("fpga_hbm takes at most 500,000 cycles for the triangles of ego-Facebook") {
  const RealData data;
  if (data.skipped()) return;
  const Json run = data.run("triangle", "graphs/ego-Facebook.txt", "accurate", kFpgaHbm);
  checkIsThePreset(run);
  CHECK(run["cycles"] == 340'121);
  CHECK(run["cycles"].get<int>() + run["delivery_cycles"].get<int>() <= 500'000);
}

// Reach on ego-Facebook takes a minute on both, so scripts/validate runs it.
TEST_CASE("fpga_hbm takes less than a fifteenth of the cycles of tuned on recursion") {
  const auto check = [](const auto& runOn, std::uint64_t ofTuned, std::uint64_t pinned) {
    const Json run = runOn(kFpgaHbm);
    checkIsThePreset(run);
    CHECK(runOn(set("hardware.preset", "tuned"))["cycles"] == ofTuned);
    CHECK(run["cycles"] == pinned);
    CHECK(15 * pinned < ofTuned);
  };
  const auto generated = [](const std::string& name) {
    return [name](const std::string& preset) {
      return Sandbox().statistics("'" + kSourceFolder + "/scenarios/datalog/" + name + ".yaml'" +
                                  preset);
    };
  };
  check(generated("reach"), 16'702'507, 570'992);
  check(generated("same_generation"), 7'079'410, 320'715);
  check(generated("points_to"), 32'217'882, 746'754);

  const RealData data;
  if (data.skipped()) return;
  const auto real = [&](const char* program, const char* input) {
    return [=, &data](const std::string& preset) {
      return data.run(program, input, "accurate", preset);
    };
  };
  check(real("same_generation", "graphs/OL.cedge.txt"), 20'215'560, 1'121'673);
  check(real("cspa", "cspa"), 114'622'485, 2'668'805);
}

TEST_CASE("fpga_hbm grows for a rule with arithmetic or negation, unless that is switched off") {
  const QueryBench box;
  box.query("far", "a, b", "e(a, b), b > a + 9, !e(b, a)");
  const std::string arguments = "far.dl" + randomGraph(50, 200) + kFpgaHbm;
  const Json run = box.statistics(arguments);
  CHECK(run["check"] == "passed");
  CHECK_THAT(run["caveats"].dump(), Contains("half of a data-centre FPGA has 650000"));
  for (const std::string key : {"hardware.pe.arithmetic", "hardware.pe.negation"}) {
    CHECK_THAT(box.joinsim("run " + arguments + set(key, "off")).errors,
               Contains("far.dl:3") && Contains("needs " + key + " to be on"));
  }
}

TEST_CASE("Naming the preset's own kind of memory keeps its DRAM") {
  checkIsThePreset(Sandbox().statistics(thesisScenario("triangle", "10") + kFpgaHbm +
                                        set("hardware.memory.kind", "hbm2")));
}

TEST_CASE("The arbiter runs alone with a streamer for each unit") {
  const Sandbox box;
  box.write("t.yaml", R"(
    hardware: {units: 3, arbiter: {streamer: per_unit, streams: 2}}
    testbench: {block: arbiter, memory: [{address: 1024, values: [3]}],
                steps: [{miss: {unit: 2, page: 1}}, {by: 300, expect: {fill: {unit: 2, page: 1}}}]})");
  const Run run = box.joinsim("run t.yaml");
  CAPTURE(run.errors);
  CHECK(run.exitStatus == 0);
}

TEST_CASE("The evaluator builds each trie of unsorted facts, and that time stands apart") {
  const QueryBench box;
  const std::string tries =
      "cycle4.dl" + randomGraph(300, 2000) + set("hardware.preset", GENERATE("thesis", "fpga_hbm"));
  const Json built = box.statistics(tries);
  const Json run = box.statistics(tries + set("hardware.evaluator.inputs", "tuples"));
  CHECK(run["check"] == "passed");
  // The cycle reads its 1,973 different edges in both orders.
  CHECK(run["counters"]["evaluator.update.sorter.tuples_sorted"] == 2 * 1973);
  const Json& steps = run["per_iteration"][0]["cycles"];
  CHECK(steps["indexing"] > 1000);
  CHECK(steps["indexing"].get<int>() + steps["join"].get<int>() == run["cycles"]);
  CHECK(steps["join"].get<double>() == Approx(built["cycles"].get<double>()).epsilon(0.1));
  CHECK_FALSE(built["per_iteration"][0]["cycles"].contains("indexing"));
}

}  // namespace joinsim::testing
