#include "platform/engines/leapfrog/area/area_estimate.h"
#include "platform/engines/leapfrog/area/rtl_estimate.h"
#include "platform/engines/leapfrog/area/synthesis_table.h"
#include "platform/engines/leapfrog/hardware_config.h"
#include "testbenches/support/engines.h"

namespace joinsim::testing {
namespace {

using leapfrog::synthesisTable;
using leapfrog::Synthesized;

/// Hardware that has every optional block, so that each parameter has something to size.
leapfrog::HardwareConfig hardwareWithEverything() {
  leapfrog::HardwareConfig config;
  const Parameters parameters = Parameters::of(config);
  for (const auto& [key, value] :
       std::map<std::string, std::uint64_t>{{"pes", 16},
                                            {"pe.last_variable", 1},
                                            {"memory.kind", 1},
                                            {"memory.address_bits", 20},
                                            {"memory.cache.bytes", 1 << 18},
                                            {"result_cache.bytes", 1 << 18}}) {
    parameters.find(key)->set(value);
  }
  return config;
}

Area areaOf(const leapfrog::HardwareConfig& config) {
  Assessment assessment;
  leapfrog::addArea(config.accelerator, 1 << 16, assessment);
  return assessment.area();
}

double totalOf(const Area& area) {
  return area.luts + area.flipFlops + 500 * area.blockRams;
}

}  // namespace

TEST_CASE("The synthesis table is of the present RTL, and of the whole grid") {
  const Sandbox box;
  INFO("run scripts/synthesize");
  CHECK(box.shell("'" + kSourceFolder + "/scripts/synthesize' --digest").out ==
        synthesisTable().rtlDigest + "\n");
  CHECK(box.shell("grep -cE '^(fit|check) ' '" + kSourceFolder + "/scripts/synthesis/grid.txt'")
            .out == std::to_string(synthesisTable().rows.size()) + "\n");
}

TEST_CASE("The estimate is near Yosys on whole configurations that it was not fitted to") {
  unsigned checked = 0;
  for (const Synthesized& row : synthesisTable().rows) {
    if (row.isForFit) continue;
    CAPTURE(row.changes);
    const leapfrog::RtlEstimate estimate = leapfrog::estimateRtl(row.rtl);
    CHECK(estimate.area().luts == Approx(row.area.luts).epsilon(0.10));
    CHECK(estimate.area().flipFlops == Approx(row.area.flipFlops).epsilon(0.10));
    CHECK(estimate.area().blockRams == Approx(row.area.blockRams).epsilon(0.10));
    CHECK(estimate.path.megahertz() == Approx(1e6 / row.picoseconds).epsilon(0.15));
    ++checked;
  }
  CHECK(checked >= 10);
}

TEST_CASE("No size, width or port count of the leapfrog engine is free") {
  const std::set<std::string> addsNoHardware{
      "rtl_pes",
      "memory.rtl_bytes",          // which say what is simulated in RTL
      "result_cache.entry_bytes",  // larger entries in the same RAM need fewer tags
      "spill_below_percent",       // a threshold
      "seed",                      // of the simulation
      "memory.dram.row_bytes"};    // inside the DRAM's chips
  leapfrog::HardwareConfig listed;
  unsigned priced = 0;
  for (const Parameter& declared : Parameters::of(listed)) {
    if (!declared.choices.empty() || declared.unit == "cycles" || declared.unit == "ps" ||
        declared.unit == "ns" || addsNoHardware.contains(declared.key)) {
      continue;
    }
    leapfrog::HardwareConfig config = hardwareWithEverything();
    const Parameters parameters = Parameters::of(config);
    // A cache leaves no room for a wide bus, and a block is at least a page.
    if (declared.key == "memory.bus.lines") parameters.find("memory.cache.bytes")->set(0);
    if (declared.key == "evaluator.block_nodes") parameters.find("page_cache.page_nodes")->set(8);
    const double before = totalOf(areaOf(config));
    const Parameter& parameter = *parameters.find(declared.key);
    CAPTURE(parameter.key, parameter.get());
    parameter.set(std::min(2 * parameter.get(), parameter.range.max));
    CHECK(totalOf(areaOf(config)) > before);
    ++priced;
  }
  CHECK(priced > 40);
}

TEST_CASE("No switch of the leapfrog engine that adds hardware is free") {
  const std::set<std::string> pricedAlike{"implementation",
                                          "memory.bus.transport",
                                          "memory.bus.dmi",    // which say how to simulate
                                          "evaluator.inputs",  // of the image; any evaluator sorts
                                          "memory.results",    // unused beside a DRAM
                                          "arbiter.routing",   // each as the dearest
                                          "handler.on_full_spill_queue",
                                          "evaluator.merge_into_full"};  // a gate of control
  const auto totalWith = [](const std::string& key, std::uint64_t value) {
    leapfrog::HardwareConfig config = hardwareWithEverything();
    const Parameters parameters = Parameters::of(config);
    if (key == "page_cache.resume_on") parameters.find("memory.kind")->set(0);
    parameters.find(key)->set(value);
    return totalOf(areaOf(config));
  };
  leapfrog::HardwareConfig listed;
  for (const Parameter& declared : Parameters::of(listed)) {
    if (declared.choices.size() < 2) continue;
    CAPTURE(declared.key);
    std::set<double> totals;
    for (std::size_t value = 0; value < declared.choices.size(); ++value) {
      totals.insert(totalWith(declared.key, value));
    }
    CHECK((totals.size() == 1) == pricedAlike.contains(declared.key));
  }
}

TEST_CASE("More banks and quicker caches lower the clock") {
  const Sandbox box;
  const auto costWith = [&](const std::string& changes) {
    return box.statistics(thesisScenario("chain4", "100") +
                          hardware("preset: fpga, " + changes))["cost"];
  };
  CHECK(costWith("shared_mem.banks: 4")["max_clock_mhz"] < costWith("pes: 16")["max_clock_mhz"]);
  CHECK(costWith("shared_mem.banks: 4")["clock_is_extrapolated"] == false);
  CHECK(costWith("shared_mem.banks: 64")["clock_is_extrapolated"] == true);
  CHECK(costWith("result_cache: {bytes: 262144, latency: 1}")["clock_limited_by"] ==
        "the result cache");
  CHECK(costWith("memory: {kind: ddr3, cache: {bytes: 262144, latency: 1}}")["clock_limited_by"] ==
        "the shared cache");
}

TEST_CASE("A design that has outgrown the FPGA of its preset is pointed out") {
  const Sandbox box;
  const auto caveatWith = [&](const std::string& changes) -> std::string {
    return box
        .statistics(thesisScenario("triangle", "100") +
                    hardware("preset: fpga, " + changes))["caveats"]
        .at(0);
  };
  CHECK_THAT(caveatWith("pes: 32"), Contains("LUTs, and the preset's Kintex-7 325T has 203800"));
  CHECK_THAT(caveatWith("page_cache.page_nodes: 1024"), Contains("block RAMs, and the preset's"));
}

TEST_CASE("The preset fpga fits a Kintex-7 325T, and takes under a cycle a result at 250 MHz") {
  const Sandbox box;
  const std::string fpga = set("hardware.preset", "fpga");
  const Json run = box.statistics(thesisScenario("triangle", "1e6") + fpga);
  CHECK(run["cycles"] == 674'375);
  CHECK(run["cycles"].get<double>() + run["delivery_cycles"].get<double>() < run["results"]);
  CHECK(run["counters"]["ring.bytes"] == 16 * run["results"].get<int>());
  CHECK(run["cost"]["max_clock_mhz"] >= 250);
  CHECK(run["cost"]["luts"] < 203'800);
  CHECK(run["cost"]["flip_flops"] < 407'600);
  CHECK(run["cost"]["block_rams"] < 445);
  CHECK(run["caveats"].empty());
  for (const char* query : {"chain4", "star5", "cycle4", "cycle5"}) {
    CHECK(box.statistics(thesisScenario(query, "1e3") + fpga)["config"]["hardware"] ==
          run["config"]["hardware"]);
  }

  const leapfrog::RtlParameters preset(leapfrog::HardwareConfig::preset(3).accelerator);
  const auto synthesized =
      std::ranges::find(synthesisTable().rows, preset.package(),
                        [](const Synthesized& row) { return row.rtl.package(); });
  REQUIRE(synthesized != synthesisTable().rows.end());
  CHECK(synthesized->picoseconds <= 4000);
}

TEST_CASE("A clock that the logic cannot meet is pointed out, with the block that limits it") {
  const Sandbox box;
  const auto runWith = [&](const std::string& changes) {
    return box.statistics(thesisScenario("triangle", "100") + hardware(changes));
  };
  CHECK(runWith("preset: rtl, clock_mhz: 100")["caveats"].empty());
  const Json fast = runWith("preset: rtl, clock_mhz: 400");
  CHECK_THAT(fast["caveats"].at(0).get<std::string>(),
             Contains("clock_mhz is 400, but the way from SharedMem") && Contains("without wires"));
  CHECK(fast["cost"]["clock_is_extrapolated"] == false);

  const Json thesis = runWith("preset: thesis");
  CHECK(thesis["cost"]["clock_is_extrapolated"] == true);
  CHECK(thesis["cost"]["max_clock_mhz"] < fast["cost"]["max_clock_mhz"]);
  CHECK_THAT(thesis["caveats"].at(0).get<std::string>(), Contains("iterator.probe_cycles"));
}

TEST_CASE("Logic, its clock and its leakage take energy, and parts without RTL are labelled") {
  const Sandbox box;
  const std::string fpga = thesisScenario("triangle", "1e4") + set("hardware.preset", "fpga");
  const auto wattsWith = [&](const std::string& energy) {
    const Json run = box.statistics(fpga + set("energy", "'{" + energy + "}'"));
    return run["cost"]["logic_energy_joules"].get<double>() /
           run["delivered_seconds"].get<double>();
  };
  const Json cost = box.statistics(fpga)["cost"];
  double leakingLuts = 0;
  for (const Json& part : cost["parts"]) {
    leakingLuts += std::max(part.value("luts", 0.0), part.value("block_rams", 0.0) * 203'800 / 445);
  }
  CHECK(leakingLuts > cost["luts"]);
  CHECK(wattsWith("lut_fj: 0, flip_flop_fj: 0") == Approx(leakingLuts * 790e-9).epsilon(1e-4));
  CHECK(wattsWith("lut_fj: 0, lut_leakage_nw: 0") ==
        Approx(cost["flip_flops"].get<double>() * 50e-15 * 200e6).epsilon(1e-4));
  CHECK(wattsWith("flip_flop_fj: 0, lut_leakage_nw: 0") > 1);
  CHECK(cost["parts"]["pes"]["priced_from"] == "rtl");
  CHECK(cost["parts"]["evaluator"]["priced_from"] == "primitives");
}

}  // namespace joinsim::testing
