// Simulation speed beside its baselines. Each is measured in turn, round after round, and its best
// time counts, so that a busy host slows all of them alike.

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <systemc>

#include "modules/leapfrog/rtl/built_rtl.h"
#include "testbenches/benchmarks/simulation.h"
#include "testbenches/benchmarks/software_join.h"

namespace joinsim::benchmark {
namespace {

constexpr int kRounds = 7;

struct EmptyMethod : sc_core::sc_module {
  sc_core::sc_clock clock{"clock", 1, sc_core::SC_NS};

  SC_CTOR(EmptyMethod) {
    SC_METHOD(tick);
    sensitive << clock.posedge_event();
  }
  void tick() {}
};

Sample emptyClock() {
  constexpr double kCycles = 3e6;
  const EmptyMethod module("module");
  return {secondsOf([] { sc_core::sc_start(kCycles, sc_core::SC_NS); }), kCycles, 0};
}

const Assignments kTriangle{"workload.benchmark.query=triangle"};

Sample softwareJoin() {
  const Experiment experiment = experimentOf(kTriangle);
  const leapfrog::MemoryImage image(experiment.workloads().front().program,
                                    experiment.workloads().front().plan, leapfrog::PageSize(1024),
                                    1 << 26);
  SoftwareJoin join(image, experiment.workloads().front().plan.rules.front());
  constexpr int kRepeats = 8;
  Sample sample;
  sample.seconds = secondsOf([&] {
    for (int repeat = 0; repeat < kRepeats; ++repeat) {
      sample.results += static_cast<double>(join.countResults());
    }
  });
  sample.seconds /= kRepeats;
  sample.results /= kRepeats;
  return sample;
}

struct Case {
  std::string name;
  std::function<Sample()> measure;
  Sample best = {};

