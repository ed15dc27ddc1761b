#include "testbenches/support/engines.h"

namespace joinsim::testing {

TEST_CASE("GTKWave's tools read the VCD, which keeps to its window") {
  const Sandbox box;
  if (skippedWithout(box.shell("command -v vcd2fst").exitStatus == 0, "GTKWave")) return;
  const std::string scenario = thesisScenario("triangle", "1e4") + set("hardware.pes", 2);
  const Json traced = box.statistics(scenario + set("trace.from_cycle", 1000) +
                                     set("trace.to_cycle", 3000) + " --trace t.vcd");
  CHECK(traced["cycles"] == box.statistics(scenario)["cycles"]);
  const Run run = box.shell("vcd2fst t.vcd t.fst && fst2vcd t.fst");
  CHECK(run.errors.empty());
  CHECK_THAT(run.out, Contains("$scope module pe1 $end") && Contains(" depth $end"));
  // A cycle has 5,000 ps.
  CHECK(box.shell("fst2vcd t.fst | grep '^#' | sed -n '1p;$p'").out == "#5000000\n#15000000\n");
}

TEST_CASE("The trace events account for each task, spill and page") {
  const Sandbox box;
  const Json run = box.statistics(thesisScenario("triangle", "1e3") + set("hardware.units", 2) +
                                  set("hardware.page_cache.page_nodes", 16) +
                                  set("trace.to_cycle", "1e9") + " --trace t.json");
  const Json trace = Json::parse(box.read("t.json"));
  std::map<Json, std::string> threads;
  std::map<std::string, double> cycles;
  std::set<std::string> slices;
  for (const Json& event : trace["traceEvents"]) {
    if (event["name"] == "thread_name") threads[event["tid"]] = event["args"]["name"];
    if (event["ph"] != "X") continue;
    cycles[threads.at(event["tid"])] += event["dur"].get<double>() * 200;
    slices.insert(event["name"].get<std::string>());
  }
  CAPTURE(cycles, slices);
  const Json& counters = run["counters"];
  CHECK(cycles["streamer.stream0.stream"] ==
        Approx(counters["arbiter.streamer.stream0.busy_cycles"].get<double>()));
  double busy = 0;
  for (const std::string core : {"unit0.core.", "unit1.core."}) {
    // A PE is busy from the start of its dispatch, which takes 4 cycles.
    busy += counters[core + "pe0.busy_cycles"].get<double>() -
            4 * counters[core + "scheduler.outside_tasks"].get<double>();
  }
  CHECK(cycles["core.pe0.task"] == Approx(busy));
  CHECK(slices.contains("spill"));
  CHECK(slices.contains("waiting for a page"));
}

TEST_CASE("The published engines' caches and DRAM show what is under way, in any window") {
  const QueryBench box;
  const auto amountsOf = [&](const std::string& arguments) {
    box.statistics("path3.dl --trace t.json" + randomGraph(30, 200) + arguments);
    const Json trace = Json::parse(box.read("t.json"));
    std::map<std::pair<Json, std::string>, std::map<double, unsigned>> amounts;
    for (const Json& event : trace["traceEvents"]) {
      if (event["ph"] != "C" || !event["name"].get<std::string>().ends_with("under_way")) continue;
      amounts[{event["pid"], event["name"]}][event["ts"]] = event["args"]["value"];
    }
    return amounts;
  };
  for (const std::string engine : {"triejax", "plasticine", "dbmesh", "gpulog"}) {
    CAPTURE(engine);
    const std::string run = set("engine", engine) + set("trace.to_cycle", "1e9");
    const auto whole = amountsOf(run);
    std::map<std::string, unsigned> most;
    for (const auto& [track, values] : whole) {
      unsigned& highest = most[track.second.substr(track.second.rfind('.') + 1)];
      for (const auto& [at, value] : values) highest = std::max(highest, value);
    }
    CHECK(most["reads_under_way"] > 0);
    if (engine == "triejax" || engine == "gpulog") CHECK(most["accesses_under_way"] > 1);

    // What began before a window is still counted in it.
    for (const auto& [track, values] : amountsOf(run + set("trace.from_cycle", 150))) {
      for (const auto& [at, value] : values) {
        REQUIRE(std::prev(whole.at(track).upper_bound(at))->second == value);
      }
    }
  }
}

TEST_CASE("In whole nanoseconds, as Perfetto keeps them, no slice is empty and none overlap") {
  const QueryBench box;
  for (const std::string& design :
       {set("hardware.clock_mhz", 300), set("hardware.clock_mhz", 999), set("engine", "triejax")}) {
    CAPTURE(design);
    const Run run = box.joinsim("run triangle.dl --trace t.json" + randomGraph(30, 200) + design);
    CHECK((run.errors.find("shows 1 ps as 1 ns") != std::string::npos) == design.ends_with("jax"));
    const Json trace = Json::parse(box.read("t.json"));
    std::map<Json, std::int64_t> endOfThread;
    std::size_t slices = 0;
    std::size_t faulty = 0;
    for (const Json& event : trace["traceEvents"]) {
      if (event["ph"] != "X") continue;
      const std::int64_t start = std::llround(event["ts"].get<double>() * 1000);
      const std::int64_t length = std::llround(event["dur"].get<double>() * 1000);
      ++slices;
      faulty += length == 0 || start < endOfThread[event["tid"]] ? 1 : 0;
      endOfThread[event["tid"]] = start + length;
    }
    CHECK(slices > 1000);
    CHECK(faulty == 0);
  }
}

}  // namespace joinsim::testing
