#include "testbenches/support/engines.h"

namespace joinsim::testing {
namespace {

std::string argumentsFor(const Json& change) {
  std::string arguments;
  for (const auto& [key, value] : change.items()) {
    arguments += set(key, value.is_string() ? value.get<std::string>() : value.dump());
  }
  return arguments;
}

}  // namespace

TEST_CASE("Advice ranks measured changes, finds a better variable order, and leaves no folder") {
  const Sandbox box;
  box.write("p.dl", R"(.decl e(a: number, b: number) .input e
                       .decl few(c: number) few(3).
                       .decl q(a: number, b: number, c: number) .printsize q
                       q(a, b, c) :- e(a, b), e(b, c), few(c).)");
  const std::string input = "p.dl" + randomGraph(100, 1000);
  const Run run = box.shell("mkdir tmp; TMPDIR=$PWD/tmp \"$joinsim\" advise " + input +
                            " --stats s.json; ls tmp");
  REQUIRE(run.exitStatus == 0);
  CHECK_THAT(run.out, !Contains("joinsim-") && Contains("as it is") && Contains("hardware.pes=16"));
  const Json statistics = Json::parse(box.read("s.json"));
  const Json& advice = statistics["advice"];
  CHECK(std::ranges::is_sorted(advice, {},
                               [](const Json& entry) { return entry["cycles"].get<double>(); }));
  CHECK(advice[0]["set"].contains("workload.variable_order.q"));
  CHECK(advice[0]["rank_for_area"] == 1);
  for (const Json& entry : {advice.front(), advice.back()}) {
    const Json again = box.statistics(input + argumentsFor(entry["set"]));
    CHECK(again["cycles"] == entry["cycles"]);
    CHECK(again["cost"]["luts"] == entry["cost"]["luts"]);
    CHECK(entry["gain"].get<double>() ==
          Approx(1 - again["cycles"].get<double>() / statistics["cycles"].get<double>()));
  }
}

TEST_CASE("Advice shows savings of logic, and does not rank what outgrows the preset's device") {
  const QueryBench box;
  const Run run = box.joinsim("advise path3.dl --stats s.json" + randomGraph(200, 2000) +
                              set("hardware.preset", "fpga_hbm"));
  REQUIRE(run.exitStatus == 0);
  CHECK_THAT(run.out, Contains("(outgrows the preset's device)"));
  const Json statistics = Json::parse(box.read("s.json"));
  const Json& base = statistics["advice_base"]["cost"];
  CHECK(base["fits_device"] == true);
  for (const Json& entry : statistics["advice"]) {
    const Json& cost = entry["cost"];
    CHECK(cost["fits_device"] == (cost["luts"] <= 650'000 && cost["block_rams"] <= 3640));
    if (cost["fits_device"] == false) CHECK_FALSE(entry.contains("rank_for_area"));
    if (cost["luts"] < base["luts"] && cost["on_chip_bytes"] <= base["on_chip_bytes"]) {
      CHECK(entry["area_growth"] < 0);
    }
  }
}

TEST_CASE("Advice works for every engine, and refuses a testbench") {
  const QueryBench box;
  for (const char* engine : {"triejax", "plasticine", "dbmesh", "gpulog"}) {
    CAPTURE(engine);
    REQUIRE(box.joinsim("advise path3.dl --stats s.json" + randomGraph(100, 400) +
                        set("engine", engine))
                .exitStatus == 0);
    CHECK(Json::parse(box.read("s.json"))["advice"][0]["gain"] > 0.03);
  }
  const Run refused =
      box.joinsim("advise '" + kSourceFolder + "/scenarios/testbenches/latency.yaml'");
  CHECK(refused.exitStatus == 2);
  CHECK_THAT(refused.errors, Contains("a testbench gets no advice"));
}

TEST_CASE("A diff names the keys that differ, and what moved") {
  const Sandbox box;
  const std::string triangle = thesisScenario("triangle", "1e4");
  const Json one = box.statistics(triangle);
  const Json four = box.statistics(triangle + set("hardware.pes", 4));
  box.write("a.json", one.dump());
  box.write("b.json", four.dump());
  const std::string change = fmt::format(
      "{:+.1f}%", 100 * (four["cycles"].get<double>() / one["cycles"].get<double>() - 1));
  CHECK_THAT(box.shell("\"$joinsim\" diff a.json b.json | tr -s ' '").out,
             Contains("change\n hardware.pes 1 4 +300.0%\n\n") &&
                 Contains(fmt::format("cycles {} {} {}", one["cycles"].dump(),
                                      four["cycles"].dump(), change)) &&
                 Contains("luts " + one["cost"]["luts"].dump()) &&
                 Contains("unitN.core.peN.contention_cycles"));
  CHECK_THAT(box.joinsim("diff a.json a.json").out, Contains("none"));
  CHECK_THAT(
      box.joinsim("diff a.json '" + kSourceFolder + "/testbenches/released/0.1.0/study/reach.json'")
          .out,
      Contains("different relations"));

  box.write("bad.json", R"({"version": 1, "cycles": 5})");
  CHECK_THAT(box.joinsim("diff a.json bad.json").errors,
             Contains("bad.json") && Contains("not a statistics file"));
  CHECK_THAT(box.joinsim("diff a.json b.json -o b.json").errors, Contains("would overwrite"));
  CHECK(box.joinsim("diff a.json").exitStatus == 2);
}

TEST_CASE("The first suggestion gains 5% in nine cases of ten, and never loses 2%") {
  const QueryBench box;
  const std::string dense = thesisScenario("triangle", "2e4");
  const std::string star = thesisScenario("star5", "2e4");
  const std::string sparse = "triangle.dl" + randomGraph(2000, 8000);
  const std::string skewed =
      "triangle.dl --set 'workload.generate.e={shape: rmat, nodes: 512, edges: 3000}'";
  const std::string paths = "path3.dl" + randomGraph(300, 1200);
  const std::string reach = "'" + kSourceFolder + "/scenarios/datalog/reach.yaml'" +
                            set("workload.generate.edge.nodes", 225);
  const std::string cousins = "'" + kSourceFolder +
                              "/scenarios/datalog/same_generation.dl' --set "
                              "'workload.generate.edge={shape: tree, nodes: 150}'";
  const auto on = [](const std::string& engine) { return set("engine", engine); };
  // Each with a part of the verdict.
  const std::vector<std::pair<std::string, std::string>> cases{
      {dense, "the PEs"},
      {dense + hardware("pes: 16"), "the match handler"},
      {dense + hardware("shared_mem.read_cycles: 30"), "waiting for reads of SharedMem"},
      {dense + hardware("pes: 8, arbiter.collect_cycles: 100"), "the result path"},
      {dense + hardware("pes: 8, queues.unit_results.latency: 200"), "the handlers' queues"},
      {star + hardware("pes: 4, units: 2"), ""},
      {star + hardware("preset: fpga, iterator.load_cycles: 20"),
       "hardware.iterator.load_cycles=1"},
      {dense + hardware("preset: tuned, units: 4"), ""},
      {sparse, ""},
      {sparse + hardware("pes: 16, memory.kind: ddr4"), "the page stream"},
      {sparse + hardware("preset: tuned, memory.kind: ddr4, memory.dram.cas_ps: 900000"),
       "the page stream"},
      {skewed + hardware("preset: tuned"), ""},
      {skewed + hardware("preset: tuned, scheduler.dispatch_cycles: 100"), "the scheduler"},
      {skewed + hardware("preset: tuned, arbiter.forward_cycles: 2000"), "routing tasks"},
      {reach, "hardware.pes=16"},
      {reach + hardware("preset: tuned"), ""},
      {reach + hardware("evaluator.invalidate_cycles: 20000"), "invalidating pages"},
      {reach + hardware("evaluator.merger.node_cycles: 20"), "merging tries"},
      {cousins + hardware("preset: tuned, evaluator.sorter.compare_cycles: 20"), "the sorter"},
      {cousins + hardware("preset: tuned, memory.write_cycles: 200"),
       "hardware.memory.write_cycles=1"},
      {skewed + on("triejax"), "LUB"},
      {skewed + on("triejax") + hardware("threads: 2"), "hardware.threads=32"},
      {paths + on("triejax") + hardware("l1.latency: 200"), "waiting for reads"},
      {sparse + on("plasticine"), ""},
      {paths + on("plasticine") + hardware("lanes: 1"), "hardware.lanes=16"},
      {paths + on("plasticine") + hardware("memory.dram.burst_ps: 200000"), "the DRAM"},
      {paths + on("dbmesh"), "the processing chains"},
      {paths + on("dbmesh") + hardware("stall_percent: 95"), ""},
      {paths + on("gpulog"), "launching and allocating"},
      {reach + on("gpulog") + hardware("kernels: ideal, eager_buffers: off"),
       "hardware.eager_buffers=on"},
      {sparse + on("gpulog") + hardware("l2.latency: 20000"), "hardware.l2.latency=250"}};
  std::size_t helped = 0;
  for (const auto& [run, verdict] : cases) {
    const Json before = box.statistics(run + " --no-check");
    CAPTURE(run, before["bottleneck"]);
    CHECK_THAT(before["bottleneck"].get<std::string>(), Contains(verdict));
    if (before["suggestions"].empty()) continue;
    const Json after = box.statistics(run + " --no-check" + argumentsFor(before["suggestions"][0]));
    const double gain = 1 - after["cycles"].get<double>() / before["cycles"].get<double>();
    CHECK(gain >= -0.02);
    CHECK(gain <= before["suggestion_gains"][0]["at_most"]);
    helped += gain >= 0.05 ? 1 : 0;
  }
  CHECK(10 * helped >= 9 * cases.size());
}

TEST_CASE("The verdict says so if no key is likely to help") {
  const Json mesh =
      Sandbox().statistics("'" + kSourceFolder + "/scenarios/dbmesh/range_join.yaml'");
  CHECK(mesh["suggestions"].empty());
  CHECK_THAT(mesh["bottleneck"].get<std::string>(), Contains("no key is likely to help"));
}

}  // namespace joinsim::testing
