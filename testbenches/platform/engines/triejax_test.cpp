#include "testbenches/support/engines.h"
#include "testbenches/support/real_data.h"

namespace joinsim::testing {
namespace {

const std::string kTrieJax = set("engine", "triejax");

void checkRandomRulesOnTrieJax(unsigned firstSeed, unsigned count) {
  const Sandbox box;
  for (unsigned seed = firstSeed; seed < firstSeed + count; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const RandomProgram program(dice);
    checkTuples(box, program,
                randomEngine(dice, "triejax", {"threads"}) +
                    set("hardware.threads", std::array{1U, 8U, 32U}[seed % 3]) +
                    set("workload.variable_order", program.firstVariable));
  }
}

}  // namespace

TEST_CASE(
    "TrieJax: random rules give the right tuples on 1, 8 and 32 threads, and with tiny caches") {
  checkRandomRulesOnTrieJax(0, 300);
}

TEST_CASE("TrieJax: a few random rules, for the sanitizers") {
  checkRandomRulesOnTrieJax(1000, 12);
}

TEST_CASE("TrieJax: Table 1's queries on SNAP graphs") {
  const RealData data;
  if (data.skipped()) return;
  // The validation program runs the three longest on the other graphs.
  for (const std::string program : {"path3", "cycle3", "path4", "cycle4", "clique4"}) {
    for (const auto& [input, sizes] : data.sizesOf(program)) {
      const bool isSparse = input.find("Gnutella") != std::string::npos;
      if (!isSparse && program.ends_with('4')) continue;
      const Json run = data.run(program, input, "fast", kTrieJax);
      if (program == "cycle3" || program == "clique4") {
        CHECK(run["counters"]["result_cache.misses"] == 0);
      }
    }
  }
}

TEST_CASE_METHOD(QueryBench, "TrieJax: threads, the result cache and the write bypass each gain") {
  const std::string run = "path4.dl" + randomGraph(2000, 16000) + kTrieJax;
  const double paper = cycles(run);
  CHECK(paper == 1'700'441);
  CHECK(cycles(run + hardware("threads: 1")) > 4 * paper);
  CHECK(cycles(run + hardware("result_cache.bytes: 0")) > 1.2 * paper);
  CHECK(cycles(run + hardware("write_buffer.bypass: off, llc.bytes: 1MiB")) > 1.2 * paper);
  CHECK(cycles(run + set("timing", "fast")) == Approx(paper).epsilon(0.1));
}

TEST_CASE_METHOD(QueryBench, "TrieJax: every parameter changes the cycle count") {
  const std::string graph = randomGraph(600, 3000);
  checkEveryParameterMatters(
      *this, "triejax",
      {"path4.dl" + graph,
       "cycle4.dl" + graph +
           hardware("l1.bytes: 2KiB, l2.bytes: 4KiB, llc.bytes: 16KiB, result_cache.bytes: 64KiB"),
       "path4.dl" + graph +
           hardware("write_buffer.bypass: off, l1.bytes: 1KiB, l2.bytes: 1KiB, l2.banks: 8")},
      {"memory.bytes"});
}

TEST_CASE_METHOD(
    QueryBench,
    "TrieJax and Plasticine take constants and repeated variables, and refuse the rest by name") {
  query("selecting", "a, b", "e(a, a), e(a, b), e(3, b)");
  for (const char* engine : {"triejax", "plasticine"}) {
    const Json run = statistics("selecting.dl" + randomGraph(9, 60) + set("engine", engine));
    CHECK(run["check"] == "passed");
    CHECK(run["results"] > 0);
    CHECK_THAT(refusal(engine, "q(a, c), e(c, b)"), Contains("does not support recursion"));
    CHECK_THAT(refusal(engine, "e(a, c), e(c, b), !e(b, a)"),
               Contains("does not support negation"));
    CHECK_THAT(refusal(engine, "e(a, c), e(c, b), a < b"),
               Contains("does not support comparisons"));
  }
}

TEST_CASE_METHOD(
    QueryBench,
    "TrieJax's result cache gains in the leapfrog engine, and each of its parameters matters") {
  const std::string run = "cycle4.dl" + randomGraph(60, 900);
  const std::string cached = run + set("hardware.result_cache.bytes", "4MiB");
  CHECK(statistics(cached)["counters"]["unit0.core.result_cache.hits"] > 0);
  CHECK(cycles(cached) < 0.9 * cycles(run));
  const std::string crowded =
      run + hardware("pes: 16, handlers: 16, result_cache: {bytes: 256KiB, entry_bytes: 128}");
  for (const char* change :
       {"entry_bytes: 64", "ways: 1", "banks: 1", "insertion_entries: 1", "latency: 50"}) {
    CAPTURE(change);
    CHECK(cycles(crowded + hardware(std::string("result_cache.") + change)) != cycles(crowded));
  }
}

}  // namespace joinsim::testing
