#include "testbenches/support/engines.h"

namespace joinsim::testing {
namespace {

/// Fast timing's cycles over accurate timing's, summed over some seeds.
double fastOverAccurate(const std::string& scenario, unsigned seeds = 1) {
  const Sandbox box;
  const auto cyclesIn = [&](const char* timing) {
    double cycles = 0;
    for (unsigned seed = 1; seed <= seeds; ++seed) {
      const std::string run =
          scenario + set("timing", timing) + set("workload.benchmark.seed", seed);
      cycles += box.statistics(run)["cycles"].get<double>();
    }
    return cycles;
  };
  return cyclesIn("fast") / cyclesIn("accurate");
}

}  // namespace

TEST_CASE("Fast timing stays within 5% of accurate on the thesis's benchmarks") {
  for (const char* query : {"triangle", "chain4", "cycle4", "star5", "cycle5"}) {
    for (const auto& [units, pes] : {std::pair(1U, 1U), {1U, 16U}, {4U, 4U}}) {
      CAPTURE(query, units, pes);
      const std::string shape = set("hardware.units", units) + set("hardware.pes", pes);
      // On several units the triangle is chaotic, as docs/validation.md shows, so a mean is taken.
      const unsigned seeds = query == std::string("triangle") && units > 1 ? 30 : 1;
      CHECK(fastOverAccurate(thesisScenario(query, "1e5") + shape, seeds) ==
            Approx(1).margin(0.05));
    }
  }
}

TEST_CASE("Fast timing stays within 5% of accurate on DRAM") {
  const std::string kind = GENERATE("ddr3", "hbm2");
  const unsigned pes = GENERATE(1U, 16U);
  const std::string run = thesisScenario("triangle", "1e5") + set("hardware.memory.kind", kind) +
                          set("hardware.clock_mhz", 1000) + set("hardware.pes", pes) +
                          set("hardware.page_cache.ways", 1);
  CAPTURE(run);
  // Many PEs that thrash one cache on slow memory are chaotic too, so their mean is held to less.
  const bool isChaotic = kind == "ddr3" && pes > 1;
  CHECK(fastOverAccurate(run, isChaotic ? 8 : 1) == Approx(1).margin(isChaotic ? 0.03 : 0.05));
}

TEST_CASE("Fast timing stays within 2% of accurate behind a shared cache") {
  const std::string run = thesisScenario("triangle", "1e5") + set("hardware.memory.kind", "ddr3") +
                          set("hardware.clock_mhz", 1000) +
                          set("hardware.memory.cache.bytes", "1MiB") +
                          set("hardware.page_cache.page_nodes", 16);
  CHECK(fastOverAccurate(run) == Approx(1).margin(0.02));
}

TEST_CASE("Fast timing stays within 3% of accurate on a sparse graph") {
  const QueryBench box;
  for (const char* keys :
       {"preset: tuned", "preset: tuned, memory.kind: ddr4", "pes: 16", "preset: fpga",
        "preset: tuned, memory.kind: hbm2, arbiter.streams: 8"}) {
    const std::string run = "triangle.dl" + randomGraph(3000, 24'000) + hardware(keys);
    CAPTURE(run);
    CHECK(box.cycles(run + set("timing", "fast")) / box.cycles(run) == Approx(1).margin(0.03));
  }
}

TEST_CASE("A lone PE whose pages stay makes the same reads in the same cycles in both timings") {
  const QueryBench box;
  for (const std::string iterator :
       {"lookahead_nodes: 2", "lookahead_nodes: 1, probe_cycles: 2",
        "lookahead_nodes: 8, request_cycles: 1, load_cycles: 3, response_cycles: 5"}) {
    const std::string run =
        "triangle.dl" + randomGraph(150, 4000) +
        hardware("page_cache.sets: 64, evaluator.splits: 7, iterator: {" + iterator + "}");
    CAPTURE(run);
    const Json accurate = box.statistics(run);
    const Json fast = box.statistics(run + set("timing", "fast"));
    CHECK(fast["cycles"].get<double>() == Approx(accurate["cycles"].get<double>()).epsilon(1e-4));
    CHECK(sumOf(accurate["counters"], "seeks") > 10'000);
    for (const char* counter : {"searches", "matches", "nexts", "seeks", "lookahead_hits",
                                "iterator0.reads", "iterator1.reads", "shared_mem.reads"}) {
      CAPTURE(counter);
      CHECK(sumOf(fast["counters"], counter) == sumOf(accurate["counters"], counter));
    }
  }
}

TEST_CASE("The bus to a DRAM of its own gives the cycles of four-phase transactions") {
  const Sandbox box;
  for (const std::string memory :
       {"kind: ddr3", "kind: hbm2", "kind: ddr4, bus.outstanding: 4",
        "kind: ddr3, bus.outstanding: 64, dram.queue_depth: 4",
        "kind: ddr4, bus.transfer_bytes: 256", "kind: hbm2, bus.transfer_bytes: 16"}) {
    const std::string run =
        thesisScenario("triangle", "2e4") +
        hardware("pes: 4, page_cache.ways: 1, clock_mhz: 1000, memory: {" + memory + "}");
    CAPTURE(run);
    const Json booked = box.statistics(run);
    const Json sent = box.statistics(run + set("hardware.memory.bus.transport", "non_blocking"));
    CHECK(booked["cycles"] == sent["cycles"]);
    CHECK(booked["counters"] == sent["counters"]);
  }
}

TEST_CASE("A DRAM that can keep up with the stream is a little slower than BRAM, never faster") {
  const Sandbox box;
  const auto cyclesOn = [&](const char* kind) {
    const std::string hardware = set("hardware.pes", 16) + set("hardware.page_cache.ways", 1) +
                                 set("hardware.memory.kind", kind);
    return box.statistics(thesisScenario("triangle", "1e5") + hardware)["cycles"].get<double>();
  };
  CHECK(cyclesOn("hbm2") / cyclesOn("bram") == Approx(1.1).margin(0.1));
}

TEST_CASE("Fast timing charges the back-pressure of the result queues") {
  const std::string hardware = GENERATE(
      set("hardware.pes", 16) + set("hardware.handler.result_cycles", 1),
      set("hardware.queues.output.latency", 200), set("hardware.arbiter.collect_cycles", 40),
      set("hardware.queues.unit_results.depth", 1) +
          set("hardware.queues.unit_results.latency", 40));
  CAPTURE(hardware);
  CHECK(fastOverAccurate(thesisScenario("chain4", "1e5") + hardware) == Approx(1).margin(0.02));
}

}  // namespace joinsim::testing