  void measureOnce() {
    const Sample sample = measure();
    if (best.seconds == 0 || sample.seconds < best.seconds) best = sample;
  }
};

Case simulated(const std::string& name, const Assignments& overrides) {
  return {name, [=] { return simulate(kTriangle + overrides); }};
}

void print(const Case& measured, const Sample& clock, const Sample& software) {
  const Sample& best = measured.best;
  const auto cell = [](bool applies, double value, const char* suffix) {
    return applies ? fmt::format("{:.1f}{}", value, suffix) : "";
  };
  fmt::print("{:<26}{:>11}{:>15}{:>11}{:>15}\n", measured.name,
             cell(best.cycles > 0, best.cyclesPerSecond() / 1e6, "M"),
             cell(best.cycles > 0, best.cyclesPerSecond() / clock.cyclesPerSecond(), "x"),
             cell(best.results > 0, best.secondsPerResult() * 1e9, ""),
             cell(best.results > 0, best.secondsPerResult() / software.secondsPerResult(), "x"));
}

Sample bestOf(const std::vector<Case>& cases, const std::string& name) {
  return std::ranges::find(cases, name, &Case::name)->best;
}

void measureRounds(std::vector<Case>& cases) {
  for (int round = 0; round < kRounds; ++round) std::ranges::for_each(cases, &Case::measureOnce);
}

void printRatios(const std::vector<Case>& cases) {
  const auto best = [&](const std::string& name) { return bestOf(cases, name); };
  for (const std::string timing : {"accurate", "fast"}) {
    const Sample one = best(timing + ", 1 PE");
    fmt::print("\n{}:\n  time per result, 16 x 16 PEs over 1 PE:  {:.2f}x\n", timing,
               best(timing + ", 16 x 16 PEs").secondsPerResult() / one.secondsPerResult());
    fmt::print("  time per cycle, 10^7 results over 10^6:  {:.2f}x\n",
               one.cyclesPerSecond() / best(timing + ", 10^7 results").cyclesPerSecond());
    if (!leapfrog::builtRtl().makeJoin) continue;
    fmt::print("  results per second over Verilated, 1 PE: {:.0f}x\n",
               best("Verilated, 1 PE, 10^5").secondsPerResult() / one.secondsPerResult());
  }
}

void measureLeapfrog() {
  std::vector<Case> cases{{"sc_clock, empty method", [] { return sampleInChild(emptyClock); }},
                          {"software LFTJ", [] { return sampleInChild(softwareJoin); }}};
  for (const std::string timing : {"accurate", "fast"}) {
    const Assignments mode{"timing=" + timing};
    cases.push_back(simulated(timing + ", 1 PE", mode));
    cases.push_back(simulated(timing + ", 16 PEs", mode + Assignments{"hardware.pes=16"}));
    cases.push_back(
        simulated(timing + ", 16 x 16 PEs", mode + Assignments{"hardware={units: 16, pes: 16}"}));
    cases.push_back(
        simulated(timing + ", 10^7 results", mode + Assignments{"workload.benchmark.results=1e7"}));
  }
  if (leapfrog::builtRtl().makeJoin) {
    cases.push_back(simulated("Verilated, 1 PE, 10^5",
                              {"hardware.rtl_pes=1", "workload.benchmark.results=1e5"}));
  }
  measureRounds(cases);
  const Sample& software = cases[1].best;
  if (software.results != cases[2].best.results) {
    throw std::runtime_error("the software join and the simulation disagree");
  }

  fmt::print("The thesis triangle, {} results. Best of {} rounds.\n\n", software.results, kRounds);
  fmt::print("{:<26}{:>11}{:>15}{:>11}{:>15}\n", "", "cycles/s", "speed / clock", "ns/result",
             "time / LFTJ");
  for (const Case& measured : cases) print(measured, cases[0].best, software);
  printRatios(cases);
}

void measureWholeRtl() {
  if (leapfrog::builtRtl().accelerators.empty()) return;
  fmt::print("\nThe whole join accelerator, on a triangle of 10^4 results.\n\n");
  fmt::print("{:<26}{:>16}{:>16}{:>14}\n", "preset", "model, cycles/s", "RTL, cycles/s",
             "model / RTL");
  for (const std::string preset : {"rtl", "fpga"}) {
    const Assignments model{"hardware.preset=" + preset, "workload.benchmark.results=1e4"};
    std::vector<Case> cases{simulated("model", model),
                            simulated("RTL", model + Assignments{"hardware.implementation=rtl"})};
    measureRounds(cases);
    const double ofModel = cases[0].best.cyclesPerSecond();
    const double ofRtl = cases[1].best.cyclesPerSecond();
    fmt::print("{:<26}{:>15.2f}M{:>15.3f}M{:>13.0f}x\n", preset, ofModel / 1e6, ofRtl / 1e6,
               ofModel / ofRtl);
  }
}

void measureOtherEngines() {
  std::vector<Case> cases{simulated("leapfrog, 16 PEs", {"hardware.pes=16"}),
                          simulated("triejax, accurate", {"engine=triejax"}),
                          simulated("triejax, fast", {"engine=triejax", "timing=fast"}),
                          simulated("plasticine", {"engine=plasticine"}),
                          simulated("gpulog", {"engine=gpulog"})};
  const auto mesh = [](unsigned width) {
    const Assignments scenario{"dbmesh/range_join.yaml",
                               "workload.generate.probe={nodes: 200, edges: 14000}",
                               fmt::format("hardware.width={}", width)};
    return Case{fmt::format("dbmesh, {} rows", width), [=] { return simulate(scenario); }};
  };
  // The build table fills one pipeline of 12 rows, and leaves any others idle.
  cases.insert(cases.end(), {mesh(12), mesh(384)});
  measureRounds(cases);

  const Sample leapfrog = cases.front().best;
  fmt::print("\nThe same triangle, or for dbmesh a range join.\n\n");
  fmt::print("{:<26}{:>11}{:>11}{:>17}\n", "", "cycles/s", "ns/result", "time / leapfrog");
  for (const auto& [name, measure, best] : cases) {
    fmt::print("{:<26}{:>10.2f}M{:>11.0f}{:>16.2f}x\n", name, best.cyclesPerSecond() / 1e6,
               best.secondsPerResult() * 1e9,
               best.secondsPerResult() / leapfrog.secondsPerResult());
  }
  const Sample trieJax = bestOf(cases, "triejax, accurate");
  fmt::print("\ntriejax, time per memory access over leapfrog's: {:.2f}x\n",
             trieJax.seconds / trieJax.count("loads") /
                 (leapfrog.seconds / leapfrog.count("shared_mem.reads")));
  fmt::print("triejax, cycles of fast over accurate:           {:.3f}x\n",
             bestOf(cases, "triejax, fast").cycles / trieJax.cycles);
  fmt::print("dbmesh, time with 32 times the elements:         {:.2f}x\n",
             bestOf(cases, "dbmesh, 384 rows").seconds / bestOf(cases, "dbmesh, 12 rows").seconds);
}

}  // namespace
}  // namespace joinsim::benchmark

int sc_main(int /*argc*/, char* /*argv*/[]) {
  joinsim::benchmark::measureLeapfrog();
  joinsim::benchmark::measureWholeRtl();
  joinsim::benchmark::measureOtherEngines();
  return 0;
}
