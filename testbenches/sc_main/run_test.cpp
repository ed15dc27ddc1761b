#include "testbenches/support/sandbox.h"

namespace joinsim::testing {
namespace {

/// A program of two-step paths, and its facts.
struct PathBench : Sandbox {
  PathBench() {
    write("path.dl",
          ".decl edge(a: symbol, b: symbol)\n.input edge\n"
          ".decl path(a: symbol, b: symbol, c: symbol)\n.output path\n"
          ".decl ends(a: symbol, c: symbol)\n.printsize ends\n"
          "path(a, b, c) :- edge(a, b), edge(b, c).\n"
          "ends(a, c) :- edge(a, b), edge(b, c).\n");
    write("facts/edge.facts", "a\tb\na\tc\nb\td d\nc\td d\n");
  }

  /// The error of a command that must exit with status 2 and print no summary.
  std::string refusal(const std::string& arguments) const {
    const Run run = joinsim(arguments);
    CHECK(run.exitStatus == 2);
    CHECK(run.out.empty());
    return run.errors;
  }
};

}  // namespace

TEST_CASE_METHOD(PathBench, "run prints a summary, and writes .output relations as Souffle does") {
  const Run run = joinsim("run path.dl -F facts -D out");
  CHECK(run.exitStatus == 0);
  CHECK_THAT(run.out, Contains("path: 2 tuples") && Contains("ends: 1 tuple\n") &&
                          Contains("results            4\n") &&
                          Contains("check              passed"));
  CHECK_THAT(run.out + run.errors, !Contains("SystemC"));
  CHECK(linesOf("out/path.csv") == Lines{"a\tb\td d", "a\tc\td d"});
  CHECK_FALSE(std::filesystem::exists(path("out/ends.csv")));
  CHECK(joinsim("run path.dl --facts edge=facts/edge.facts").out == run.out);
}

TEST_CASE_METHOD(PathBench, "The statistics hold every documented key") {
  const Json statistics = this->statistics("path.dl -F facts --no-check" + set("hardware.pes", 2));
  CHECK(statistics["version"] == 1);
  CHECK(statistics["status"] == "ok");
  CHECK(statistics["check"] == "skipped");
  CHECK(statistics["engine"] == "leapfrog");
  CHECK(statistics["timing"] == "accurate");
  CHECK(statistics["results"] == 4);
  CHECK(statistics["iterations"] == 0);
  CHECK(statistics["relations"] == Json{{"path", 2}, {"ends", 1}});
  const double cycles = statistics["cycles"];
  CHECK(statistics["cycles_per_result"] == cycles / 4);
  CHECK(statistics["simulated_seconds"] == cycles / 200e6);
  CHECK(statistics["counters"]["arbiter.collector.results"] == 4);
  CHECK(statistics["host"]["total_seconds"] >= statistics["host"]["simulation_seconds"]);
  CHECK(statistics["host"]["peak_rss_bytes"] > 0);
  double shares = 0;
  for (const char* cause :
       {"control", "memory_read", "page_miss", "contention", "update", "idle"}) {
    shares += statistics["breakdown"][cause].get<double>();
  }
  CHECK(shares == Approx(1));
}

TEST_CASE_METHOD(PathBench, "The resolved scenario runs again from anywhere, to the same figures") {
  write("study/s.yaml",
        "workload:\n  program: ../path.dl\n  facts: {edge: ../facts/edge.facts}\n"
        "  variable_order: {path: [c, b]}\nhardware: {units: 2}\ntiming: fast\n");
  const std::string input =
      GENERATE(std::string("study/s.yaml"), "path.dl -F facts", thesisScenario("star5", "1000"));
  const Json first = statistics(input);
  write("elsewhere/deeper/again.yaml", first["config"].dump());
  CHECK(withoutHost(statistics("elsewhere/deeper/again.yaml")) == withoutHost(first));
}

TEST_CASE_METHOD(PathBench, "Bad input exits with 2, naming file, line and cause") {
  const std::string start = "workload:\n  program: path.dl\n  fact_dir: facts\nhardware:\n";
  write("key.yaml", start + "  pe_s: 4\n");
  CHECK_THAT(refusal("run key.yaml"), Contains("key.yaml:5: unknown key 'hardware.pe_s'"));
  write("range.yaml", start + "  units: 0\n");
  CHECK_THAT(refusal("run range.yaml"), Contains("range.yaml:5: hardware.units is out of range"));
  write("file.yaml", "workload:\n  program: path.dl\n  facts:\n    edge: gone.txt\n");
  CHECK_THAT(refusal("run file.yaml"),
             Contains("file.yaml:4: cannot read 'gone.txt': No such file"));
  CHECK_THAT(refusal("run path.dl"), Contains("path.dl:2: there is no file 'edge.facts'"));
  write("syntax.dl", ".decl e(a: number)\ne(x) :- e(x,).\n");
  CHECK_THAT(refusal("run syntax.dl"), Contains("syntax.dl:2: syntax error"));
  write("wide.yaml", start + "  max_variables: 2\n");
  CHECK_THAT(
      refusal("run wide.yaml"),
      Contains("path.dl:7: this rule is too wide for the hardware: it needs 3 variables, but "
               "hardware.max_variables is 2 (wide.yaml:5)"));
}

TEST_CASE("Each width of the hardware refuses a rule that is wider") {
  const std::string key = GENERATE("clauses", "iterators", "tries");
  const Run run =
      Sandbox().joinsim("run " + thesisScenario("star5", "10") + set("hardware.max_" + key, 3));
  CHECK(run.exitStatus == 2);
  CHECK_THAT(run.errors, Contains("too wide for the hardware: it needs 4 " + key));
}

TEST_CASE_METHOD(PathBench, "A bad command line exits with 2") {
  CHECK_THAT(refusal("rnu path.dl"), Contains("did you mean 'run'?"));
  CHECK_THAT(refusal("run"), Contains("name a scenario"));
  CHECK_THAT(refusal("run gone.yaml"), Contains("cannot read 'gone.yaml'"));
  CHECK_THAT(refusal("run path.dl --stat s.json"), Contains("--stat"));
  CHECK_THAT(refusal("run path.dl --set hardware.pes"), Contains("expected KEY=VALUE"));
  CHECK_THAT(refusal("run path.dl --set hardware.pes=0"), Contains("--set hardware.pes=0: "));
  CHECK_THAT(refusal("run path.dl --facts egde=x"), Contains("did you mean 'edge'?"));
  CHECK_THAT(refusal("run path.dl --facts path=x"), Contains("no .input for 'path'"));
  CHECK_THAT(refusal("run path.dl -F facts --stats path.dl/s.json"), Contains("cannot write"));
}

TEST_CASE_METHOD(PathBench, "A stopped run exits with 3, and leaves older output as it was") {
  const std::uint64_t cycles = statistics("path.dl -F facts")["cycles"];
  write("out/path.csv", "older\n");
  const Json stopped =
      statistics("path.dl -F facts -D out" + set("limits.max_cycles", cycles - 1), 3);
  CHECK(stopped["status"] == "limit");
  CHECK(stopped["check"] == "skipped");
  CHECK(stopped["cycles"] == cycles - 1);
  CHECK(shell("cat out/*").out == "older\n");
  CHECK(statistics("path.dl -F facts" + set("limits.max_cycles", cycles))["status"] == "ok");
}

TEST_CASE("A deadlock says which block waits for what") {
  const std::string timing = GENERATE("accurate", "fast");
  const Json statistics = Sandbox().statistics(
      thesisScenario("triangle", "1e5") + crampedHardware() + set("timing", timing) +
          set("hardware.handler.on_full_spill_queue", "wait"),
      3);
  CHECK(statistics["status"] == "deadlock");
  CHECK_THAT(statistics["diagnosis"].dump(),
             Contains("arbiter.router waits for room in the task queue of unit0") &&
                 Contains("unit0.core.scheduler waits for a free PE") &&
                 Contains("unit0.core.handler0 waits for room in the spill queue"));
}

TEST_CASE_METHOD(PathBench, "Very slow memory is no deadlock") {
  const Json slow = statistics("path.dl -F facts" + set("hardware.memory.line_cycles", "1e6"));
  CHECK(slow["check"] == "passed");
  CHECK(slow["cycles"] > 128'000'000);
}

TEST_CASE("Tries that do not fit global memory give the size needed") {
  const Json statistics = Sandbox().statistics(
      thesisScenario("triangle", "10") + set("hardware.memory.address_bits", 11), 3);
  CHECK(statistics["status"] == "memory_full");
  CHECK_THAT(statistics["diagnosis"].dump(),
             Contains("needs at least 3072") && Contains("be at least 12"));
}

TEST_CASE("A long run shows its progress, and an interrupt keeps its statistics") {
  const Sandbox box;
  const Run run =
      box.shell("\"$joinsim\" run " + thesisScenario("chain4", "1e11") +
                " --stats s.json 2>progress & pid=$!\n"
                "until grep -qs simulating progress; do kill -0 $pid || break; sleep 0.1; done\n"
                "kill -TERM $pid; wait $pid");
  CHECK(run.exitStatus == 3);
  const Json statistics = Json::parse(box.read("s.json"));
  CHECK(statistics["status"] == "interrupted");
  CHECK(statistics["results"] > 0);
}

TEST_CASE_METHOD(PathBench, "explain shows the plan, the tries and the memory") {
  const Run run = joinsim("explain path.dl -F facts --set 'workload.variable_order=[b]'");
  CHECK(run.exitStatus == 0);
  CHECK_THAT(run.out, Contains("max_iterators: 2") &&
                          Contains("level 0, b: edge(a, b) in trie 0, edge(b, c) in trie 1") &&
                          Contains("trie 0: edge ordered by b, a: 4 tuples") &&
                          Contains("trie 1: 11 nodes from address 1024"));
}

TEST_CASE("params gives unit, default, range and meaning, and docs/parameters.md is up to date") {
  const Sandbox box;
  CHECK_THAT(box.joinsim("params leapfrog").out,
             Contains("hardware.page_cache.ways (ways): 2  [1 to 64]\n      Pages in each set") &&
                 Contains("unitN.page_cache.misses (reads)"));
  CHECK(box.joinsim("params --markdown").out == box.read(kSourceFolder + "/docs/parameters.md"));
}

TEST_CASE("params shows one key or one group, and guesses at a wrong name") {
  const Sandbox box;
  const auto linesOf = [&](const std::string& name) {
    const Run run = box.joinsim("params " + name);
    REQUIRE(run.exitStatus == 0);
    return run.out;
  };
  CHECK(std::ranges::count(linesOf("hardware.pes"), '\n') == 4);
  CHECK_THAT(linesOf("page_cache"), Contains("hardware.page_cache.ways") &&
                                        Contains("unitN.page_cache.misses") &&
                                        !Contains("likely_page_cache"));
  CHECK_THAT(linesOf("unit0.page_cache.hits"), Contains("unitN.page_cache.hits"));
  CHECK_THAT(linesOf("workload.facts.edge.header"), Contains("workload.facts.*.header"));
  CHECK_THAT(linesOf("hardware.l2"),
             Contains("of the triejax engine") && Contains("Also in gpulog"));
  CHECK_THAT(linesOf("gpulog hardware.l2"), Contains("52428800") && !Contains("triejax"));

  const Run wrong = box.joinsim("params hardware.pse");
  CHECK(wrong.exitStatus == 2);
  CHECK_THAT(wrong.errors, Contains("did you mean 'hardware.pe"));
  CHECK_THAT(box.joinsim("params leapfrg").errors, Contains("did you mean 'leapfrog'"));
}

TEST_CASE("Every scenario that ships runs and passes its check") {
  const Sandbox box;
  unsigned scenarios = 0;
  for (const auto& file :
       std::filesystem::recursive_directory_iterator(kSourceFolder + "/scenarios")) {
    if (file.path().extension() != ".yaml" || file.path().stem().has_extension()) continue;
    if (file.path().stem() == "deadlock") continue;  // as it should, in DB-Mesh's tests
    CAPTURE(file.path());
    const bool isEstimate = file.path().stem() == "authors";  // which has no tuples to check
    CHECK(box.statistics("'" + file.path().string() + "'")["check"] ==
          (isEstimate ? "skipped" : "passed"));
    ++scenarios;
  }
  CHECK(scenarios >= 5);
}

}  // namespace joinsim::testing
