#include "testbenches/support/sandbox.h"

namespace joinsim::testing {
namespace {

struct Browser : Sandbox {
  bool skipped() const {
    return skippedWithout(shell("command -v chromium").exitStatus == 0, "Chromium");
  }

  /// What a page shows once its scripts have run, which must log nothing to the console.
  std::string open(const std::string& page) const {
    const Run run = shell(
        "HOME=$PWD chromium --headless --no-sandbox --disable-gpu --disable-background-networking "
        "--host-resolver-rules='MAP * ~NOTFOUND' --enable-logging=stderr --dump-dom file://$PWD/" +
        page);
    CHECK_THAT(run.errors, !Contains("CONSOLE"));
    const std::size_t start = run.out.find("<main>");
    REQUIRE(start != std::string::npos);
    return run.out.substr(start, run.out.find("</main>") - start);
  }
};

std::size_t occurrences(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

// Chart.js gives a canvas its size as it draws it.
std::size_t chartsIn(const std::string& page) {
  return occurrences(page, "<canvas ");
}

}  // namespace

TEST_CASE_METHOD(Browser,
                 "A run's page shows its bottleneck and its charts, with no console error") {
  if (skipped()) return;
  const std::string scenario = "'" + kSourceFolder + "/scenarios/datalog/reach.yaml'";
  const Json run = statistics(scenario + set("timing", "fast") + " --report run.html");
  const std::string page = open("run.html");
  CHECK_THAT(page, Contains("Bottleneck: " + run["bottleneck"].get<std::string>()) &&
                       Contains("How busy each block is") && Contains("Iterations"));
  CHECK(chartsIn(page) == 3);

  statistics(scenario + set("hardware.memory.address_bits", 3) + " --report full.html", 3);
  CHECK_THAT(open("full.html"), Contains("global memory is full"));
}

TEST_CASE_METHOD(Browser, "The pages of testbenches show latencies, steps and outputs") {
  if (skipped()) return;
  const std::string folder = "'" + kSourceFolder + "/scenarios/testbenches/'";
  statistics(folder + "latency.yaml --report jobs.html");
  const std::string jobs = open("jobs.html");
  CHECK_THAT(jobs, Contains("99th percentile") && Contains("Latency of each job"));
  CHECK(occurrences(jobs, "<td>done</td>") == 500);

  statistics(folder + "leapfrog_join.yaml --report block.html");
  const std::string block = open("block.html");
  CHECK_THAT(block, Contains("the leapfrog_join alone") && Contains("{value: end}"));
  CHECK(chartsIn(block) == 0);

  REQUIRE(joinsim("sweep " + folder + "latency_against_load.sweep.yaml -o out").exitStatus == 0);
  CHECK_THAT(open("out/report.html"), Contains("<h2>Mean latency in cycles</h2>"));
}

TEST_CASE_METHOD(Browser, "Markup, quotes and formulas stay text in a sweep's page and table") {
  if (skipped()) return;
  write("<b>.yaml", R"yaml(axes:
  workload.benchmark.results: [100]
  hardware:
    - {label: "</script><script>console.error(1)</script>", pes: 1}
    - {label: "=SUM(A1)", pes: 2}
    - {label: "say \"x\", 'y'", pes: 4}
)yaml");
  REQUIRE(joinsim("sweep '<b>.yaml' -o out").exitStatus == 0);
  const std::string page = open("out/report.html");
  CHECK_THAT(page, Contains("<h1>&lt;b&gt;</h1>") &&
                       Contains("<td>&lt;/script&gt;&lt;script&gt;console") &&
                       Contains("<td>=SUM(A1)</td>") && Contains("<td>say \"x\", 'y'</td>") &&
                       Contains("Heat map") && Contains("Pareto front: cycles against LUTs"));
  CHECK(chartsIn(page) == 4);
  CHECK_THAT(read("out/results.csv"),
             Contains("\n100,'=SUM(A1),ok,") && Contains("\n100,\"say \"\"x\"\", 'y'\",ok,"));
}

TEST_CASE_METHOD(
    Browser,
    "The pages of advice, of a search and of a diff draw their charts, and keep markup as text") {
  if (skipped()) return;
  write("<i>.yaml", "workload: {benchmark: {results: 1e3}}");
  REQUIRE(joinsim("advise '<i>.yaml' --report advice.html --stats '<i>.json'").exitStatus == 0);
  const std::string advice = open("advice.html");
  CHECK_THAT(advice, Contains("<h1>&lt;i&gt;</h1>") && Contains("The largest gain: hardware."));
  CHECK(chartsIn(advice) == 2);

  write("s.yaml", R"yaml(base: <i>.yaml
seeds: 2
subject_to: {luts: 1e5}
axes:
  hardware: [{label: "</script><b>", pes: 4}, {label: one, pes: 1}]
)yaml");
  REQUIRE(joinsim("search s.yaml -o out").exitStatus == 0);
  const std::string search = open("out/report.html");
  CHECK_THAT(search, Contains("The best: hardware=&lt;/script&gt;&lt;b&gt;") &&
                         Contains("a mean over 2 seeds"));
  CHECK(chartsIn(search) == 2);

  write("b.yaml", "workload: {rules: '.decl e, r(a: symbol) e(\"</script><b>\"). r(a) :- e(a).'}");
  REQUIRE(joinsim("run b.yaml --stats b.json").exitStatus == 0);
  REQUIRE(joinsim("diff '<i>.json' b.json -o diff.html").exitStatus == 0);
  const std::string difference = open("diff.html");
  CHECK_THAT(difference,
             Contains("A is &lt;i&gt;.json") && Contains("e(\"&lt;/script&gt;&lt;b&gt;\")"));
  CHECK(chartsIn(difference) == 1);
}

TEST_CASE_METHOD(Browser, "A sweep compares engines by time, and says why one cannot take part") {
  if (skipped()) return;
  write("engines.yaml", "axes:\n  workload: [{label: triangle, program: '" + kSourceFolder +
                            R"(/scenarios/graphs/triangle.dl',
    generate: {edge: {nodes: 1000, edges: 12000}}}]
  engine: [triejax, dbmesh, gpulog]
)");
  REQUIRE(joinsim("sweep engines.yaml -o out").exitStatus == 0);
  CHECK_THAT(read("out/results.csv"), Contains("triejax,ok,831099,1908,") &&
                                          Contains("gpulog,ok,2305781,1908,") &&
                                          Contains("dbmesh,unsupported,"));
  CHECK_THAT(open("out/report.html"), Contains("Heat map of seconds") &&
                                          Contains("Pareto front: seconds against KiB on chip") &&
                                          Contains("does not support a join of 3 atoms"));
}

