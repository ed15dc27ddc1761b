#include "testbenches/support/sandbox.h"

namespace joinsim::testing {

namespace {

bool isOfDram(const std::string& key) {
  return key.starts_with("hardware.memory.dram") || key.starts_with("hardware.memory.bus");
}

bool isOfFloatsOrCalls(const std::string& key) {
  return key.starts_with("hardware.alu.float") || key.starts_with("hardware.host_calls");
}

/// A change to some hardware, and the least factor by which it moves the triangle's cycles.
struct WhatIf {
  std::string hardware;
  std::string key;
  std::string value;
  double factor;  ///< below 1 for a gain
};

const std::string kOnDram =
    "clock_mhz: 1000, memory.kind: ddr3, page_cache: {sets: 2, ways: 2, page_nodes: 16}";

const std::vector<WhatIf> kWhatIfs{
    {"preset: tuned, pes: 64, handlers: 16, iterator.lookahead_nodes: 2", "shared_mem.banks", "4",
     0.3},
    {"preset: tuned, shared_mem.banks: 4", "shared_mem.crossbar_cycles", "9", 1.1},
    {"iterator.lookahead_nodes: 1", "iterator.lookahead_nodes", "8", 0.99},
    {"iterator.lookahead_nodes: 8", "iterator.line_compare", "on", 0.9},
    {"preset: tuned", "iterator.compare_cycles", "5", 1.4},
    {"pes: 16", "handlers", "4", 0.6},
    {"pes: 16, arbiter.result_width: 4", "pe.last_variable", "stream", 0.25},
    {"preset: tuned", "pe.result_buffer", "2", 1.5},
    {"preset: tuned", "pe.emit_cycles", "4", 1.15},
    {"preset: tuned, arbiter: {result_width: 1, collect_cycles: 2}", "arbiter.result_width", "4",
     0.6},
    {"preset: tuned, arbiter: {result_width: 1, collect_cycles: 2}", "pe.counting", "on", 0.6},
    {"preset: tuned, units: 4, pes: 4, evaluator.splits: 1", "evaluator.splits", "64", 0.3},
    {"page_cache: {sets: 1, ways: 2}", "page_cache.page_nodes", "64", 0.7},
    {"page_cache: {sets: 1, ways: 4, replacement: fifo}", "page_cache.replacement", "lru", 0.995},
    {"page_cache: {sets: 1, ways: 4, replacement: random}", "page_cache.replacement", "lru", 0.99},
    {"preset: tuned, units: 8", "arbiter.streams", "8", 0.97},
    {kOnDram, "memory.cache.bytes", "1MiB", 0.8},
    {kOnDram + ", memory.cache.bytes: 1MiB", "memory.cache.latency", "40", 1.1},
    {kOnDram + ", memory.cache.bytes: 64KiB", "memory.cache.ways", "1", 1.002},
    {"page_cache.ways: 1", "page_cache.resume_on", "line", 0.9},
    {"units: 4, pes: 4, page_cache.ways: 1", "arbiter.prefetch", "off", 0.9},
    {"units: 4, pes: 4, page_cache.ways: 1", "spill_below_percent", "0", 1.1},
    {"preset: tuned, units: 4, pes: 4", "arbiter.routing", "likely_pages", 3},
    {"preset: tuned, units: 4, pes: 4, arbiter.routing: likely_pages", "arbiter.routing",
     "round_robin", 0.3},
    {"preset: tuned, units: 8, memory.kind: hbm2", "arbiter.streamer", "per_unit", 0.75},
};

/// These need several tasks, or small pages. Each has a value that slows the preset fpga_hbm down.
const std::map<std::string, std::string> kRemovals{
    {"hardware.evaluator.splitter.reads", "1"},
    {"hardware.evaluator.block_nodes", "8"},
    {"hardware.evaluator.invalidation", "every_trie"},
    {"hardware.evaluator.merger.fused", "off"},
    {"hardware.evaluator.sorter.buffer_sort", "two_way"}};

bool isWhatIf(const std::string& key) {
  return std::ranges::count(kWhatIfs, key.substr(key.find('.') + 1), &WhatIf::key) > 0;
}

}  // namespace

TEST_CASE("Each what-if parameter has its effect") {
  const Sandbox box;
  for (const WhatIf& whatIf : kWhatIfs) {
    const std::string base = thesisScenario("triangle", "1e5") +
                             set("workload.benchmark.size_only", "on") + " --set 'hardware={" +
                             whatIf.hardware + "}'";
    const double ratio =
        box.statistics(base + set("hardware." + whatIf.key, whatIf.value))["cycles"].get<double>() /
        box.statistics(base)["cycles"].get<double>();
    CAPTURE(whatIf.hardware, whatIf.key, ratio);
    CHECK((whatIf.factor < 1 ? ratio < whatIf.factor : ratio > whatIf.factor));
  }
}

TEST_CASE("Each of the evaluator's mechanisms has its effect on the preset fpga_hbm") {
  const Sandbox box;
  const std::string base = "'" + kSourceFolder + "/scenarios/datalog/same_generation.yaml'" +
                           set("workload.generate.edge.nodes", 500) +
                           set("hardware.preset", "fpga_hbm");
  const double before = box.statistics(base)["cycles"];
  for (const auto& [key, value] : kRemovals) {
    CAPTURE(key);
    CHECK(box.statistics(base + set(key, value))["cycles"] > 1.005 * before);
  }
}

TEST_CASE("Every parameter of the DRAM, its bus and the ring changes the cycle count") {
  const Sandbox box;
  box.write("p.dl", R"(
    .decl e, r, s(a: number, b: number) .input e
    r(a, c) :- e(a, b), e(b, c).
    s(a, b) :- r(b, a).)");
  const std::string base = "p.dl" + set("workload.generate.e.edges", 1500) +
                           set("hardware.memory.kind", "ddr3") + set("hardware.clock_mhz", 2000) +
                           set("hardware.memory.dram.banks", 2);
  const Json before = box.statistics(base)["cycles"];
  const auto engine = makeEngine(0);
  for (const Parameter& parameter : engine->parameters()) {
    if (!parameter.choices.empty() ||
        !(isOfDram(parameter.key) || parameter.key == "hardware.ring.buffer_bytes")) {
      continue;
    }
    CAPTURE(parameter.key);
    const std::uint64_t value = parameter.unit == "ps" ? 900'000
                                : parameter.get() == 1 ? 4
                                                       : parameter.range.min;
    CHECK(box.statistics(base + set(parameter.key, value))["cycles"] != before);
  }
}

TEST_CASE("Every parameter of floats and of host calls changes the cycle count") {
  const Sandbox box;
  box.write("p.dl", R"(.decl r(a: symbol)
    r(to_string((x + 1.0) * x / 3.0 ^ x)) :- x = range(0.0, 40.0).)");
  const std::string base = "p.dl" + set("hardware.pes", 8);
  const Json before = box.statistics(base)["cycles"];
  unsigned changed = 0;
  for (const Parameter& parameter : makeEngine(0)->parameters()) {
    if (!isOfFloatsOrCalls(parameter.key)) continue;
    CAPTURE(parameter.key);
    CHECK(box.statistics(
              base + set(parameter.key, parameter.unit == "calls" ? 1 : 3000))["cycles"] > before);
    ++changed;
  }
  CHECK(changed == 7);
}

TEST_CASE("The hardware's seed delays about one page in 64 by a cycle") {
  const Sandbox box;
  const std::string run =
      thesisScenario("triangle", "1e4") + set("hardware.page_cache.page_nodes", 8);
  const Json plain = box.statistics(run);
  const double delay = box.statistics(run + set("hardware.seed", 32))["cycles"].get<double>() -
                       plain["cycles"].get<double>();
  CHECK(delay ==
        Approx(plain["counters"]["unit0.page_cache.fills"].get<double>() / 64).epsilon(0.5));
}

TEST_CASE("Every latency, depth and size of the leapfrog engine changes the cycle count") {
  const Sandbox box;
  // Several rules at once, on hardware so cramped and slow that every queue matters.
  box.write("p.dl", R"(
    .decl e(a: number, b: number) .input e
    .decl r, s, t, u(a: number, b: number, c: number)
    r(a, b, c), s(a, b, c) :- e(a, b), e(b, c), e(a, c).
    t(a, b, c), u(a, b, c) :- e(a, b), e(b, c).)");
  std::string edges;
  for (unsigned edge = 0; edge < 300; ++edge) {
    edges += std::to_string(edge % 23) + " " + std::to_string(edge * edge % 31) + "\n";
  }
  box.write("e.facts", edges);
  std::string base =
      "p.dl" + crampedHardware() + set("hardware.units", 2) + set("hardware.pes", 4) +
      set("hardware.page_cache.page_nodes", 16) + set("hardware.page_cache.sets", 4) +
      set("hardware.likely_page_cache.sets", 1) + set("hardware.likely_page_cache.ways", 1);
  for (const Parameter& parameter : makeEngine(0)->parameters()) {
    if (parameter.key.ends_with(".latency")) base += set(parameter.key, 60);
  }
  base += set("hardware.queues.submitted.latency", 2000);
  const Json before = box.statistics(base);

  // The ConditionFilter and the update pipeline need a program that uses them.
  box.write("q.dl", R"(
    .decl e, r(a: number, b: number) .input e
    r(a, b) :- e(a, b), a < 5.
    r(a, c * 3 % 41) :- r(a, b), e(b, c), !e(c, a).)");
  const std::string recursive = "q.dl" + set("hardware.evaluator.sorter.buffer_tuples", 8);
  const Json recursiveBefore = box.statistics(recursive);
  const auto needsRecursion = [](const std::string& key) {
    return key.starts_with("hardware.alu") || key.starts_with("hardware.evaluator") ||
           key == "hardware.memory.write_cycles";
  };

  // These bound or label a run and do not time it. RTL has tests of its own.
  const std::set<std::string> untimed{"hardware.memory.address_bits", "hardware.clock_mhz",
                                      "hardware.rtl_pes", "hardware.memory.rtl_bytes",
                                      "hardware.register_cycles"};
  for (const Parameter& parameter : makeEngine(0)->parameters()) {
    if (parameter.sizedToWorkload || !parameter.choices.empty() ||
        untimed.contains(parameter.key)) {
      continue;
    }
    CAPTURE(parameter.key);
    if (isOfDram(parameter.key) || parameter.key == "hardware.ring.buffer_bytes" ||
        parameter.key == "hardware.seed" || parameter.key.starts_with("hardware.result_cache") ||
        isWhatIf(parameter.key) || isOfFloatsOrCalls(parameter.key) ||
        kRemovals.contains(parameter.key)) {
      continue;
    }
    if (needsRecursion(parameter.key)) {
      CHECK(box.statistics(recursive +
                           set(parameter.key, parameter.unit == "cycles" ? 5000 : 4))["cycles"] !=
            recursiveBefore["cycles"]);
    } else {
      CHECK(box.statistics(base + set(parameter.key, 32))["cycles"] != before["cycles"]);
    }
  }
  CHECK(box.statistics(base + set("hardware.max_rules", 1))["cycles"] != before["cycles"]);
  CHECK(box.statistics(base + set("hardware.clock_mhz", 400))["simulated_seconds"] ==
        before["simulated_seconds"].get<double>() / 2);
}

}  // namespace joinsim::testing
