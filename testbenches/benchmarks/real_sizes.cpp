// What users bring: sparse graphs, DRAM, many PEs and recursion. Each runs through the command
// line, so that the program of another build, named as the argument, can run beside this one.

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <numeric>
#include <unistd.h>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "platform/workload/native/native_join.h"
#include "testbenches/benchmarks/simulation.h"

namespace joinsim::benchmark {
namespace {

using Json = nlohmann::json;

const std::string kScenarios = "'" JOINSIM_SOURCE_DIR "'/scenarios/";
const std::string kDense = kScenarios + "thesis/triangle.yaml";

std::string sparse(double edges, const std::string& memory) {
  return fmt::format(
      "{}graphs/triangle.dl --set 'workload.generate.edge={{nodes: {:.0f}, edges: {:.0f}}}' "
      "--set 'hardware={{preset: tuned, memory.kind: {}}}'",
      kScenarios, edges / 10, edges, memory);
}

bool succeeds(const std::string& command) {
  return std::system(command.c_str()) == 0;  // NOLINT(cert-env33-c)
}

/// The `host` of its statistics, or null if the program refuses the run.
Json hostOf(const std::string& program, const std::string& arguments) {
  const auto file =
      std::filesystem::temp_directory_path() / fmt::format("joinsim-{}.json", getpid());
  const std::string command = fmt::format("'{}' run {} --no-check --stats '{}' >/dev/null 2>&1",
                                          program, arguments, file.string());
  if (!succeeds(command)) return {};
  Json host = Json::parse(std::ifstream(file))["host"];
  std::filesystem::remove(file);
  return host;
}

// A short run is repeated, and the programs take turns.
void compare(const std::string& name, const std::string& arguments,
             const std::vector<std::string>& programs) {
  constexpr int kMostRounds = 7;
  constexpr double kEnoughSeconds = 15;
  std::vector<double> best(programs.size());
  double spent = 0;
  for (int round = 0; round < kMostRounds && spent < kEnoughSeconds; ++round) {
    for (std::size_t program = 0; program < programs.size(); ++program) {
      const Json host = hostOf(programs[program], arguments);
      const double seconds = host.is_null() ? 0 : host["simulation_seconds"].get<double>();
      best[program] = round == 0 ? seconds : std::min(best[program], seconds);
      spent += seconds;
    }
  }
  fmt::print("{:<36}{:>9.3f}", name, best.front());
  if (best.size() > 1 && best.back() > 0) {
    fmt::print("{:>9.3f}{:>9.2f}x", best.back(), best.back() / best.front());
  }
  fmt::print("\n");
  std::fflush(stdout);
}

void measureSimulation(const std::vector<std::string>& programs) {
  fmt::print("\n{:<36}{:>9}{}\n", "Simulating, in seconds", "this",
             programs.size() > 1 ? "    other speed-up" : "");
  for (const std::string timing : {"accurate", "fast"}) {
    const auto run = [&](const std::string& name, const std::string& arguments) {
      compare(timing + ", " + name, arguments + " --set timing=" + timing, programs);
    };
    run("dense, 1 PE", kDense);
    run("dense, 16 PEs", kDense + " --set hardware.pes=16");
    run("dense, 16 x 16 PEs", kDense + " --set 'hardware={units: 16, pes: 16}'");
    run("dense, fpga", kDense + " --set hardware.preset=fpga");
    run("reach, tuned", kScenarios + "datalog/reach.yaml --set hardware.preset=tuned");
    for (const std::string memory : {"bram", "ddr4", "hbm2"}) {
      run("sparse, " + memory, sparse(1e6, memory));
    }
  }
}

std::uint64_t trianglesByMerge(const std::vector<std::uint32_t>& starts,
                               const std::vector<Value>& targets) {
  std::uint64_t triangles = 0;
  for (std::size_t a = 0; a + 1 < starts.size(); ++a) {
    for (std::uint32_t edge = starts[a]; edge < starts[a + 1]; ++edge) {
      const Value b = targets[edge];
      for (std::uint32_t ofA = starts[a], ofB = starts[b];
           ofA < starts[a + 1] && ofB < starts[b + 1];) {
        if (targets[ofA] < targets[ofB]) {
          ++ofA;
        } else if (targets[ofB] < targets[ofA]) {
          ++ofB;
        } else {
          ++triangles;
          ++ofA;
          ++ofB;
        }
      }
    }
  }
  return triangles;
}

void compareWithMerge(const std::string& name, unsigned nodes, const std::string& keys) {
  const Experiment experiment =
      experimentOf({"workload.program=" JOINSIM_SOURCE_DIR "/scenarios/graphs/triangle.dl",
                    fmt::format("workload.generate.edge={{nodes: {}, {}}}", nodes, keys)});
  const auto& [key, program, plan] = experiment.workloads().front();
  const Tuples& edges = program.relations.front().facts;
  const Value zero = *encodeNumber(0, Type::number);
  std::vector<std::uint32_t> starts(nodes + 1);
  std::vector<Value> targets;
  for (std::size_t row = 0; row < edges.size(); ++row) {
    ++starts[edges[row][0] - zero + 1];
    targets.push_back(edges[row][1] - zero);
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());

  native::NativeJoin join(program, plan);
  std::uint64_t merged = 0;
  double ofMerge = 1e9;
  double ofNative = 1e9;
  for (int round = 0; round < 3; ++round) {
    ofMerge = std::min(ofMerge, secondsOf([&] { merged = trianglesByMerge(starts, targets); }));
    ofNative = std::min(ofNative, secondsOf([&] { join.run({}); }));
  }
  if (merged != join.sizeOf(1)) throw std::runtime_error("the native join and the merge disagree");
  fmt::print("{:<36}{:>9.3f}{:>9.3f}{:>9.2f}x\n", name, ofNative, ofMerge, ofNative / ofMerge);
}

void measureNativeJoin() {
  fmt::print("\n{:<36}{:>9}{:>9}{:>10}\n", "Triangles on one core, in seconds", "native", "merge",
             "ratio");
  compareWithMerge("uniform, 10^6 edges", 100'000, "edges: 1e6");
  compareWithMerge("uniform, 10^7 edges", 1'000'000, "edges: 1e7");
  compareWithMerge("dense, 2,000 nodes", 2000, "edges: 2e5");
  compareWithMerge("R-MAT, 10^6 edges", 65'536, "shape: rmat");
}

// Loading is what `explain` takes: it generates the facts and lays out the tries.
void measureScale() {
  fmt::print("\nSampled triangles in DDR4\n{:>10}{:>9}{:>9}{:>9}{:>24}{:>8}\n", "edges", "run",
             "loading", "native", "run / (those two)", "MB");
  for (const double edges : {1e7, 1e8}) {
    const std::string run = sparse(edges, "ddr4") + " --set timing=sampled";
    const Json sampled = hostOf(JOINSIM_PROGRAM, run);
    const double native = hostOf(JOINSIM_PROGRAM, run + " --baseline")["baseline_seconds"];
    const double loading = secondsOf([&] {
      if (!succeeds("'" JOINSIM_PROGRAM "' explain " + run + " >/dev/null")) {
        throw std::runtime_error("cannot load " + run);
      }
    });
    const double seconds = sampled["total_seconds"];
    fmt::print("{:>10.0f}{:>9.1f}{:>9.1f}{:>9.1f}{:>23.2f}x{:>8.0f}\n", edges, seconds, loading,
               native, seconds / (loading + native), sampled["peak_rss_bytes"].get<double>() / 1e6);
  }
}

}  // namespace
}  // namespace joinsim::benchmark

extern "C" int sc_main(int argc, char* argv[]) {
  std::vector<std::string> programs{JOINSIM_PROGRAM};
  if (argc > 1) programs.emplace_back(argv[1]);
  joinsim::benchmark::measureNativeJoin();
  joinsim::benchmark::measureScale();
  joinsim::benchmark::measureSimulation(programs);
  return 0;
}