TEST_CASE_METHOD(Browser, "Each published engine makes a report and a trace") {
  if (skipped()) return;
  for (const char* engine : {"triejax", "plasticine", "dbmesh", "gpulog"}) {
    CAPTURE(engine);
    const Json run =
        statistics("'" + kSourceFolder + "/scenarios/graphs/path3.dl'" + set("engine", engine) +
                   set("workload.generate.edge.nodes", 100) + " --report r.html --trace t.json");
    CHECK_THAT(open("r.html"), Contains("Bottleneck: " + run["bottleneck"].get<std::string>()));
    const Json events = Json::parse(read("t.json"))["traceEvents"];
    CHECK(std::ranges::any_of(events, [](const Json& event) { return event["ph"] == "X"; }));
  }
}

TEST_CASE("The bottleneck is the block that the thesis's design waits for") {
  const Sandbox box;
  const std::string triangle = thesisScenario("triangle", "1e5");
  CHECK_THAT(box.joinsim("run " + triangle).out, Contains("bottleneck         the PEs, busy"));
  CHECK_THAT(box.joinsim("run " + triangle + set("hardware.pes", 16)).out,
             Contains("the match handler, busy") && Contains("pe.last_variable"));
  CHECK_THAT(
      box.joinsim("run " + triangle + set("hardware.pes", 16) + set("hardware.handlers", 16) +
                  set("hardware.queues.unit_results", "'{depth: 1, latency: 8}'"))
          .out,
      Contains("queues.unit_results.depth"));
  const std::string wide =
      "run " + triangle +
      " --set 'hardware={preset: tuned, units: 16, arbiter: {streams: 16, result_width: 32}}'";
  CHECK_THAT(box.joinsim(wide).out, Contains("the way to the result DRAM, busy"));
  CHECK_THAT(box.joinsim(wide + set("hardware.memory.results", "global_memory")).out,
             Contains("global memory, busy"));
}

TEST_CASE("A run of no cycles has no bottleneck") {
  const Sandbox box;
  box.write("edge.facts", "");
  CHECK_THAT(box.joinsim("run '" + kSourceFolder +
                         "/scenarios/graphs/triangle.dl' --facts edge=edge.facts")
                 .out,
             Contains("passed") && !Contains("bottleneck"));
}

TEST_CASE_METHOD(Browser, "Only an engine that has timing modes names one") {
  for (const std::string& engine : engineNames()) {
    CAPTURE(engine);
    const bool hasModes = engine != "plasticine" && engine != "dbmesh";
    const Run run =
        joinsim("run '" + kSourceFolder + "/scenarios/graphs/path3.dl'" + set("engine", engine) +
                set("workload.generate.edge.nodes", 100) + set("timing", "fast") +
                " --report r.html --stats s.json --trace t.vcd");
    CHECK(occurrences(run.out, "timing") == (hasModes ? 1 : 0));
    CHECK(occurrences(run.errors, "fast timing") == (engine == "leapfrog" ? 1 : 0));
    CHECK(Json::parse(read("s.json"))["uses_timing"] == hasModes);
  }
  if (skipped()) return;
  REQUIRE(joinsim("run '" + kSourceFolder + "/scenarios/plasticine/authors.yaml' --report r.html")
              .exitStatus == 0);
  CHECK_THAT(open("r.html"), Contains("plasticine engine, an estimate by the analytical model") &&
                                 !Contains("KiB on chip"));
}

}  // namespace joinsim::testing
