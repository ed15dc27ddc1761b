#include <cstdlib>
#include <fstream>
#include <sstream>

#include "platform/support/temporary_folder.h"
#include "testbenches/validation/tables.h"

namespace joinsim::benchmark {
namespace {

const Assignments kTrieJax = Assignments{"engine=triejax"} + kFast;
/// Table 2 has each edge of ca-GrQc once, and SNAP's file has it in both directions.
class PapersGraphs {
 public:
  PapersGraphs() {
    std::ifstream both(std::string(std::getenv("JOINSIM_DATA_DIR")) + "/graphs/ca-GrQc.txt");
    std::ofstream once(file_);
    for (std::string line; std::getline(both, line);) {
      unsigned from = 0;
      unsigned to = 0;
      if (std::istringstream(line) >> from >> to && from <= to) once << from << ' ' << to << '\n';
    }
  }

  /// A sampled run holds each window against the native join, and a short run is checked whole.
  Sample simulateQuery(const char* program, const std::string& graph,
                       const Assignments& design) const {
    Assignments workload = realWorkload(program, graph);
    if (graph == "ca-GrQc.txt") workload.push_back("workload.facts.edge=" + file_);
    return simulate(workload + design);
  }

 private:
  const TemporaryFolder folder_;
  const std::string file_ = folder_.path() / "ca-GrQc.txt";
};

const Assignments kSampledTrieJax{"engine=triejax", "timing=sampled"};

void printThreadsAndEnergy(const PapersGraphs& graphs) {
  constexpr std::array kThreads{8, 32, 64};
  constexpr std::array kDramShares{0.8926, 0.9041, 0.8021, 0.7380, 0.8013};  // Figure 15
  constexpr double kGraphs = kSnapGraphs.size();
  printHeader({"mean over the six graphs", "8 threads", "32 threads", "64 threads",
               "DRAM's share of the energy", "published", "lookups in the result cache that hit"});
  std::array<double, kThreads.size()> means{};
  for (std::size_t query = 0; query < kTrieJaxQueries.size(); ++query) {
    std::array<double, kThreads.size()> speedUps{};
    double share = 0;
    double hits = 0;
    double misses = 0;
    for (const char* graph : kSnapGraphs) {
      const auto runOn = [&](int threads) {
        return graphs.simulateQuery(
            kTrieJaxQueries[query], graph,
            kSampledTrieJax + hardware(fmt::format("threads: {}", threads)));
      };
      const double one = runOn(1).cycles;
      for (std::size_t column = 0; column < kThreads.size(); ++column) {
        const Sample sample = runOn(kThreads[column]);
        speedUps[column] += one / sample.cycles / kGraphs;
        means[column] += one / sample.cycles / kGraphs / kTrieJaxQueries.size();
        if (kThreads[column] != 32) continue;
        share += sample.energyShares.at("dram") / kGraphs;
        hits += sample.count("result_cache.hits");
        misses += sample.count("result_cache.misses");
      }
    }
    printRow({kTrieJaxQueries[query], ratio(speedUps[0], 1), ratio(speedUps[1], 1),
              ratio(speedUps[2], 1), percent(share), percent(kDramShares[query]),
              misses > 0 ? percent(hits / (hits + misses)) : "no lookups"});
  }
  printRow({"mean", ratio(means[0], 1), ratio(means[1], 1), ratio(means[2], 1), "", "", ""});
  printRow({"published mean", "5.8×", "10.8×", "little more", "", "", ""});
  printRow({"error", error(means[0], 5.8), error(means[1], 10.8), "", "", "", ""});
}

void printWriteBypass(const PapersGraphs& graphs) {
  printHeader({"write bypass", "gain", "fast against accurate"});
  for (const char* graph : {"ca-GrQc.txt", "p2p-Gnutella31.txt", "soc-sign-bitcoinalpha.csv"}) {
    const auto cyclesWith = [&](const Assignments& change) {
      return graphs.simulateQuery("path4", graph, kTrieJax + change).cycles;
    };
    const double paper = cyclesWith({});
    printRow({nameOf("path4", graph),
              ratio(cyclesWith(hardware("write_buffer.bypass: off")), paper),
              error(paper, cyclesWith({"timing=accurate"}))});
  }
}

void printResultCacheInBothEngines(const PapersGraphs& graphs) {
  printHeader(
      {"gain from a result cache of 4 MiB", "TrieJax", "leapfrog, `thesis`", "leapfrog, `tuned`"});
  for (const char* program : {"path4", "cycle4"}) {
    for (const char* graph : {"ca-GrQc.txt", "p2p-Gnutella04.txt"}) {
      const auto gain = [&](const Assignments& design) {
        return ratio(
            graphs.simulateQuery(program, graph, design + hardware("result_cache.bytes: 0")).cycles,
            graphs.simulateQuery(program, graph, design + hardware("result_cache.bytes: 4MiB"))
                .cycles);
      };
      printRow({nameOf(program, graph), gain(kTrieJax), gain(kFast),
                gain(kFast + hardware("preset: tuned"))});
    }
  }
}

}  // namespace

void validateTrieJax() {
  if (!hasRealData()) return;
  const PapersGraphs graphs;
  printThreadsAndEnergy(graphs);
  printWriteBypass(graphs);
  printResultCacheInBothEngines(graphs);
}

}  // namespace joinsim::benchmark
