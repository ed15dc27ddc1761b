#include <algorithm>

#include "testbenches/validation/tables.h"

namespace joinsim::benchmark {
namespace {

const Assignments kTrieJax = Assignments{"engine=triejax"} + kFast;
constexpr std::array kSmallGraphs{"ca-GrQc.txt", "p2p-Gnutella04.txt", "p2p-Gnutella31.txt"};

/// Is checked against expected.tsv, which is far quicker than the reference evaluator.
Sample simulateQuery(const char* program, const char* graph, const Assignments& design) {
  Sample sample = simulateUnchecked(realWorkload(program, graph) + design);
  if (sample.results != expectedSize(program, graph)) {
    throw std::runtime_error("a wrong count for " + nameOf(program, graph));
  }
  return sample;
}

void printThreads() {
  constexpr std::array kThreads{8, 32, 64};
  printHeader({"speed-up over one thread", "8 threads", "32 threads", "64 threads"});
  std::array<double, kThreads.size()> means{};
  for (const char* program : kTrieJaxQueries) {
    std::array<double, kThreads.size()> ofQuery{};
    for (const char* graph : kSmallGraphs) {
      const auto cyclesOn = [&](int threads) {
        return simulateQuery(program, graph,
                             kTrieJax + hardware(fmt::format("threads: {}", threads)))
            .cycles;
      };
      const double one = cyclesOn(1);
      for (std::size_t column = 0; column < kThreads.size(); ++column) {
        const double speedUp = one / cyclesOn(kThreads[column]);
        ofQuery[column] += speedUp / kSmallGraphs.size();
        means[column] += speedUp / (kSmallGraphs.size() * kTrieJaxQueries.size());
      }
    }
    printRow({program, ratio(ofQuery[0], 1), ratio(ofQuery[1], 1), ratio(ofQuery[2], 1)});
  }
  printRow({"mean", ratio(means[0], 1), ratio(means[1], 1), ratio(means[2], 1)});
  printRow({"published mean", "5.8×", "10.8×", "little more"});
  printRow({"error", error(means[0], 5.8), error(means[1], 10.8), ""});
}

void printTable1() {
  printHeader({"on the six graphs", "DRAM's share of the energy", "lowest", "highest",
               "lookups in the result cache that hit"});
  for (const char* program : kTrieJaxQueries) {
    std::vector<double> shares;
    double mean = 0;
    double hits = 0;
    double lookups = 0;
    for (const char* graph : kSnapGraphs) {
      const Sample sample = simulateQuery(program, graph, kTrieJax);
      mean += shares.emplace_back(sample.energyShares.at("dram")) / kSnapGraphs.size();
      hits += sample.count("result_cache.hits");
      lookups += sample.count("result_cache.hits") + sample.count("result_cache.misses");
    }
    const auto [lowest, highest] = std::ranges::minmax(shares);
    printRow({program, percent(mean), percent(lowest), percent(highest),
              lookups > 0 ? percent(hits / lookups) : "no lookups"});
  }
}

void printWriteBypass() {
  printHeader({"write bypass", "gain", "fast against accurate"});
  for (const char* graph : {"ca-GrQc.txt", "p2p-Gnutella31.txt", "soc-sign-bitcoinalpha.csv"}) {
    const auto cyclesWith = [&](const Assignments& change) {
      return simulateQuery("path4", graph, kTrieJax + change).cycles;
    };
    const double paper = cyclesWith({});
    printRow({nameOf("path4", graph),
              ratio(cyclesWith(hardware("write_buffer.bypass: off")), paper),
              error(paper, cyclesWith({"timing=accurate"}))});
  }
}

void printResultCacheInBothEngines() {
  printHeader(
      {"gain from a result cache of 4 MiB", "TrieJax", "leapfrog, `thesis`", "leapfrog, `tuned`"});
  for (const char* program : {"path4", "cycle4"}) {
    for (const char* graph : {"ca-GrQc.txt", "p2p-Gnutella04.txt"}) {
      const auto gain = [&](const Assignments& design) {
        return ratio(
            simulateQuery(program, graph, design + hardware("result_cache.bytes: 0")).cycles,
            simulateQuery(program, graph, design + hardware("result_cache.bytes: 4MiB")).cycles);
      };
      printRow({nameOf(program, graph), gain(kTrieJax), gain(kFast),
                gain(kFast + hardware("preset: tuned"))});
    }
  }
}

}  // namespace

void validateTrieJax() {
  if (!hasRealData()) return;
  printThreads();
  printWriteBypass();
  printResultCacheInBothEngines();
  printTable1();
}

}  // namespace joinsim::benchmark
