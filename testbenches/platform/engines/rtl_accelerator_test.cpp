#include "modules/leapfrog/rtl/built_rtl.h"
#include "testbenches/support/random_program.h"
#include "testbenches/support/real_data.h"

namespace joinsim::testing {
namespace {

const std::string kInRtl = set("hardware.implementation", "rtl");

bool skippedWithoutWholeRtl() {
  return skippedWithout(!leapfrog::builtRtl().accelerators.empty(), "Verilator");
}

/// A preset, or a file of testbenches/rtl, as a scenario without a workload.
std::string rtlHardware(const Sandbox& box, const std::string& name) {
  if (name != "rtl" && name != "fpga") {
    return "'" + kSourceFolder + "/testbenches/rtl/" + name + ".yaml'";
  }
  box.write("preset.yaml", "hardware: {preset: " + name + "}");
  return "preset.yaml";
}

/// Small rules of every shape, recursion, and generated joins with slices long enough to gallop in.
std::string randomConjunctiveWorkload(const Sandbox& box, unsigned seed) {
  Dice dice(seed);
  if (seed % 4 == 0) {
    box.write("p.dl", RandomProgram(dice).text);
    return set("workload.program", "p.dl") + " -D out";
  }
  if (seed % 4 == 1) {
    box.write("p.dl", R"(.decl e, r, s(a: number, b: number) .input e .output r .printsize s
      r(a, b) :- e(a, b). r(a, c) :- r(a, b), e(b, c). s(a, b) :- r(a, b), r(b, a).)");
    return set("workload.program", "p.dl") +
           set("workload.generate.e", fmt::format("'{{nodes: {}, edges: {}, seed: {}}}'",
                                                  dice.between(8, 20), dice.between(8, 24), seed));
  }
  const std::string query = dice.oneOf(std::array{"triangle", "cycle4", "chain4"});
  return set(
      "workload.benchmark",
      fmt::format("'{{query: {}, results: 1, seed: {}, roots: {}, degree: {}, size_only: {}}}'",
                  query, seed, dice.between(12, 30), dice.between(1, query == "triangle" ? 12 : 3),
                  seed % 8 == 2));
}

std::uint64_t totalOf(const Json& statistics, const std::string& ending) {
  std::uint64_t sum = 0;
  for (const auto& [name, value] : statistics["counters"].items()) {
    if (name.ends_with(ending)) sum += value.get<std::uint64_t>();
  }
  return sum;
}

void requireSameRun(const Json& model, const Json& rtl) {
  REQUIRE(rtl["check"] == "passed");
  for (const char* key : {"relations", "results", "cycles", "delivery_cycles", "iterations"}) {
    CAPTURE(key);
    REQUIRE(rtl.at(key) == model.at(key));
  }
  REQUIRE(totalOf(rtl, "rtl.pages_streamed") == totalOf(model, "page_cache.fills"));
}

/// Runs seeded joins in the model and in RTL, and returns how often the model counted each event.
std::map<std::string, std::uint64_t> compareOnRandomJoins(const std::string& hardware,
                                                          unsigned seeds) {
  const Sandbox box;
  std::map<std::string, std::uint64_t> events;
  for (unsigned seed = 0; seed < seeds; ++seed) {
    const std::string arguments = rtlHardware(box, hardware) + randomConjunctiveWorkload(box, seed);
    CAPTURE(seed, arguments);
    const Json model = box.statistics(arguments);
    requireSameRun(model, box.statistics(arguments + kInRtl));
    for (const char* event : {".evictions", ".spills", ".spills_refused", ".blocked_cycles",
                              ".pushes", ".hand_offs", ".invalidations", ".conflict_cycles"}) {
      events[event] += totalOf(model, event);
    }
  }
  return events;
}

}  // namespace

TEST_CASE("The whole RTL takes the model's cycles under its presets") {
  if (skippedWithoutWholeRtl()) return;
  CHECK(compareOnRandomJoins("rtl", 24).at(".pushes") > 1000);
  CHECK(compareOnRandomJoins("fpga", 24).at(".hand_offs") > 1000);
}

TEST_CASE("The whole RTL takes the model's cycles on two units that evict, spill and block") {
  if (skippedWithoutWholeRtl()) return;
  for (const auto& [event, count] : compareOnRandomJoins("cramped", 40)) {
    CAPTURE(event);
    CHECK(count > 50);
  }
}

TEST_CASE("The whole RTL takes the model's cycles with banks, counting and longer steps") {
  if (skippedWithoutWholeRtl()) return;
  for (const auto& [event, count] : compareOnRandomJoins("odd", 32)) {
    CAPTURE(event);
    CHECK(count > 20);
  }
}

TEST_CASE("The whole RTL takes the model's cycles on a DRAM") {
  if (skippedWithoutWholeRtl()) return;
  CHECK(compareOnRandomJoins("on_dram", 24).at(".evictions") > 1000);
}

TEST_CASE("The whole RTL takes the model's cycles with a streamer for each unit") {
  if (skippedWithoutWholeRtl()) return;
  CHECK(compareOnRandomJoins("per_unit", 16).at(".evictions") > 500);
}

TEST_CASE("The whole RTL takes the model's cycles when it interpolates, whatever the keys") {
  if (skippedWithoutWholeRtl()) return;
  const Sandbox box;
  const std::string name = GENERATE("per_unit", "odd");
  const std::vector<std::function<unsigned(unsigned)>> keysOf{
      [](unsigned node) { return node + node / 50; },
      [](unsigned node) { return node * 14'000'000; },
      [](unsigned node) { return node + (1U << node / 10); }};
  box.write("p.dl", R"(.decl e(a: unsigned, b: unsigned) .input e
    .decl t(a: unsigned, b: unsigned, c: unsigned) .output t
    t(a, b, c) :- e(a, b), e(b, c), e(a, c).)");
  for (const auto& keyOf : keysOf) {
    Dice dice(1);
    std::string edges;
    for (unsigned edge = 0; edge < 600; ++edge) {
      const unsigned from = edge % 4 == 0 ? 7 : dice.between(0, 299);
      edges += fmt::format("{}\t{}\n", keyOf(from), keyOf(dice.between(0, 299)));
    }
    box.write("e.facts", edges);
    const std::string arguments =
        rtlHardware(box, name) + set("workload.program", "p.dl") + " -F .";
    const Json model = box.statistics(arguments);
    CHECK(totalOf(model, ".guesses") > 300);
    requireSameRun(model, box.statistics(arguments + kInRtl));
  }
}

TEST_CASE("A PE counts towards its unit's load until its last result has left, as in the RTL") {
  if (skippedWithoutWholeRtl()) return;
  const Sandbox box;
  const std::string arguments =
      rtlHardware(box, "odd") +
      set("workload.program", kSourceFolder + "/scenarios/graphs/triangle.dl") +
      set("workload.generate.edge", "'{shape: rmat, nodes: 256, edges: 300}'") +
      set("workload.generate.edge.seed", GENERATE(29U, 68U));
  requireSameRun(box.statistics(arguments), box.statistics(arguments + kInRtl));
}

TEST_CASE("The whole RTL takes the model's cycles on a real graph") {
  const RealData data;
  if (skippedWithoutWholeRtl() || data.skipped()) return;
  const auto [program, rtlCycles] = GENERATE(
      table<std::string, std::uint64_t>({{"triangle", 18'594'245}, {"path3", 20'281'354}}));
  CAPTURE(program);
  const auto runOn = [&, &program = program](const char* preset, const std::string& more = "") {
    return data.run(program, "graphs/ca-GrQc.txt", "accurate",
                    set("hardware.preset", preset) + more);
  };
  requireSameRun(runOn("fpga"), runOn("fpga", kInRtl));
  // The RTL takes minutes over these, so scripts/validate runs it.
  CHECK(runOn("rtl")["cycles"] == rtlCycles);
}

TEST_CASE("The whole RTL survives a reset or an abort, and gives the next job the model's cycles") {
  if (skippedWithoutWholeRtl()) return;
  const Sandbox box;
  const std::string arguments =
      rtlHardware(box, GENERATE("cramped", "on_dram", "per_unit")) +
      set("workload.benchmark", "'{query: triangle, results: 200}'") +
      set("testbench.steps", "'[{start: {jobs: 4}}, {at: 300, abort: {}}, {at: 900, reset: {}}]'");
  const Json model = box.statistics(arguments)["jobs"];
  const Json rtl = box.statistics(arguments + kInRtl)["jobs"];
  CHECK(rtl[0]["status"] == "aborted");
  CHECK(rtl[1]["status"] == "reset");
  CHECK(rtl[2]["cycles"] == model[2]["cycles"]);
  CHECK(rtl[3]["cycles"] == model[3]["cycles"]);
}

TEST_CASE("The whole RTL shows a deadlock, and does not spin") {
  if (skippedWithoutWholeRtl()) return;
  const Sandbox box;
  // Nobody empties the ring.
  const Run run = box.joinsim(
      "run " + rtlHardware(box, "cramped") + kInRtl +
      set("workload.benchmark", "'{query: triangle, results: 200}'") +
      set("testbench.steps",
          "'[{load: {}}, {write: {ring_base: 0x100000, ring_bytes: 64, control: 1}}]'"));
  CHECK(run.exitStatus == 3);
  CHECK_THAT(run.errors, Contains("rtl waits for the evaluator to take results"));
}

TEST_CASE("The whole RTL is priced with its own PageMem, and says when that is full") {
  if (skippedWithoutWholeRtl()) return;
  const Sandbox box;
  const std::string fpga = set("hardware.preset", "fpga") + kInRtl;
  const Json small = box.statistics(thesisScenario("triangle", "10") + fpga);
  CHECK(small["cost"]["parts"]["global_memory"]["block_rams"] == 228);
  CHECK_THAT(small["caveats"].dump(), Contains("priced at hardware.memory.rtl_bytes"));
  CHECK(small["suggestions"].empty());
  const Run run = box.joinsim("run " + thesisScenario("triangle", "1e7") + fpga);
  CHECK(run.exitStatus == 3);
  CHECK_THAT(run.errors, Contains("hardware.memory.rtl_bytes would have to be at least"));
}

TEST_CASE("joinsim rtl says which latencies it has raised, and refuses the other engines") {
  const Sandbox box;
  const std::string command = "rtl " + thesisScenario("triangle", "10");
  CHECK(box.joinsim(command + set("hardware.preset", "fpga")).errors.empty());
  CHECK_THAT(box.joinsim(command).errors, Contains("iterator.probe_cycles from 0 to 1"));
  CHECK_THAT(box.joinsim(command + set("engine", "triejax")).errors,
             Contains("only the engine leapfrog has RTL"));
}

TEST_CASE("What the whole RTL cannot run is refused with a remedy") {
  const Sandbox box;
  const auto errorWith = [&](const std::string& change) {
    const Run run = box.joinsim("run " + thesisScenario("triangle", "10") + kInRtl + change);
    CHECK(run.exitStatus == 2);
    return run.errors;
  };
  CHECK_THAT(errorWith(set("hardware.pes", 7)), Contains("run scripts/build-rtl"));
  CHECK_THAT(errorWith(set("hardware.page_cache.sets", 3)),
             Contains("hardware.page_cache.sets at 3; make it a power of two"));
  CHECK_THAT(errorWith(set("hardware.page_cache.replacement", "random")), Contains("lru or fifo"));
  CHECK_THAT(errorWith(set("hardware.rtl_pes", 1)), Contains("rtl_pes"));
  box.write("p.dl", ".decl e, r(a: number) e(1).\nr(a) :- e(a), a > 0.");
  CHECK_THAT(box.joinsim("run p.dl" + kInRtl).errors, Contains("p.dl:2") && Contains("comparison"));
}

}  // namespace joinsim::testing
