#include <cmath>

#include "testbenches/support/sandbox.h"

namespace joinsim::testing {
namespace {

struct SearchBench : Sandbox {
  SearchBench() { write("base.yaml", "workload: {benchmark: {results: 5e3}}\n"); }

  void writeSearch(const std::string& keys, const std::string& moreAxes = "") const {
    write("s.yaml", "base: base.yaml\n" + keys + R"(
axes:
  hardware.pes: [1, 2, 4, 8, 16, 64]
  hardware.pe.last_variable: [stall, stream]
  hardware.handlers: [1, 2, 4]
)" + moreAxes);
  }

  /// The `search` of its manifest.
  Json search(const std::string& folder, const std::string& options = "", int exitStatus = 0) {
    last = joinsim("search s.yaml -o " + folder + " " + options);
    INFO(last.errors);
    REQUIRE(last.exitStatus == exitStatus);
    return Json::parse(read(folder + "/sweep.json"))["search"];
  }

  std::string refusal(const std::string& keys, const std::string& moreAxes = "") {
    writeSearch(keys, moreAxes);
    const Run run = joinsim("search s.yaml -o refused");
    CHECK(run.exitStatus == 2);
    return run.errors;
  }

  Run last;
};

}  // namespace

TEST_CASE_METHOD(
    SearchBench,
    "A search keeps its bounds without running what breaks them, and its best design runs") {
  writeSearch("subject_to: {luts: 40000, on_chip_bytes: 1MiB}\npoints: 99");
  const Json found = search("out");
  CHECK(found["over_budget"] == 12);
  CHECK(found["designs"].size() == 24);
  CHECK(shell("ls out/points/*.json | wc -l").out == "24\n");
  const Json best = statistics("out/best.yaml");
  CHECK(best["cost"]["luts"] <= 40'000);
  for (const Json& design : found["designs"]) CHECK(design["cycles"] >= best["cycles"]);
  CHECK_THAT(last.out, Contains("cycles " + best["cycles"].dump()));

  writeSearch("subject_to: {max_clock_mhz: 5000}");
  CHECK(search("out", "", 3)["designs"].empty());
  CHECK_THAT(last.out, Contains("No design was found within the bounds"));
  CHECK_FALSE(std::filesystem::exists(path("out/best.yaml")));
}

TEST_CASE_METHOD(SearchBench,
                 "A search gives the same with any -j, and when it is killed and resumed") {
  writeSearch("subject_to: {luts: 40000}\npoints: 14\nseed: 7",
              "  hardware.page_cache.sets: [1, 4, 16]\n");
  const Json unbroken = search("unbroken", "-j 2");
  shell(R"(setsid "$joinsim" search s.yaml -o killed -j 1 & pid=$!
           until [ $(ls killed/points/*.json | wc -l) -ge 6 ]; do kill -0 $pid || break; done
           kill -KILL -$pid; wait)");
  REQUIRE_FALSE(std::filesystem::exists(path("killed/best.yaml")));
  CHECK(search("killed", "-j 1") == unbroken);
  for (const std::string file : {"/results.csv", "/designs.csv", "/best.yaml", "/report.html"}) {
    CHECK(read("killed" + file) == read("unbroken" + file));
  }
  writeSearch("subject_to: {luts: 40000}\npoints: 14\nseed: 8",
              "  hardware.page_cache.sets: [1, 4, 16]\n");
  CHECK(search("unbroken") != unbroken);
}

TEST_CASE_METHOD(SearchBench,
                 "A search takes the geometric mean of its workloads, and finds a Pareto front") {
  writeSearch("minimise: [cycles, luts]\npoints: 8",
              "  workload.benchmark.query: [triangle, star5]\n");
  const Json found = search("out");
  REQUIRE(found["designs"].size() == 8);
  const Json triangle = statistics("out/best.yaml");
  const Json& best = found["designs"][found["best"].get<std::size_t>()];
  const Json star =
      statistics("base.yaml" + set("workload.benchmark.query", "star5") +
                 set("hardware.pes", best["values"][0].get<std::string>()) +
                 set("hardware.pe.last_variable", best["values"][1].get<std::string>()) +
                 set("hardware.handlers", best["values"][2].get<std::string>()));
  CHECK(best["cycles"].get<double>() ==
        Approx(std::sqrt(triangle["cycles"].get<double>() * star["cycles"].get<double>())));
  CHECK(best["luts"] == std::max(triangle["cost"]["luts"], star["cost"]["luts"]));
  for (const Json& design : found["designs"]) {
    CHECK(design["on_front"] == std::ranges::none_of(found["designs"], [&](const Json& other) {
            return other["cycles"] <= design["cycles"] && other["luts"] <= design["luts"] &&
                   (other["cycles"] != design["cycles"] || other["luts"] != design["luts"]);
          }));
  }
}

TEST_CASE_METHOD(
    SearchBench,
    "A search holds energy to its bound after the run, and goes on past a design that stops") {
  const double joules = statistics("base.yaml" + set("hardware.pes", 4))["cost"]["energy_joules"];
  writeSearch(fmt::format("subject_to: {{energy_joules: {}}}\npoints: 12", joules),
              "  limits.max_cycles: [100, 1e9]\n");
  const Json found = search("out");
  for (const Json& design : found["designs"]) {
    CHECK(design["within_bounds"] ==
          (design["status"] == "ok" && design["energy_joules"] <= joules));
  }
  CHECK_THAT(last.errors, Contains("limit at"));
}

TEST_CASE_METHOD(SearchBench,
                 "A search overwrites neither its base nor a best.yaml of the user's") {
  writeSearch("points: 1");
  search("out");
  const std::string best = read("out/best.yaml");
  write("s.yaml", "base: out/best.yaml\naxes: {hardware.units: [1, 2]}");
  CHECK_THAT(joinsim("search s.yaml -o out").errors, Contains("would overwrite the input"));
  CHECK(read("out/best.yaml") == best);
  write("own/best.yaml", "mine");
  CHECK_THAT(joinsim("search s.yaml -o own").errors, Contains("no search has written"));
  CHECK(read("own/best.yaml") == "mine");
}

TEST_CASE_METHOD(SearchBench, "A search chooses no clock above what the logic allows") {
  write("s.yaml",
        "base: base.yaml\nminimise: [delivered_seconds]\naxes: {hardware.clock_mhz: [50, 100, "
        "2000]}");
  CHECK(search("out")["over_budget"] == 1);
  CHECK_THAT(last.out, Contains("hardware.clock_mhz=100\n"));
}

TEST_CASE_METHOD(SearchBench, "A bad search file is refused with its line") {
  CHECK_THAT(refusal("minimise: [cycels]"), Contains("s.yaml:2") && Contains("cycles"));
  CHECK_THAT(refusal("minimise: [max_clock_mhz]"), Contains("seconds_at_max_clock"));
  CHECK_THAT(refusal("subject_to: {lut: 5}"), Contains("s.yaml:2") && Contains("luts"));
  CHECK_THAT(refusal("subject_to: {luts: many}"), Contains("s.yaml:2"));
  CHECK_THAT(refusal("points: 0"), Contains("out of range"));
  CHECK_THAT(refusal("", "  hardware.unitz: [1, 2]"), Contains("s.yaml:7") && Contains("units"));
  CHECK_THAT(refusal("", "  hardware.units: [1, 2, 999]"), Contains("s.yaml:7") && Contains("999"));
  CHECK_FALSE(std::filesystem::exists(path("refused")));
  write("s.yaml", "base: base.yaml\naxes: {engine: [triejax]}\nsubject_to: {luts: 5}");
  CHECK_THAT(joinsim("search s.yaml -o out").errors,
             Contains("s.yaml:3") && Contains("gives no luts"));
}

TEST_CASE("Seeds repeat a point, and give the mean of its runs with an interval") {
  const Sandbox box;
  box.write("base.yaml", "workload: {benchmark: {results: 5e3}}\nhardware: {units: 2}\n");
  box.write("s.yaml", "base: base.yaml\nseeds: 3\naxes: {hardware.pes: [2]}");
  REQUIRE(box.joinsim("sweep s.yaml -o out").exitStatus == 0);
  std::vector<double> cycles;
  for (unsigned repeat = 0; repeat < 3; ++repeat) {
    cycles.push_back(box.statistics("base.yaml" + set("hardware.pes", 2) +
                                    set("workload.benchmark.seed", 1 + repeat) +
                                    set("hardware.seed", repeat))["cycles"]);
  }
  const double mean = (cycles[0] + cycles[1] + cycles[2]) / 3;
  const double deviation =
      std::hypot(cycles[0] - mean, cycles[1] - mean, cycles[2] - mean) / std::sqrt(2);
  const double margin = 4.303 * deviation / std::sqrt(3);
  REQUIRE(margin > 0);
  CHECK_THAT(box.read("out/results.csv"),
             Contains(fmt::format("\n2,ok,{},", std::llround(mean))) &&
                 Contains(fmt::format(",{},{},3,", std::llround(std::max(mean - margin, 0.0)),
                                      std::llround(mean + margin))));
}

}  // namespace joinsim::testing
