#include "testbenches/support/real_data.h"

namespace joinsim::testing {
namespace {

void checkExpectedSizes(const std::string& program, const std::string& timing) {
  const RealData data;
  if (data.skipped()) return;
  CHECK(data.sizesOf(program).size() == 6);
  for (const auto& [input, sizes] : data.sizesOf(program)) data.run(program, input, timing);
}

}  // namespace

TEST_CASE("SNAP graphs: triangle") {
  checkExpectedSizes("triangle", "accurate");
}

TEST_CASE("SNAP graphs: fast timing is within 5% of accurate on triangle") {
  const RealData data;
  if (data.skipped()) return;
  for (const auto& [input, sizes] : data.sizesOf("triangle")) {
    for (const auto& [units, pes] : {std::pair(1U, 16U), {4U, 4U}}) {
      const std::string shape = set("hardware.units", units) + set("hardware.pes", pes);
      const double accurate = data.run("triangle", input, "accurate", shape)["cycles"];
      CHECK(data.run("triangle", input, "fast", shape)["cycles"].get<double>() ==
            Approx(accurate).epsilon(0.05));
    }
  }
}

TEST_CASE("SNAP graphs: tuned takes under a tenth of the thesis's cycles on ego-Facebook") {
  const RealData data;
  if (data.skipped()) return;
  const auto cycles = [&](const char* timing, const char* preset) -> double {
    return data.run("triangle", "graphs/ego-Facebook.txt", timing,
                    set("hardware.pes", 16) + set("hardware.preset", preset))["cycles"];
  };
  CHECK(cycles("accurate", "tuned") < cycles("accurate", "thesis") / 10);
  CHECK(cycles("fast", "tuned") == Approx(cycles("accurate", "tuned")).epsilon(0.1));
}

TEST_CASE("SNAP graphs: counting the triangles at each node takes no longer than listing them") {
  const RealData data;
  if (data.skipped()) return;
  for (const char* preset : {"thesis", "tuned", "fpga", "fpga_hbm"}) {
    const std::string hardware = set("hardware.preset", preset);
    const Json listed = data.run("triangle", "graphs/ego-Facebook.txt", "accurate", hardware);
    const Json counted = Sandbox().statistics(
        "'" + kSourceFolder + "/scenarios/graphs/triangles_at_node.dl' --facts edge='" +
        std::filesystem::absolute(std::getenv("JOINSIM_DATA_DIR")).string() +
        "/graphs/ego-Facebook.txt'" + hardware);
    CAPTURE(preset);
    CHECK(counted["check"] == "passed");
    CHECK(counted["cycles"] <= listed["cycles"]);
  }
}

TEST_CASE("SNAP graphs: path3") {
  checkExpectedSizes("path3", "accurate");
}

TEST_CASE("SNAP graphs: cycle3") {
  checkExpectedSizes("cycle3", "accurate");
}

TEST_CASE("SNAP graphs: cycle4") {
  checkExpectedSizes("cycle4", "accurate");
}

TEST_CASE("SNAP graphs: clique4") {
  checkExpectedSizes("clique4", "accurate");
}

TEST_CASE("SNAP graphs: path4") {
  checkExpectedSizes("path4", "fast");
}

TEST_CASE("SNAP graphs: open_wedge") {
  checkExpectedSizes("open_wedge", "accurate");
}

TEST_CASE("SNAP graphs: undirected_triangle") {
  checkExpectedSizes("undirected_triangle", "accurate");
}

TEST_CASE("SNAP graphs: the closures of ego-Facebook and wiki-Vote") {
  const RealData data;
  if (data.skipped()) return;
  data.run("reach", "graphs/ego-Facebook.txt", "fast");
  data.run("reach", "graphs/wiki-Vote.txt", "fast");
}

TEST_CASE("Road networks: reach and same_generation, with fast timing within 5% of accurate") {
  const RealData data;
  if (data.skipped()) return;
  for (const char* program : {"reach", "reach_nonlinear", "same_generation"}) {
    const double accurate = data.run(program, "graphs/OL.cedge.txt", "accurate")["cycles"];
    const double fast = data.run(program, "graphs/OL.cedge.txt", "fast")["cycles"];
    CHECK(fast == Approx(accurate).epsilon(0.05));
    data.run(program, "graphs/TG.cedge.txt", "fast");
  }
}

TEST_CASE("Points-to analysis: cspa") {
  const RealData data;
  if (!data.skipped()) data.run("cspa", "cspa", "accurate");
}

}  // namespace joinsim::testing
