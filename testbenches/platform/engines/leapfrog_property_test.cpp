#include "testbenches/support/engines.h"
#include "testbenches/support/random_recursive_program.h"

namespace joinsim::testing {
namespace {

/// Small caches, short queues and odd latencies, drawn for every parameter that is declared.
std::string randomHardware(Dice& dice) {
  std::string arguments = set("timing", dice.between(0, 1) == 0 ? "accurate" : "fast") +
                          set("quantum", 1U << dice.between(0, 10)) +
                          set("hardware.max_rules", dice.between(1, 3)) +
                          set("hardware.page_cache.page_nodes", 8U << dice.between(0, 3));
  for (const Parameter& parameter : makeEngine(0)->parameters()) {
    const bool isSize =
        parameter.range.min == 1 && !parameter.sizedToWorkload && !parameter.range.powerOfTwo;
    if (parameter.key.starts_with("hardware.memory.dram")) continue;
    const bool isFreeChoice = !parameter.choices.empty() && !parameter.sizedToWorkload &&
                              parameter.key != "hardware.memory.kind" &&
                              parameter.key != "hardware.implementation" &&
                              parameter.key != "hardware.handler.on_full_spill_queue";
    if (isFreeChoice) arguments += set(parameter.key, dice.oneOf(parameter.choices));
    if ((isSize || parameter.unit == "cycles") && dice.between(0, 2) > 0) {
      const unsigned spread = dice.between(0, 9) == 0 ? 15 : 2;
      arguments += set(parameter.key, parameter.range.min + dice.between(0, spread));
    }
  }
  arguments += set("hardware.memory.kind", dice.oneOf(std::array{"bram", "bram", "ddr3", "hbm2"}));
  arguments += set("hardware.ring.buffer_bytes", 8U << dice.between(0, 9));
  arguments += set("hardware.evaluator.burst_lines", 1U << dice.between(0, 3));
  arguments += set("hardware.evaluator.sorter.ways", dice.between(2, 5));
  arguments += set("hardware.iterator.lookahead_nodes", 1U << dice.between(0, 3));
  arguments += set("hardware.shared_mem.banks", 1U << dice.between(0, 2));
  arguments += set("hardware.pe.result_buffer", dice.between(2, 5));
  arguments += set("hardware.result_cache.bytes", dice.oneOf(std::array{0U, 0U, 512U, 8192U}));
  arguments += set("hardware.result_cache.entry_bytes", 64U << dice.between(0, 2));
  arguments += set("hardware.spill_below_percent", 50 * dice.between(0, 2));
  arguments += set("hardware.evaluator.block_nodes", 8U << dice.between(0, 4));
  arguments += set("hardware.evaluator.sorter.lanes", 1U << dice.between(0, 3));
  arguments += set("hardware.evaluator.merger.lanes", 1U << dice.between(0, 3));
  arguments += set("hardware.memory.bus.latency_ps", 50'000 * dice.between(0, 2));
  return arguments;
}

/// Each of what the preset fpga_hbm has added, as keys under `hardware`.
const std::vector<std::string> kMechanisms{"iterator.interpolation: on",
                                           "arbiter: {streamer: per_unit, streams: 3}",
                                           "memory.bus: {lines: 3, latency_ps: 30000}",
                                           "evaluator.splitter.reads: 4",
                                           "evaluator.sorter.lanes: 4",
                                           "evaluator.sorter.buffer_sort: merge_tree",
                                           "evaluator.merger.lanes: 8",
                                           "evaluator.merger.fused: on",
                                           "evaluator.block_nodes: 64",
                                           "evaluator.invalidation: tries_read",
                                           "evaluator.inputs: tuples"};

/// On slices that are long enough to guess in, with queues of one to three entries.
void checkMechanisms(const std::vector<std::string>& mechanisms, unsigned seed) {
  const Sandbox box;
  box.write("p.dl", R"(.decl e, s, r(a: number, b: number) .input e .output r
    .decl t(a: number, b: number, c: number) .output t
    s(a * a * 37, b * b * 37) :- e(a, b).
    t(a, b, c) :- s(a, b), s(b, c), s(a, c).
    r(0, 0).  r(a, b) :- e(a, b), a < 3.
    r(a, c) :- r(a, b), e(b, c), !e(c, a).  r(b, a) :- r(a, b), r(b, 2).)");
  Dice dice(seed);
  std::string arguments =
      "p.dl" + randomGraph(dice.between(90, 150), 300) + set("workload.generate.e.seed", seed) +
      set("timing", seed % 2 == 0 ? "accurate" : "fast") +
      hardware(
          fmt::format("units: 3, pes: 2, memory.kind: hbm2, page_cache: {{page_nodes: 16, "
                      "sets: {}, ways: 1}}, evaluator: {{splits: 8, sorter.buffer_tuples: 32}}",
                      1U << dice.between(0, 6)));
  for (const Parameter& parameter : makeEngine(0)->parameters()) {
    if (parameter.key.ends_with(".depth")) arguments += set(parameter.key, 1 + seed % 3);
  }
  for (const std::string& keys : mechanisms) arguments += hardware(keys);
  CAPTURE(arguments);
  const Json statistics = box.statistics(arguments);
  REQUIRE(statistics["check"] == "passed");
  CHECK(statistics["iterations"] > 3);
  CHECK((sumOf(statistics["counters"], ".guesses") > 100) ==
        (std::ranges::count(mechanisms, kMechanisms.front()) > 0));
}

void checkRandomCases(unsigned firstSeed, unsigned count) {
  const Sandbox box;
  unsigned withResults = 0;
  for (unsigned seed = firstSeed; seed < firstSeed + count; ++seed) {
    Dice dice(seed);
    const RandomProgram program(dice);
    CAPTURE(seed);
    checkTuples(box, program,
                randomHardware(dice) + set("workload.variable_order", program.firstVariable));
    withResults +=
        std::ranges::any_of(program.answer, [](const auto& named) { return !named.second.empty(); })
            ? 1U
            : 0U;
  }
  CHECK(withResults > count / 2);
}

void checkRecursiveCases(unsigned firstSeed, unsigned count) {
  const Sandbox box;
  unsigned deepOnes = 0;
  for (unsigned seed = firstSeed; seed < firstSeed + count; ++seed) {
    Dice dice(seed);
    const RandomRecursiveProgram program(dice);
    box.write("p.dl", program.text);
    const std::string arguments = "p.dl" + randomHardware(dice);
    CAPTURE(seed, program.text, arguments);
    const Json statistics = box.statistics(arguments);
    REQUIRE(statistics["check"] == "passed");
    deepOnes += statistics["iterations"] > 3 ? 1U : 0U;
  }
  CHECK(deepOnes > count / 4);
}

void checkRichCases(unsigned firstSeed, unsigned count) {
  const Sandbox box;
  std::map<std::string, unsigned> seen;
  for (unsigned seed = firstSeed; seed < firstSeed + count; ++seed) {
    Dice dice(seed);
    const RandomRecursiveProgram program(dice, RandomRecursiveProgram::Features::rich);
    box.write("p.dl", program.text);
    const std::string arguments =
        "p.dl" + randomHardware(dice) + set("hardware.units", dice.between(2, 4)) +
        set("hardware.pes", dice.between(1, 5)) +
        set("hardware.host_calls.round_trip_ns", 100 * dice.between(0, 2));
    CAPTURE(seed, program.text, arguments);
    const Json statistics = box.statistics(arguments);
    REQUIRE(statistics["check"] == "passed");
    REQUIRE(statistics["relations"] == box.statistics("p.dl -M PLAIN")["relations"]);
    ++seen[statistics["timing"]];
    for (const char* counter : {".folds", "accumulators.waiting_cycles", ".calls_queued"}) {
      seen[counter] += sumOf(statistics["counters"], counter) > 0 ? 1U : 0U;
    }
  }
  for (const auto& [what, cases] : seen) {
    CAPTURE(what);
    CHECK(cases > count / 5);
  }
}

void checkEveryShape(const std::string& hardware) {
  const Sandbox box;
  const std::string scenario = thesisScenario("cycle4", "3000") + " -D out" + hardware +
                               set("hardware.page_cache.page_nodes", 16);
  box.statistics(scenario);
  const Lines expected = box.linesOf("out/cycle4.csv");
  REQUIRE(expected.size() > 1000);
  for (const char* timing : {"accurate", "fast"}) {
    for (const unsigned units : {1, 2, 4, 8}) {
      for (const unsigned pes : {1, 2, 4, 16}) {
        CAPTURE(timing, units, pes);
        const Json statistics =
            box.statistics(scenario + set("timing", timing) + set("hardware.units", units) +
                           set("hardware.pes", pes));
        CHECK(statistics["check"] == "passed");
        CHECK(box.linesOf("out/cycle4.csv") == expected);
        if (units > 1) CHECK(statistics["counters"]["unit1.core.scheduler.outside_tasks"] > 0);
      }
    }
  }
}

}  // namespace

TEST_CASE("Random rules on random hardware give the right tuples, seeds 0 to 199") {
  checkRandomCases(0, 200);
}

TEST_CASE("Random rules on random hardware give the right tuples, seeds 200 to 399") {
  checkRandomCases(200, 200);
}

TEST_CASE("Random recursive programs on random hardware reach the right fixpoint, seeds 0 to 399") {
  checkRecursiveCases(0, 400);
}

TEST_CASE(
    "Random recursive programs on random hardware reach the right fixpoint, seeds 400 to 799") {
  checkRecursiveCases(400, 400);
}

TEST_CASE(
    "Random programs with aggregates and records are right on several units, seeds 0 to 249") {
  checkRichCases(0, 250);
}

TEST_CASE(
    "Each mechanism of fpga_hbm gives the right tuples alone, with some others, and with all") {
  unsigned seed = 0;
  for (const std::string& mechanism : kMechanisms) {
    for (unsigned round = 0; round < 3; ++round) checkMechanisms({mechanism}, ++seed);
  }
  for (unsigned round = 0; round < 24; ++round) {
    Dice dice(++seed);
    std::vector<std::string> some = kMechanisms;
    std::erase_if(some, [&](const std::string&) { return dice.between(0, 1) == 0; });
    checkMechanisms(round < 6 ? kMechanisms : some, seed);
  }
}

TEST_CASE("A few random programs, for the sanitizers") {
  checkMechanisms(kMechanisms, 1000);
  checkRandomCases(1000, 30);
  checkRecursiveCases(1000, 30);
  checkRichCases(1000, 12);
}

TEST_CASE("Every number of units and PEs gives the same tuples") {
  checkEveryShape("");
}

TEST_CASE("Every shape gives the same tuples with a one-page cache and one-deep queues") {
  checkEveryShape(crampedHardware());
}

}  // namespace joinsim::testing
