#include <algorithm>
#include <cmath>

#include "testbenches/validation/tables.h"

namespace joinsim::benchmark {
namespace {

const Assignments kSampled{"timing=sampled"};

struct Named {
  std::string name;
  Assignments keys;
};

Named generated(const std::string& program, const std::string& name, const std::string& graph) {
  return {program + " on " + name,
          {"workload.program=" JOINSIM_SOURCE_DIR "/scenarios/graphs/" + program + ".dl",
           "workload.generate.edge={" + graph + "}"}};
}

Named real(const std::string& program, const std::string& graph) {
  return {nameOf(program, graph), realWorkload(program, graph)};
}

Named design(const std::string& keys) {
  return {"`" + keys + "`", hardware(keys)};
}

std::vector<std::pair<Named, Named>> pairs() {
  const Named tuned = design("preset: tuned");
  const Named ddr4 = design("preset: tuned, memory.kind: ddr4");
  const Named hbm2 = design("preset: tuned, memory.kind: hbm2, units: 2, arbiter.streams: 8");
  const Named fpga = design("preset: fpga");
  const Named thesis = design("pes: 1");
  const Named sixteen = design("pes: 16");
  const Named trieJax{"TrieJax", {"engine=triejax"}};
  const Named uniform = generated("triangle", "uniform, 10^6", "nodes: 1e5, edges: 1e6");
  const Named large = generated("triangle", "uniform, 4 × 10^6", "nodes: 4e5, edges: 4e6");
  const Named rmat = generated("triangle", "R-MAT, 2^18", "shape: rmat, nodes: 16384");
  const Named largeRmat = generated("triangle", "R-MAT, 2^20", "shape: rmat, nodes: 65536");
  std::vector<std::pair<Named, Named>> all{
      {uniform, tuned}, {uniform, hbm2},    {uniform, sixteen},  {uniform, trieJax},
      {large, ddr4},    {rmat, thesis},     {rmat, sixteen},     {rmat, fpga},
      {rmat, hbm2},     {largeRmat, tuned}, {largeRmat, trieJax}};
  if (!hasRealData()) return all;
  all.insert(all.end(), {{real("cycle4", "wiki-Vote.txt"), tuned},
                         {real("clique4", "wiki-Vote.txt"), tuned},
                         {real("path4", "wiki-Vote.txt"), trieJax},
                         {real("cycle4", "ca-GrQc.txt"), sixteen},
                         {real("cycle4", "ca-GrQc.txt"), fpga},
                         {real("clique4", "ca-GrQc.txt"), trieJax},
                         {real("cycle4", "soc-sign-bitcoinalpha.csv"), design("units: 4, pes: 4")},
                         {real("path4", "soc-sign-bitcoinalpha.csv"), trieJax},
                         {real("path4", "ego-Facebook.txt"), ddr4},
                         {real("cycle4", "ego-Facebook.txt"), fpga},
                         {real("cycle4", "p2p-Gnutella31.txt"), trieJax}});
  return all;
}

void printPairs() {
  printHeader(
      {"sampled against accurate", "hardware", "error", "interval", "accurate", "speed-up"});
  const auto all = pairs();
  double sum = 0;
  double worst = 0;
  unsigned held = 0;
  for (const auto& [workload, machine] : all) {
    const Sample accurate = simulateUnchecked(workload.keys + machine.keys);
    const Sample sampled = simulate(workload.keys + machine.keys + kSampled);
    if (sampled.results != accurate.results || sampled.margin == 0) {
      throw std::runtime_error(workload.name + " has a wrong count, or was not sampled");
    }
    const double off = std::abs(sampled.cycles - accurate.cycles);
    sum += off / accurate.cycles;
    worst = std::max(worst, off / accurate.cycles);
    held += off <= sampled.margin ? 1 : 0;
    printRow({workload.name, machine.name, error(sampled.cycles, accurate.cycles),
              fmt::format("±{:.1f}%", 100 * sampled.margin / sampled.cycles),
              fmt::format("{:.0f} s", accurate.totalSeconds),
              fmt::format("{:.0f}×", accurate.totalSeconds / sampled.totalSeconds)});
  }
  fmt::print("\nMean error {:.1f}%, worst {:.1f}%; {} of {} intervals hold.\n",
             100 * sum / static_cast<double>(all.size()), 100 * worst, held, all.size());
}

// The thesis's CPU takes 12.8 s for 3 × 10^7 edges and 51.9 s for 10^8, at 3.5 GHz.
void printSection63() {
  printHeader({"edges", "hardware", "cycles an edge", "efficiency over the thesis's CPU"});
  for (const auto& [edges, cpuSeconds] : {std::pair(3e7, 12.8), {1e8, 51.9}}) {
    const Named graph =
        generated("triangle", "", fmt::format("nodes: {:.0f}, edges: {:.0f}", edges / 10, edges));
    const auto row = [&, edges = edges, cpuSeconds = cpuSeconds](const std::string& name,
                                                                 double cycles) {
      printRow({fmt::format("{:.0f}M", edges / 1e6), name, fmt::format("{:.0f}", cycles / edges),
                ratio(cpuSeconds * 3.5e9, cycles)});
    };
    double nativeSeconds = 0;
    for (const std::string keys :
         {"pes: 1", "pes: 16", "preset: tuned", "preset: tuned, memory.kind: ddr4"}) {
      const Sample sample = simulateUnchecked(
          graph.keys + hardware(keys + ", memory.address_bits: 27") + kSampled, nativeSeconds == 0);
      nativeSeconds = std::max(nativeSeconds, sample.baselineSeconds);
      row("`" + keys + "`", sample.cycles);
    }
    row("the native join on this host, as if at 3.5 GHz", nativeSeconds * 3.5e9);
  }
}

void printTrieJaxTime() {
  double seconds = 0;
  for (const char* program : kTrieJaxQueries) {
    for (const char* graph : kSnapGraphs) {
      const Sample sample =
          simulate(realWorkload(program, graph) + Assignments{"engine=triejax"} + kSampled);
      if (sample.results != expectedSize(program, graph)) {
        throw std::runtime_error("a wrong count for " + nameOf(program, graph));
      }
      seconds += sample.totalSeconds;
    }
  }
  fmt::print("\nTrieJax's 30 published runs take {:.0f} s together.\n", seconds);
}

}  // namespace

void validateSampling() {
  printPairs();
  if (hasRealData()) printTrieJaxTime();
}

void validateAtScale() {
  printSection63();
}

}  // namespace joinsim::benchmark
