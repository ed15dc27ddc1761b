#include "testbenches/support/engines.h"
#include "testbenches/support/real_data.h"

namespace joinsim::testing {
namespace {

const std::string kDbMesh = set("engine", "dbmesh");
const std::string kMeshScenarios = kSourceFolder + "/scenarios/dbmesh/";

void checkRandomMeshes(unsigned firstSeed, unsigned count) {
  const std::vector<std::pair<const char*, const char*>> rules{
      {"a, b, c", "e(a, b), e(b, c)"},
      {"a, b, c, d", "e(a, b), e(c, d), b <= c, c < b + 3"},
      {"a, b, c", "e(a, b), e(c, b), a != c"},
      {"a, d", "e(a, b), e(c, d), a - d > b"}};
  const QueryBench box;
  unsigned withResults = 0;
  for (unsigned seed = firstSeed; seed < firstSeed + count; ++seed) {
    Dice dice(seed);
    const auto& [head, body] = dice.oneOf(rules);
    box.query("p", head, body, ".output");
    const unsigned packets = dice.between(1, 5);
    std::string arguments = "p.dl" + randomGraph(9, dice.between(5, 30));
    arguments +=
        randomEngine(dice, "dbmesh", {"mapping", "width", "length", "ports", "packet", "record"});
    arguments += set("hardware.seed", seed) + set("hardware.record_packets", packets);
    arguments += set("hardware.stall_percent", dice.between(0, 90));
    arguments += set("hardware.packet_words", dice.between(2, 4));
    arguments += set("hardware.length", packets + dice.between(0, 20));
    arguments += set("hardware.width", dice.between(6, 12));
    arguments += set("hardware.ports", dice.between(1, 4));
    CAPTURE(seed, body, arguments);
    const Json run = box.statistics(arguments);
    REQUIRE(run["check"] == "passed");
    withResults += run["results"] > 0 ? 1U : 0U;
  }
  CHECK(withResults > count / 2);
}

/// The experiments of the paper's section 5.2.
struct MeshFigures : Sandbox {
  static std::string join(const std::string& program, unsigned packets, const std::string& protocol,
                          unsigned ports) {
    return "'" + kMeshScenarios + "range_join.yaml'" +
           set("workload.program", "'" + kMeshScenarios + program + ".dl'") +
           hardware(fmt::format("record_packets: {}, protocol: {}, ports: {}", packets, protocol,
                                ports)) +
           (packets == 1 ? "" : " --set 'workload.generate={build.nodes: 43, probe.nodes: 33}'");
  }

  /// Packets a cycle, as the mean over ten seeds.
  double throughput(const std::string& arguments) const {
    double sum = 0;
    for (unsigned seed = 1; seed <= 10; ++seed) {
      const Json run = statistics(arguments + set("hardware.seed", seed));
      sum += sumOf(run["counters"], ".packets_out") / run["cycles"].get<double>();
    }
    return sum / 10;
  }
};

}  // namespace

TEST_CASE("DB-Mesh: the merge chain never deadlocks, seeds 0 to 999") {
  checkRandomMeshes(0, 1000);
}

TEST_CASE("DB-Mesh: the merge chain never deadlocks, seeds 1000 to 1999") {
  checkRandomMeshes(1000, 1000);
}

TEST_CASE("DB-Mesh: a few random meshes, for the sanitizers") {
  checkRandomMeshes(5000, 12);
}

TEST_CASE("DB-Mesh: path3 on ca-GrQc") {
  const RealData data;
  if (!data.skipped()) {
    CHECK(data.run("path3", "graphs/ca-GrQc.txt", "accurate", kDbMesh)["cycles"] == 3'368'468);
  }
}

TEST_CASE("DB-Mesh: the naive mapping deadlocks as in Figure 3, and the report gives the cycle") {
  const Sandbox box;
  const std::string scenario = "'" + kMeshScenarios + "deadlock.yaml'";
  const Json run = box.statistics(scenario, 3);
  CHECK(run["status"] == "deadlock");
  CHECK_THAT(run["diagnosis"].dump(), Contains("cycle") && Contains("waits for"));
  CHECK(box.statistics(scenario + hardware("mapping: merge_chain, width: 4"))["check"] == "passed");
}

TEST_CASE_METHOD(MeshFigures,
                 "DB-Mesh: right_first saturates at ten ports on skewed one-packet records") {
  const double atTen = throughput(join("skewed", 1, "right_first", 10));
  CHECK(atTen > 8.5);
  CHECK(throughput(join("skewed", 1, "right_first", 8)) < 0.85 * atTen);
  CHECK(throughput(join("skewed", 1, "right_first", 16)) == Approx(atTen).epsilon(0.02));
  CHECK(throughput(join("skewed", 1, "partition", 10)) < 0.8 * atTen);
  CHECK(throughput(join("skewed", 1, "dynamic", 10)) < 0.8 * atTen);
}

TEST_CASE_METHOD(MeshFigures, "DB-Mesh: at ten ports the protocols are in the paper's order") {
  const auto fastestFirst = [&](const std::string& program, unsigned packets) {
    std::map<double, std::string, std::greater<>> protocols;
    for (const std::string protocol : {"right_first", "partition", "dynamic"}) {
      protocols[throughput(join(program, packets, protocol, 10))] = protocol;
    }
    std::string order;
    for (const auto& [packetsACycle, protocol] : protocols) order += protocol + " ";
    return order;
  };
  CHECK(fastestFirst("uniform", 1) == "right_first dynamic partition ");  // Figure 5
  CHECK(fastestFirst("skewed", 1) == "right_first dynamic partition ");   // Figure 6
  CHECK(fastestFirst("uniform", 3) == "dynamic partition right_first ");  // Figure 7
  CHECK(fastestFirst("skewed", 3) == "right_first dynamic partition ");   // Figure 8
}

TEST_CASE_METHOD(
    MeshFigures,
    "DB-Mesh: right_first falls behind dynamic on three-packet records with too few ports") {
  CHECK(throughput(join("uniform", 3, "right_first", 12)) <
        0.9 * throughput(join("uniform", 3, "dynamic", 12)));

  // Figure 9: its records crowd into the lowest row.
  const Json counters = statistics(join("uniform", 3, "right_first", 12))["counters"];
  CHECK(counters["pipeline0.port11.words"] > 1.5 * counters["pipeline0.port5.words"].get<double>());
}

TEST_CASE_METHOD(QueryBench, "DB-Mesh: every parameter changes the cycle count") {
  const std::string run = "path3.dl" + randomGraph(30, 600);
  checkEveryParameterMatters(*this, "dbmesh", {run}, {"memory.bytes"});
}

}  // namespace joinsim::testing
