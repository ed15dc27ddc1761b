#include <fmt/format.h>

#include "testbenches/support/sandbox.h"

namespace joinsim::testing {
namespace {

const std::string kTestbenchFolder = kSourceFolder + "/scenarios/testbenches/";

struct TestbenchBox : Sandbox {
  /// Writes t.yaml, whose first step is on line 5.
  void writeSteps(const std::vector<std::string>& steps,
                  const std::string& hardware = "{pes: 4}") const {
    write("t.yaml", fmt::format("workload: {{benchmark: {{query: triangle, results: 100}}}}\n"
                                "hardware: {}\ntestbench:\n  steps:\n    - {}\n",
                                hardware, fmt::join(steps, "\n    - ")));
  }

  /// The same for a block alone, with slices at 0 and 8.
  void writeBlockSteps(const std::string& block, const std::vector<std::string>& steps) const {
    write("t.yaml", fmt::format("testbench:\n  block: {}\n  memory: [{{address: 0, values: [1, 4, "
                                "6]}}, {{address: 8, values: [4, 5, 6]}}]\n  steps:\n    - {}\n",
                                block, fmt::join(steps, "\n    - ")));
  }

  std::string errorsOf(int exitStatus, const std::string& arguments = "") const {
    const Run run = joinsim("run t.yaml" + arguments);
    INFO(run.errors);
    CHECK(run.exitStatus == exitStatus);
    if (exitStatus == 2) CHECK(run.out.empty());
    return run.errors;
  }

