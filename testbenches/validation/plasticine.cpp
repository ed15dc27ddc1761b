#include "testbenches/validation/tables.h"

namespace joinsim::benchmark {
namespace {

const Assignments kFriends{"plasticine/friends.yaml"};
const Assignments kCascade = hardware("algorithm: cascade");
const Assignments kEstimate = hardware("method: estimate");

void printEstimateAgainstSimulation() {
  printHeader({"estimate against simulation", "path4, multiway", "path4, cascade",
               "triangle, multiway", "triangle, cascade"});
  for (const auto& [keys, rows, onChip] : {std::tuple(5000, 50'000, "16MiB"),
                                           {20'000, 200'000, "16MiB"},
                                           {100'000, 400'000, "16MiB"},
                                           {200'000, 200'000, "16MiB"},
                                           {20'000, 200'000, "2MiB"},
                                           {20'000, 200'000, "256KiB"}}) {
    std::vector<std::string> cells{fmt::format("{} rows, {} keys, {} on chip", rows, keys, onChip)};
    for (const char* program : {"path4", "triangle"}) {
      const Assignments scenario =
          kFriends +
          Assignments{fmt::format("workload.program=" JOINSIM_SOURCE_DIR "/scenarios/graphs/{}.dl",
                                  program),
                      fmt::format("workload.generate.edge={{nodes: {}, edges: {}}}", keys, rows),
                      fmt::format("hardware.on_chip_bytes={}", onChip)};
      for (const Assignments& run : {scenario, scenario + kCascade}) {
        cells.push_back(error(simulateUnchecked(run + kEstimate).cycles, simulate(run).cycles));
      }
    }
    printRow(cells);
  }
}

void printCliff() {
  printHeader({"DRAM", "multiway, cycles", "cascade, cycles"});
  for (const int megabytes : {16, 8, 4}) {
    const Assignments run = kFriends + hardware(fmt::format("memory.bytes: {}e6", megabytes));
    printRow({fmt::format("{} MB", megabytes), fmt::to_string(simulate(run).cycles),
              fmt::to_string(simulate(run + kCascade).cycles)});
  }
}

void printAuthorsFigures() {
  printHeader({"", "the authors' model", "ours, with their assumptions", "error",
               "ours, with the simulation's"});
  const auto row = [](const std::string& name, double published, const char* unit,
                      const auto& figureOf) {
    const Assignments theirs{"plasticine/authors.yaml"};
    const double figure = figureOf(theirs);
    const double own = figureOf(
        theirs + hardware("estimate: {uneven: on, vector_partitioning: on, vector_pairing: on, "
                          "row_ids: off, spill: overflow, read_back_bytes: 0}"));
    const auto text = [&](double value) {
      return fmt::format("{:.{}f}{}", value, value < 10 ? 2 : value < 100 ? 1 : 0, unit);
    };
    printRow({name, text(published), text(figure), error(figure, published), text(own)});
  };
  const auto seconds = [&](const std::string& name, double published, const std::string& keys) {
    row(name, published, " s", [&](const Assignments& run) {
      return simulateUnchecked(run + hardware(keys)).cycles / 1e9;
    });
  };
  const auto gain = [&](const std::string& name, double published, const std::string& keys) {
    row(name, published, "×", [&](const Assignments& run) {
      return simulateUnchecked(run + hardware(keys) + kCascade).cycles /
             simulateUnchecked(run + hardware(keys)).cycles;
    });
  };
  seconds("multiway, H = 200", 886, "buckets.outer: 200");
  seconds("multiway, H = 2,300", 103, "buckets.outer: 2300");
  seconds("multiway, H = 10,000", 333, "buckets.outer: 10000");
  seconds("cascade, 251 GB of DRAM", 1440, "algorithm: cascade, memory.bytes: 251e9");
  gain("peak gain, N = 1.69 × 10^8, d = N/1000", 43.4, "estimate: {records: 1.69e8, keys: 1.69e5}");
  gain("star, N = 10^8, K = 1000, d = 100", 1.95,
       "estimate: {records: 1e8, dimension_records: 1000, keys: 100}, star: always");
  gain("star, N = 10^8, K = 256, d = 64, 30 GB/s", 9.75,
       "estimate: {records: 1e8, dimension_records: 256, keys: 64}, star: always, "
       "memory.dram.burst_ps: 8533");
}

}  // namespace

void validatePlasticine() {
  printEstimateAgainstSimulation();
  printCliff();
  printAuthorsFigures();
}

}  // namespace joinsim::benchmark
