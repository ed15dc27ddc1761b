#include "testbenches/support/engines.h"
#include "testbenches/support/random_recursive_program.h"
#include "testbenches/support/real_data.h"

namespace joinsim::testing {
namespace {

const std::string kGpulog = set("engine", "gpulog");
const std::string kIdeal = set("hardware.kernels", "ideal");
const std::string kDatalogScenarios = "'" + kSourceFolder + "/scenarios/datalog/'";

/// Hashes of a few bits are among its draws, so keys collide.
std::string randomGpu(Dice& dice) {
  return randomEngine(dice, "gpulog", {"hash_table.load_percent"}) +
         set("timing", dice.oneOf(std::array{"accurate", "sampled"})) +
         set("hardware.hash_table.load_percent", dice.oneOf(std::array{20U, 80U, 99U}));
}

void checkRandomProgramsOnGpulog(unsigned firstSeed, unsigned count) {
  const Sandbox box;
  for (unsigned seed = firstSeed; seed < firstSeed + count; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const RandomProgram plain(dice);
    checkTuples(box, plain, randomGpu(dice));

    const RandomRecursiveProgram recursive(dice);
    box.write("p.dl", recursive.text);
    CAPTURE(recursive.text);
    REQUIRE(box.statistics("p.dl" + randomGpu(dice))["check"] == "passed");
  }
}

}  // namespace

TEST_CASE("GPUlog: random programs on random hardware reach the right fixpoint") {
  checkRandomProgramsOnGpulog(0, 250);
}

TEST_CASE("GPUlog: a few random programs, for the sanitizers") {
  checkRandomProgramsOnGpulog(1000, 8);
}

TEST_CASE("GPUlog: reach, same_generation and cspa on real data") {
  const RealData data;
  if (data.skipped()) return;
  const auto cyclesOf = [&](const char* program, const char* input, const std::string& kernels) {
    return data.run(program, input, "accurate", kGpulog + kernels)["cycles"];
  };
  CHECK(cyclesOf("reach", "graphs/OL.cedge.txt", kIdeal) == 34'092'989);
  CHECK(cyclesOf("same_generation", "graphs/OL.cedge.txt", kIdeal) == 47'850'263);
  CHECK(cyclesOf("cspa", "cspa", kIdeal) == 144'208'957);
  CHECK(cyclesOf("reach", "graphs/OL.cedge.txt", "") == 37'202'141);
  CHECK(data.run("cspa", "cspa", "sampled", kGpulog)["cycles"] == 220'063'892);
}

// On so small a GPU, most kernels have more waves than a sample. With no time for the host, nothing
// hides their errors.
TEST_CASE("GPUlog: sampled timing has the exact answer, and about the figures of a whole run") {
  const QueryBench box;
  const std::string workload = GENERATE(
      kDatalogScenarios + "same_generation.yaml" + set("workload.generate.edge.nodes", 1000),
      kDatalogScenarios + "reach.dl" + randomGraph(400, 1200, "edge"),
      "triangle.dl --set 'workload.generate.e={shape: rmat, nodes: 4096, edges: 20000}'");
  CAPTURE(workload);
  const std::string run =
      workload + kGpulog +
      hardware(
          "multiprocessors: 1, l2.bytes: 320KiB, launch_ns: 0, read_back_ns: 0, "
          "allocator: {pool_ns: 0, driver_ns: 0}");
  const Json whole = box.statistics(run);
  const Json sampled = box.statistics(run + kSampled);
  CHECK(sampled["estimate"] == true);
  CHECK(sampled["check"] == "passed");
  CHECK(sampled["relations"] == whole["relations"]);
  CHECK(sampled["results"] == whole["results"]);
  CHECK(sampled["sampling"]["simulated_windows"] < sampled["sampling"]["windows"]);
  CHECK(sampled["cycles"].get<double>() == Approx(whole["cycles"].get<double>()).epsilon(0.1));
  for (const auto& [step, share] : whole["breakdown"].items()) {
    CAPTURE(step);
    CHECK(sampled["breakdown"][step].get<double>() == Approx(share.get<double>()).margin(0.05));
  }
  CHECK(sumOf(sampled["counters"], ".instructions") ==
        Approx(sumOf(whole["counters"], ".instructions")).epsilon(0.1));
}

TEST_CASE("GPUlog: a sample indexes a rebuilt FULL with its true keys") {
  const QueryBench box;
  const std::string run =
      "path3.dl" + randomGraph(2000, 24000) + kGpulog +
      hardware("launch_ns: 0, read_back_ns: 0, allocator: {pool_ns: 0, driver_ns: 0}");
  const auto indexingCycles = [&](const std::string& timing) {
    const Json statistics = box.statistics(run + timing);
    return statistics["cycles"].get<double>() * statistics["breakdown"]["index"].get<double>();
  };
  CHECK(indexingCycles(kSampled) == Approx(indexingCycles("")).epsilon(0.15));
}

TEST_CASE("GPUlog: ideal kernels are simulated whole, and a note says so") {
  const QueryBench box;
  const Run run = box.joinsim("run path3.dl --stats s.json" + randomGraph(50, 200) + kGpulog +
                              kIdeal + kSampled + set("hardware.instructions.merge", 1));
  CHECK_THAT(run.errors, Contains("only published kernels can be sampled") &&
                             Contains("hardware.instructions.merge"));
  CHECK(Json::parse(box.read("s.json"))["estimate"] == false);
}

TEST_CASE("GPUlog: eager buffers gain time for memory, and a device that is too small is full") {
  const Sandbox box;
  const std::string run = kDatalogScenarios + "reach.yaml" + kGpulog + kIdeal;
  const Json eager = box.statistics(run);
  const Json plain = box.statistics(run + hardware("eager_buffers: off"));
  const std::uint64_t peak = eager["counters"]["gpu.allocator.peak_bytes"];
  CHECK(plain["cycles"] > 1.2 * eager["cycles"].get<double>());
  CHECK(plain["counters"]["gpu.allocator.peak_bytes"] < peak);

  CHECK(box.statistics(run + set("hardware.memory.bytes", peak))["check"] == "passed");
  const Json full = box.statistics(run + set("hardware.memory.bytes", peak - 1), 3);
  CHECK(full["status"] == "memory_full");
  CHECK_THAT(full["diagnosis"].dump(), Contains(std::to_string(peak)));
}

// A sample leaves out the few words that a kernel allocates for each of its thread blocks.
TEST_CASE("GPUlog: the published program needs its peak of memory, in both timings") {
  const Sandbox box;
  const std::string run = kDatalogScenarios + "reach.yaml" + kGpulog +
                          set("workload.generate.edge.nodes", 200) +
                          hardware("eager_buffers: off, rebuild_full: off");
  const double whole = box.statistics(run)["counters"]["gpu.allocator.peak_bytes"];
  for (const std::string& timed : {run, run + kSampled}) {
    CAPTURE(timed);
    const std::uint64_t peak = box.statistics(timed)["counters"]["gpu.allocator.peak_bytes"];
    CHECK(static_cast<double>(peak) == Approx(whole).epsilon(0.001));
    CHECK(box.statistics(timed + set("hardware.memory.bytes", peak))["check"] == "passed");
    CHECK(box.statistics(timed + set("hardware.memory.bytes", peak - 1), 3)["status"] ==
          "memory_full");
  }
}

TEST_CASE("GPUlog: a fused join idles the lanes beside a heavy one, as in Figure 5") {
  const Sandbox box;
  // One row in each warp of r matches in s, and it matches many.
  box.write("p.dl", R"(
    .decl r, s, t(a: number, b: number) .input r, s, t
    .decl q(a: number, d: number) .printsize q
    q(a, d) :- r(a, b), s(b, c), t(c, d).)");
  std::array<std::string, 3> facts;
  for (unsigned row = 0; row < 256; ++row) facts[0] += fmt::format("{} {}\n", row, row % 32);
  for (unsigned row = 0; row < 512; ++row) facts[1] += fmt::format("0 {}\n", row);
  for (unsigned row = 0; row < 512 * 8; ++row) facts[2] += fmt::format("{} {}\n", row / 8, row % 8);
  box.write("r.facts", facts[0]);
  box.write("s.facts", facts[1]);
  box.write("t.facts", facts[2]);
  const Json fused = box.statistics("p.dl" + kGpulog + kIdeal + hardware("joins: fused"));
  const Json materialised = box.statistics("p.dl" + kGpulog + kIdeal);

  const auto joinCycles = [](const Json& run) {
    return run["breakdown"]["join"].get<double>() * run["cycles"].get<double>();
  };
  const auto lanesInUse = [](const Json& run) {
    return sumOf(run["counters"], ".active_lanes") / sumOf(run["counters"], ".instructions");
  };
  CHECK(fused["relations"]["q"] == 64);
  CHECK(materialised["relations"]["q"] == 64);
  CHECK(joinCycles(fused) > 4 * joinCycles(materialised));
  CHECK(lanesInUse(fused) < lanesInUse(materialised) / 2);
}

TEST_CASE("GPUlog: a derived relation that stays empty can be probed") {
  const Sandbox box;
  box.write("p.dl", R"(
    .decl e, none, q(a: number, b: number) .input e .printsize q
    none(a, b) :- e(a, b), a < 0.
    q(a, b) :- e(a, b), !none(a, b).)");
  box.write("e.facts", "1 2\n2 3\n3 1\n");
  CHECK(box.statistics("p.dl" + kGpulog)["relations"]["q"] == 3);
}

TEST_CASE("GPUlog: a constant does not draw an atom into a cross product") {
  const QueryBench box;
  box.query("q", "a, c", "e(a, b), e(c, 1), e(b, c)");
  CHECK_THAT(box.joinsim("explain q.dl" + randomGraph(9, 9) + kGpulog).out,
             Contains("e(a, b) with e(b, c)"));
}

TEST_CASE("GPUlog: a small run waits for its host, and each part takes some energy") {
  const QueryBench box;
  const Json run = box.statistics("path3.dl" + randomGraph(50, 200) + kGpulog);
  CHECK_THAT(run["bottleneck"].dump(), Contains("launching and allocating"));
  for (const char* part : {"multiprocessors", "l2", "dram", "board"}) {
    CHECK(run["cost"]["parts"][part]["energy_joules"] > 0);
  }
  CHECK(run["cost"]["logic_energy_joules"] == run["cost"]["parts"]["board"]["energy_joules"]);
}

TEST_CASE("GPUlog: every parameter changes the cycle count") {
  const Sandbox box;
  box.write("p.dl", R"(
    .decl e, r(a: number, b: number) .input e
    r(a, b) :- e(a, b), a < 40.
    r(a, d * 3 % 211) :- r(a, b), e(b, c), e(c, d), c != d.)");
  const std::string run = "p.dl" + randomGraph(200, 400);
  // Only a FULL of over 2 MiB gets its buffers from the driver.
  const std::string large =
      kDatalogScenarios + "reach.dl" + randomGraph(600, 2400, "edge") + kSampled;
  checkEveryParameterMatters(
      box, "gpulog",
      {run + kIdeal, run, run + hardware("multiprocessors: 1, l2.bytes: 16KiB"),
       large + hardware("multiprocessors: 1")},
      {"memory.bytes", "power"});
}

}  // namespace joinsim::testing
