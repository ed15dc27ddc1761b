#include "testbenches/support/sandbox.h"

// The blocks named here are registered in testbenches/user_blocks.
namespace joinsim::testing {
namespace {

const std::vector<std::string> kBlocks{"trie_repr", "leapfrog_join", "core",
                                       "unit",      "arbiter",       "page_mem"};

struct ExtendedSandbox : Sandbox {
  ExtendedSandbox() { setenv("JOINSIM_PROGRAM", JOINSIM_EXTENDED, 1); }

  static std::string choose(const std::string& block, const std::string& name) {
    const bool isMerge = block == "leapfrog_join" && name == "plain";
    return set("hardware." + block + ".implementation", isMerge ? "merge" : name);
  }

  const std::string triangle = thesisScenario("triangle", "1e4");
};

}  // namespace

TEST_CASE_METHOD(ExtendedSandbox, "Sampled timing catches an iterator that seeks too far") {
  const Json run =
      statistics(thesisScenario("triangle", "4e6") + set("timing", "sampled") +
                     choose("trie_repr", "plain") + set("hardware.trie_repr.plain.fault", 3),
                 1);
  CHECK(run["check"] == "failed");
  CHECK_THAT(run["diagnosis"].dump(), Contains("wrong answer for a part of plan 0"));
}

TEST_CASE_METHOD(ExtendedSandbox, "A block takes the same cycles behind its public ports") {
  const std::string block = GENERATE(from_range(kBlocks));
  CAPTURE(block);
  const auto cycles = [&](const std::string& arguments) {
    return statistics(triangle + arguments)["cycles"].get<double>();
  };
  // The idle signal of a core, a unit or an arbiter is seen one cycle later.
  const bool hasIdle = block == "core" || block == "unit" || block == "arbiter";
  CHECK(cycles(choose(block, "copy")) - cycles("") == (hasIdle ? 1 : 0));
  // The ports add a slot to each queue, and requests of one cycle may be granted in another order.
  for (const std::string& hardware :
       {set("hardware.units", 4) + set("hardware.pes", 4), set("hardware.preset", "tuned"),
        set("hardware.pes", 4) + set("timing", "fast")}) {
    CAPTURE(hardware);
    CHECK(cycles(hardware + choose(block, "copy")) == Approx(cycles(hardware)).epsilon(0.02));
  }
}

TEST_CASE_METHOD(ExtendedSandbox, "A user's block of each kind runs a recursive program") {
  const std::string block = GENERATE(from_range(kBlocks));
  const std::string name = GENERATE("plain", "copy");
  CAPTURE(block, name);
  write("p.dl", R"(
    .decl e, r(a: number, b: number) .input e .output r
    r(a, b) :- e(a, b).
    r(a, c) :- r(a, b), e(b, c).)");
  const std::string run = "p.dl" + set("workload.generate.e.nodes", 40) +
                          set("workload.generate.e.edges", 70) + set("hardware.units", 2) +
                          set("hardware.pes", 2) + set("hardware.page_cache.page_nodes", 16) +
                          set("hardware.evaluator.splits", 3) + choose(block, name);
  for (const std::string& hardware : {std::string(), crampedHardware(), set("timing", "fast")}) {
    const Json result = statistics(run + hardware);
    CHECK(result["check"] == "passed");
    CHECK(result["iterations"] > 3);
  }
}

TEST_CASE_METHOD(ExtendedSandbox, "A testbench drives a user's block of each kind") {
  const std::string block = GENERATE(from_range(kBlocks));
  CAPTURE(block);
  const std::map<std::string, std::string> steps{
      {"trie_repr",
       "{open: {slice: 0}}, {seek: {target: 5}}, {by: 99, expect: {response: 1}},"
       "{by: 99, expect: {response: 6}}"},
      {"leapfrog_join", "{start: {slices: [0, 8]}}, {by: 99, expect: {response: 6}}"},
      {"core", "{task: {clauses_at: [[0, 1]], starts: [0, 8]}}, {by: 999, expect: {result: [6]}}"},
      {"unit", "{task: {clauses_at: [[0, 1]], starts: [0, 8]}}, {by: 999, expect: {result: [6]}}"},
      {"arbiter",
       "{miss: {page: 0}}, {by: 999, expect: {fill: {first_line: [2, 1, 6, 0, 0, 0, 0, 0]}}}"},
      {"page_mem", "{read: {address: 9, nodes: 2}}, {by: 99, expect: {response: [3, 6]}}"}};
  write("t.yaml", "testbench: {block: " + block + ", steps: [" + steps.at(block) +
                      "], memory: [{address: 0, values: [1, 6]}, {address: 8, values: [3, 6]}]}");
  CHECK(statistics("t.yaml" + choose(block, "plain"))["check"] == "passed");
}

TEST_CASE_METHOD(ExtendedSandbox, "All six blocks can be replaced at once, one inside the other") {
  std::string run = triangle + set("hardware.units", 2) + set("hardware.pes", 2);
  for (const std::string& block : kBlocks) run += choose(block, "copy");
  const Json result = statistics(run);
  CHECK(result["check"] == "passed");
  CHECK(result["counters"]
              ["unit0.copy.unit.core.copy.core.pe0.join.copy.join.iterator0.copy.iterator.reads"] >
        0);
}

TEST_CASE_METHOD(ExtendedSandbox, "Conditions work beside a user's block, but not inside one") {
  write("p.dl", R"(.decl e, r(a: number, b: number) .input e .output r
    r(a, c) :- e(a, b), e(b, c), !e(c, a), a < c.)");
  const std::string run = "p.dl" + set("workload.generate.e.edges", 2000) +
                          set("hardware.units", 2) + set("hardware.page_cache.page_nodes", 16);
  for (const char* block : {"trie_repr", "leapfrog_join", "arbiter"}) {
    for (const char* name : {"plain", "copy"}) {
      CHECK(statistics(run + choose(block, name))["check"] == "passed");
    }
  }
  const Run refused = joinsim("run " + run + choose("unit", "plain"));
  CHECK(refused.exitStatus == 2);
  CHECK_THAT(refused.errors,
             Contains("p.dl:2") && Contains("hardware.unit.implementation is plain"));
}

TEST_CASE_METHOD(ExtendedSandbox,
                 "A user's block has its parameters and counters, and its cost is marked") {
  const std::string run = triangle + choose("leapfrog_join", "merge");
  const Json quick = statistics(run);
  const Json slow = statistics(run + set("hardware.leapfrog_join.merge.step_cycles", 9));
  CHECK(slow["cycles"] > quick["cycles"].get<double>() * 1.5);
  CHECK(quick["counters"]["unit0.core.pe0.join.merge.steps"] > 10'000);
  CHECK(quick["breakdown"]["memory_read"] > 0);
  CHECK_THAT(quick["caveats"].dump(), Contains("hardware.leapfrog_join"));
  CHECK_THAT(joinsim("params").out, Contains("hardware.leapfrog_join.merge.step_cycles"));
  CHECK_THAT(joinsim("run " + triangle + set("hardware.leapfrog_join.merge.step_cycles", 9)).errors,
             Contains("step_cycles has no effect, since model is selected, and not merge"));
}

TEST_CASE_METHOD(ExtendedSandbox,
                 "A block that breaks a rule of its ports is named, with the rule") {
  const auto [block, fault, status, message] =
      GENERATE(table<std::string, unsigned, int, std::string>(
          {{"trie_repr", 1, 1, "plain.memory sent a read of 72 bytes"},
           {"trie_repr", 2, 1, "plain sent a response without taking a request"},
           {"core", 1, 1, "core.plain took a task, but did not raise busyPes"},
           {"unit", 2, 1, "unit0.plain sent a result of rule 0 with 3 values"},
           {"unit", 3, 3, "unit0 waits for plain to lower busyPes"}}));
  const Run run = joinsim("run " + triangle + choose(block, "plain") +
                          set("hardware." + block + ".plain.fault", fault));
  CHECK(run.exitStatus == status);
  CHECK_THAT(run.errors, Contains(message) && !Contains("internal"));
}

}  // namespace joinsim::testing