  static std::uint64_t latencyOf(const Json& job) {
    return job["finished"].get<std::uint64_t>() - job["submitted"].get<std::uint64_t>();
  }
};

}  // namespace

TEST_CASE_METHOD(TestbenchBox,
                 "Every testbench of scenarios/ passes, also from its resolved form") {
  std::set<std::string> blocks;
  for (const auto& entry : std::filesystem::directory_iterator(kTestbenchFolder)) {
    const std::string file = entry.path().string();
    if (!file.ends_with(".yaml") || file.ends_with(".sweep.yaml")) continue;
    CAPTURE(file);
    const Json run = statistics("'" + file + "' --trace t.vcd");
    CHECK(run["check"] == "passed");
    CHECK_THAT(read("t.vcd"), Contains("$enddefinitions"));
    blocks.insert(run["config"]["testbench"].value("block", "accelerator"));

    write("again.json", run["config"].dump());
    const Json again = statistics("again.json");
    for (const char* key : {"cycles", "jobs", "outputs", "config", "counters"}) {
      CHECK(again[key] == run[key]);
    }
  }
  CHECK(blocks.size() == 7);
}

TEST_CASE_METHOD(TestbenchBox,
                 "A job takes the cycles of a run of its own, however it is watched") {
  const std::string hardware = GENERATE("{pes: 4}", "{units: 3, pes: 2, memory: {kind: ddr4}}");
  const std::string timing = GENERATE("accurate", "fast");
  write("alone.yaml",
        "workload: {benchmark: {query: triangle, results: 100}}\nhardware: " + hardware);
  const Json alone = statistics("alone.yaml" + set("timing", timing));
  writeSteps({"{at: 0, start: {}}", "{at: 20011, start: {}}",
              "{by: 40000, expect: {status: done, counters: {ring.bytes: {at_least: 1}}}}",
              "{start: {}}", "{by: 80000, expect: {results: {at_least: 94}}}"},
             hardware);
  const Json run = statistics("t.yaml" + set("timing", timing));
  REQUIRE(run["jobs"].size() == 3);
  for (const Json& job : run["jobs"]) {
    CHECK(job["cycles"] == alone["cycles"]);
    CHECK(job["results"] == alone["results"]);
    CHECK(job["status"] == "done");
  }
  CHECK(run["results"] == 3 * alone["results"].get<int>());
  CHECK(run["cycles"] == run["jobs"][2]["finished"]);
}

TEST_CASE_METHOD(TestbenchBox, "Latency under random arrivals is that of an M/D/1 queue") {
  const double interval = GENERATE(12000, 5000);
  writeSteps({fmt::format("{{start: {{jobs: 4000, interval: {}}}}}", interval)});
  const Json run = statistics("t.yaml" + set("timing", "fast"));
  const auto service = static_cast<double>(latencyOf(run["jobs"][0]));
  const double load = service / interval;
  // Pollaczek and Khinchine's formula.
  CHECK(run["latency"]["mean"].get<double>() ==
        Approx(service * (1 + load / (2 * (1 - load)))).epsilon(0.06));
  CHECK(run["cycles"].get<double>() == Approx(4000 * interval).epsilon(0.05));
}

TEST_CASE_METHOD(TestbenchBox,
                 "Jobs queue in the order of arrival, and a percentile is a job's own") {
  writeSteps({"{at: 10, start: {jobs: 10, interval: 110, arrivals: even}}"});
  const Json run = statistics("t.yaml");
  const std::uint64_t service = latencyOf(run["jobs"][0]);
  const auto latency = [&](std::uint64_t job) { return service + job * (service - 110); };
  for (unsigned job = 0; job < 10; ++job) {
    CHECK(run["jobs"][job]["submitted"] == 10 + 110 * job);
    CHECK(run["jobs"][job]["started"] == 10 + service * job);
  }
  CHECK(run["latency"] == Json{{"jobs", 10},
                               {"mean", static_cast<double>(latency(0) + latency(9)) / 2},
                               {"p50", latency(4)},
                               {"p90", latency(8)},
                               {"p99", latency(9)},
                               {"max", latency(9)}});

  writeSteps({"{start: {jobs: 5, interval: 1000}}"});
  const Json first = statistics("t.yaml")["jobs"];
  CHECK(statistics("t.yaml")["jobs"] == first);
  CHECK(statistics("t.yaml" + set("testbench.steps.0.start.seed", 2))["jobs"] != first);
}

TEST_CASE_METHOD(TestbenchBox, "Each job has its own workload, and the hardware fits them all") {
  write("sub/Edge.facts", "1\t2\n2\t3\n3\t4\n");
  write("sub/reach.dl", R"(.decl Edge, r(a: number, b: number) .input Edge .output r
    r(a, b) :- Edge(a, b). r(a, c) :- r(a, b), Edge(b, c), a != c.)");
  write("sub/t.yaml", R"(
testbench:
  steps:
    - {start: {workload: {program: reach.dl, facts: {Edge: Edge.facts}}}}
    - {start: {workload: {benchmark: {query: star5, results: 100}}}}
    - {start: {workload: {program: reach.dl, generate: {Edge: {shape: tree, nodes: 7}}}}})");
  const Json run = statistics("sub/t.yaml");
  CHECK(run["check"] == "passed");
  CHECK(run["jobs"][0]["results"] == 6);
  CHECK(run["relations"] == Json{{"r", 10}});
  CHECK(run["config"]["hardware"]["max_variables"] == 5);
  CHECK(run["config"]["hardware"]["max_conditions"] == 1);
  CHECK_THAT(joinsim("explain sub/t.yaml").out,
             Contains("Join plans of testbench.steps.1.start.workload"));
  CHECK_THAT(joinsim("run sub/t.yaml --stats sub/Edge.facts").errors, Contains("input"));
}

TEST_CASE_METHOD(TestbenchBox, "A reset or an abort in any cycle spoils no later job") {
  write("reach.dl", R"(.decl e, r(a: number, b: number) .input e .output r
    r(a, b) :- e(a, b). r(a, c) :- r(a, b), e(b, c).)");
  const std::string hardware = GENERATE("{units: 2, pes: 2}", "{pes: 2, memory: {kind: ddr3}}");
  const std::string cut = GENERATE("reset: {}", "abort: {}");
  const std::string reach = "{workload: {program: reach.dl, generate: {e: {nodes: 6, edges: 8}}}}";
  writeSteps({"{start: " + reach + "}"}, hardware);
  const std::uint64_t length = statistics("t.yaml")["cycles"];
  std::vector<std::string> steps;
  unsigned rounds = 0;
  for (std::uint64_t after = 0; after < length + 50; after += after + 150 < length ? 97 : 3) {
    const std::uint64_t at = 100'000 * std::uint64_t{rounds++};
    steps.push_back(fmt::format("{{at: {}, start: {}}}", at, reach));
    steps.emplace_back("{start: {}}");
    steps.push_back(fmt::format("{{at: {}, {}}}", at + after, cut));
  }
  writeSteps(steps, hardware);
  const Json run = statistics("t.yaml");
  CHECK(run["check"] == "passed");
  CHECK(run["latency"]["jobs"] >= rounds);
  CHECK(run["jobs"][2]["status"] == (cut[0] == 'r' ? "reset" : "aborted"));
}

TEST_CASE_METHOD(TestbenchBox, "The actions of one cycle reach the accelerator in their order") {
  for (const auto& [cut, status] :
       {std::pair("{abort: {}}", "aborted"), {"{reset: {}}", "reset"}}) {
    writeSteps({"{at: 5, start: {}}", cut});
    const Json job = statistics("t.yaml")["jobs"].at(0);
    CHECK(job["status"] == status);
    CHECK(job["results"] == 0);
  }
  writeSteps({"{start: {}}", "{write: {irq_enable: 0}}"});
  CHECK_THAT(errorsOf(3), Contains("controller waits for software, but IRQ_ENABLE masks"));
  writeSteps({"{start: {}}", "{load: {}}"});
  CHECK_THAT(errorsOf(1), Contains("t.yaml:6: step failed in cycle 0: a job is using the memory"));
}

TEST_CASE_METHOD(TestbenchBox,
                 "A job that the registers start is awaited, and runs its own image") {
  write("reach.dl", R"(.decl e, r(a: number, b: number) .input e .output r
    r(a, b) :- e(a, b). r(a, c) :- r(a, b), e(b, c).)");
  // The host is still copying the first job's relation when the second starts.
  writeSteps({"{start: {workload: {program: reach.dl, generate: {e: {nodes: 30, edges: 60}}}}}",
              "{by: 1e7, expect: {status: done, jobs: 0}}", "{load: {}}",
              "{write: {ring_bytes: 0, control: 1}}"});
  const Json run = statistics("t.yaml");
  CHECK(run["check"] == "passed");
  CHECK(run["jobs"].at(1)["started"] < run["jobs"][0]["finished"]);
  CHECK(run["jobs"][0]["results"] > 94);
  CHECK(run["jobs"][1]["results"] == 94);
  CHECK(run["jobs"][1]["status"] == "done");
}

TEST_CASE_METHOD(TestbenchBox, "Latency can be expected, and an overloaded queue is pointed out") {
  const auto runAt = [&](unsigned interval, int exitStatus) {
    writeSteps({fmt::format("{{start: {{jobs: 20, interval: {}, arrivals: even}}}}", interval),
                "{by: 1e6, expect: {jobs: 20}}", "{expect: {latency: {max: {at_most: 4000}}}}"});
    return statistics("t.yaml", exitStatus);
  };
  const Json light = runAt(9000, 0);
  CHECK_THAT(light["caveats"].dump(), !Contains("as fast as"));
  CHECK_THAT(light["bottleneck"].get<std::string>(), Contains("in which there is a job"));
  CHECK_THAT(runAt(1560, 1)["caveats"].dump(), Contains("2.00 times as fast"));
}

TEST_CASE_METHOD(TestbenchBox, "Background traffic keeps its rate, and slows a job on its DRAM") {
  const auto runAt = [&](unsigned rate) {
    writeSteps({fmt::format("{{traffic: {{megabytes_per_second: {}, pattern: random}}}}", rate),
                "{start: {}}", "{at: 20000, traffic: off}",
                "{at: 30000, expect: {jobs: 1, counters: {traffic.bytes: {at_least: 0}}}}"},
               "{pes: 4, memory: {kind: ddr3}}");
    return statistics("t.yaml");
  };
  const Json light = runAt(1000);
  CHECK(light["counters"]["traffic.bytes"].get<double>() == Approx(1e9 * 100e-6).epsilon(0.01));
  CHECK_THAT(light["caveats"].dump(), Contains("background") && !Contains("reached only"));
  CHECK_THAT(runAt(0)["caveats"].dump(), !Contains("background"));
  const Json heavy = runAt(20000);
  CHECK_THAT(heavy["caveats"].dump(), Contains("reached only"));
  CHECK(latencyOf(runAt(0)["jobs"][0]) < latencyOf(light["jobs"][0]));
  CHECK(latencyOf(light["jobs"][0]) < latencyOf(heavy["jobs"][0]));
}

TEST_CASE_METHOD(TestbenchBox, "A failed expectation names its line, the cycle and both values") {
  const auto failureOf = [&](const std::string& step) {
    writeSteps({"{at: 0, start: {}}", step});
    return errorsOf(1);
  };
  CHECK_THAT(failureOf("{at: 70, expect: {status: done}}"),
             Contains("t.yaml:6: expectation failed in cycle 70: status is busy, expected done"));
  CHECK_THAT(failureOf("{by: 1e6, expect: {status: done, results: 2}}"),
             Contains("t.yaml:6: expectation failed in cycle 1000000: results is 94, expected 2"));
  CHECK_THAT(failureOf("by: 99\n      expect:\n        status: busy\n        interrupt: true"),
             Contains("t.yaml:9: expectation failed in cycle 99: interrupt is off, expected on"));
  CHECK_THAT(failureOf("{at: 9000, expect: {counters: {ring.bytes: {at_most: 9}}}}"),
             Contains("ring.bytes is 1504, expected at most 9"));
  const Json failed = statistics("t.yaml", 1);
  CHECK(failed["status"] == "mismatch");
  CHECK(failed["check"] == "failed");
  CHECK(failed["steps"][1]["cycle"].is_null());

  const auto blockFailureOf = [&](const std::string& step) {
    writeBlockSteps("leapfrog_join", {"{at: 0, start: {slices: [0, 8]}}", step});
    return errorsOf(1);
  };
  CHECK_THAT(blockFailureOf("{by: 99, expect: {response: 5}}"),
             Contains("t.yaml:6: expectation failed in cycle 5: the value of response 1 is 4, "
                      "expected 5"));
  CHECK_THAT(blockFailureOf("{at: 50, expect: {response: 4}}"),
             Contains("the cycle of response 1 is 5, expected 50"));
  CHECK_THAT(blockFailureOf("{at: 2, expect: {response: 4}}"),
             Contains("response 1 is still to come, expected value 4"));
}

TEST_CASE_METHOD(TestbenchBox, "A job's error ends the run badly, unless it is expected") {
  const std::string hardware = "{memory: {address_bits: 11}}";
  write("reach.dl", R"(.decl e, r(a: number, b: number) .input e .output r
    r(a, b) :- e(a, b). r(a, c) :- r(a, b), e(b, c).)");
  const std::string start = "{start: {workload: {program: reach.dl, generate: {e: {nodes: 9}}}}}";
  write("t.yaml", fmt::format("hardware: {}\ntestbench: {{steps: [{}]}}", hardware, start));
  CHECK_THAT(errorsOf(3), Contains("job 1: global memory is full"));
  const std::string expected =
      set("testbench.steps.1", "'{by: 1e6, expect: {error: memory_full}}'");
  errorsOf(0, expected);
  CHECK_THAT(errorsOf(3, expected + set("testbench.steps.2", "'" + start + "'")),
             Contains("job 2: global memory is full"));

  writeSteps({"{write: {control: 1}}"});
  CHECK_THAT(errorsOf(3), Contains("job 1: "));

  writeSteps({"{start: {jobs: 9}}"});
  const Json stopped = statistics("t.yaml" + set("limits.max_cycles", 5000), 3);
  CHECK(stopped["status"] == "limit");
  CHECK(stopped["jobs"][1]["status"] == "running");
  CHECK(stopped["jobs"][2]["status"] == "queued");
}

TEST_CASE_METHOD(TestbenchBox, "A bad step is refused with its line before the run") {
  for (const auto& [step, cause] : std::vector<std::pair<std::string, std::string>>{
           {"{at: 9, strat: {}}", "unknown key 'testbench.steps.1.strat'; did you mean 'start'?"},
           {"{at: 9}", "a step has exactly one of"},
           {"start", "takes keys in braces"},
           {"{start: {}, abort: {}}", "make a step of each"},
           {"{at: 4, abort: {}}", "cycle 4 is before cycle 5"},
           {"{by: 4, expect: {jobs: 1}}", "cycle 4 is before cycle 5"},
           {"{at: -1, abort: {}}", "out of range"},
           {"{by: 9, start: {}}", "only an expect has 'by'"},
           {"{at: 9, by: 9, expect: {jobs: 1}}", "not both"},
           {"{abort: {now: 1}}", "takes nothing"},
           {"{reset: 10}", "takes keys in braces, such as cycles"},
           {"{start: {jobs: 0}}", "out of range"},
           {"{start: {workload: {program: none.dl}}}", "none.dl"},
           {"{start: {workload: {benchmark: {qery: triangle}}}}", "did you mean 'query'?"},
           {"{write: {status: 1}}", "read-only"},
           {"{write: {contrl: 1}}", "did you mean 'control'?"},
           {"{traffic: {}}", "megabytes_per_second is missing"},
           {"{expect: {}}", "expects nothing"},
           {"{expect: {status: finished}}", "cannot be 'finished'"},
           {"{expect: {results: [1]}}", "not a list"},
           {"{expect: {results: {at_least: 5, at_most: 4}}}", "out of range"},
           {"{expect: {counters: {ring.byte: 1}}}", "did you mean 'ring.bytes'?"}}) {
    CAPTURE(step);
    writeSteps({"{at: 5, start: {}}", step});
    CHECK_THAT(errorsOf(2), Contains("t.yaml:6: ") && Contains(cause));
  }
  writeSteps({"{start: {}}"});
  CHECK_THAT(errorsOf(2, " -D out"), Contains("a testbench writes no relations"));
  CHECK_THAT(errorsOf(2, set("testbench.steps.2.abort", "{}")), Contains("'2' is no item"));
  CHECK_THAT(errorsOf(2, set("testbench.steps", "[]")), Contains("needs a list of steps"));
  CHECK_THAT(errorsOf(2, set("testbench.block", "unit")), Contains("t.yaml:1: a block alone"));
  write("t.yaml", "testbench: {steps: [{start: {}}]}");
  CHECK_THAT(errorsOf(2), Contains("t.yaml:1: 'start' needs a workload"));
  CHECK_THAT(errorsOf(2, set("engine", "gpulog")), Contains("only the leapfrog engine"));
}

TEST_CASE_METHOD(TestbenchBox, "A step that would send a block astray is refused with its line") {
  for (const auto& [block, step, cause] : std::vector<std::array<std::string, 3>>{
           {"trie_repr", "{open: {slice: 2}}", "no slice of testbench.memory starts at address 2"},
           {"trie_repr", "{next: {}}", "'next' needs an earlier 'open'"},
           {"trie_repr", "{start: {}}", "unknown key"},
           {"leapfrog_join", "{start: {slices: [0, 0, 0, 0, 8]}}", "hardware.max_iterators"},
           {"core", "{task: {clauses_at: [[0], [0]], starts: [0]}}", "has 1 level, but"},
           {"core", "{task: {clauses_at: [[0, 1]], starts: [0]}}", "no start for clause 1"},
           {"core", "{task: {clauses_at: [[0, 0]], starts: [0]}}", "clause 0 twice"},
           {"unit", "{task: {starts: [0]}}", "needs clauses_at"},
           {"unit", "{expect: {result: 6}}", "takes a list in brackets"},
           {"arbiter", "{miss: {unit: 1, page: 0}}", "out of range"},
           {"arbiter", "{task: {clauses_at: [[0]], starts: [4e9]}}", "beyond memory"},
           {"page_mem", "{read: {address: 1e9}}", "out of range"}}) {
    CAPTURE(block, step);
    writeBlockSteps(block, {step});
    CHECK_THAT(errorsOf(2), Contains("t.yaml:5: ") && Contains(cause));
  }
  writeBlockSteps("trie_repr", {"{open: {slice: 0}}"});
  CHECK_THAT(errorsOf(2, set("testbench.memory.1.address", 3)),
             Contains("takes the addresses 3 to 6, but an earlier one takes 0 to 3"));
}

TEST_CASE_METHOD(TestbenchBox, "An iterator or a join that is at its end stays there") {
  for (const auto& [block, first] : {std::pair("trie_repr", "{open: {slice: 0}}"),
                                     {"leapfrog_join", "{start: {slices: [0, 8]}}"}}) {
    std::vector<std::string> steps(5, "{next: {}}");
    steps.front() = first;
    steps.emplace_back("{by: 99, expect: {responses: 5}}");
    writeBlockSteps(block, steps);
    CHECK(statistics("t.yaml")["outputs"].back()["contents"] == "{value: end}");
  }
}

TEST_CASE_METHOD(TestbenchBox, "A stalled output holds a block up, and loses nothing") {
  writeBlockSteps(
      "unit",
      {"{at: 0, stall: {results: 5000}}", "{task: {clauses_at: [[0]], starts: [0]}}",
       "{task: {clauses_at: [[0]], starts: [8]}}", "{at: 4999, expect: {results: 0, busy_pes: 1}}",
       "{at: 5000, expect: {result: [1]}}", "{by: 6000, expect: {results: 6, busy_pes: 0}}"});
  CHECK(statistics("t.yaml")["outputs"].back()["contents"] == "{values: [6], rule: 0}");
}

TEST_CASE_METHOD(TestbenchBox, "A testbench is logged and swept like any scenario") {
  const Run logged = joinsim("run '" + kTestbenchFolder + "leapfrog_join.yaml' --log model.join");
  CHECK_THAT(logged.out, Contains("9  model.join") && Contains("match 6"));
  CHECK_THAT(joinsim("run '" + kTestbenchFolder + "reset_and_abort.yaml' --log controller").out,
             Contains("5000  controller  reset: 1") && Contains("status: error") &&
                 Contains("interrupt: 1"));

  REQUIRE(joinsim("sweep '" + kTestbenchFolder + "latency_against_load.sweep.yaml' -o out")
              .exitStatus == 0);
  std::istringstream rows(read("out/results.csv"));
  std::string row;
  std::getline(rows, row);
  CHECK_THAT(
      row,
      Contains(
          "delivered_seconds,latency_mean,latency_p50,latency_p90,latency_p99,latency_max,luts"));
  std::vector<int> longest;
  while (std::getline(rows, row) && row.starts_with("4,")) {
    for (unsigned column = 0; column < 12; ++column) row.erase(row.rfind(','));
    longest.push_back(std::stoi(row.substr(row.rfind(',') + 1)));
  }
  CHECK(longest.size() == 7);
  CHECK(std::ranges::is_sorted(longest));
  CHECK(longest.back() > 4 * longest.front());

  // A list on an axis replaces all of the base's.
  write("s.yaml", "base: '" + kTestbenchFolder + R"(figure_4_1.yaml'
axes: {testbench.steps: [[{start: {}}], [{expect: {status: busy}}]]})");
  const Run swept = joinsim("sweep s.yaml -o two");
  CHECK(swept.exitStatus == 1);
  CHECK_THAT(swept.out, Contains("1 of 2 points ok"));
}

}  // namespace joinsim::testing
