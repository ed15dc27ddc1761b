#include <joinsim/recorder.h>
#include <unistd.h>

#include "testbenches/support/sandbox.h"
#include "testbenches/support/user_platform.h"

namespace joinsim::testing {
namespace {

Json statisticsIn(const Recorder& recorder) {
  return Json::parse(recorder.statistics());
}

Workload reportedRing() {
  return {.rules = ringWorkload().rules + " .output triangle .printsize reach .printsize e"};
}

/// An accelerator on BRAM, whose software starts a job as the host of `joinsim run` does.
struct RecordedBram {
  RecordedBram(const std::string& name, const AcceleratorConfig& config,
               const Recorder::Outputs& outputs)
      : image({}, config),
        accelerator(name.c_str(), config),
        recorder(accelerator, outputs),
        software((name + "_software").c_str(), [this](Software<32>& self) {
          std::vector<unsigned char> bytes = image.bytes();
          self.debug(tlm::TLM_WRITE_COMMAND, JOINSIM_WINDOW, std::span(bytes));
          // Debug writes take no time, so the DRAM's refreshes fall in the same cycles.
          const auto set = [&](std::uint64_t offset, std::uint64_t value) {
            self.debug(tlm::TLM_WRITE_COMMAND, offset, std::span(&value, 1));
          };
          set(JOINSIM_REG_RING_BASE, JOINSIM_RESULT_DRAM);
          set(JOINSIM_REG_RING_BYTES, 1 << 20);
          set(JOINSIM_REG_IRQ_ENABLE, JOINSIM_IRQ_DONE);
          self.set(JOINSIM_REG_CONTROL, JOINSIM_CONTROL_START);
          CHECK(self.sleep() == JOINSIM_STATUS_DONE);
        }) {
    software.drive(accelerator);
    recorder.setImage(image);
  }

  const Image image;
  Accelerator<32> accelerator;
  Recorder recorder;
  Software<32> software;
};

}  // namespace

TEST_CASE("A Recorder writes what joinsim run does, for each of several accelerators") {
  const Sandbox box;
  // No stored relation is reported, since only the host of `joinsim run` would deliver it.
  box.write("p.dl", ringWorkload().rules + " .output triangle .printsize e");
  box.write("s.yaml", R"(
workload: {program: p.dl}
hardware: {pes: 2, page_cache: {page_nodes: 64}, memory: {kind: bram, results: ddr4},
           max_clauses: 4, max_variables: 4, max_iterators: 3, max_tries: 4, max_conditions: 1,
           max_rules: 2, pe: {arithmetic: on, negation: on, accumulators: 2, floats: on, host_calls: on}}
trace: {from_cycle: 100, to_cycle: 4000}
energy: {operation_fj: 777})");
  const std::map<std::string, std::string> traces{{"accurate", ".vcd"}, {"fast", ".json"}};
  std::map<std::string, RecordedBram> platforms;
  for (const auto& [timing, trace] : traces) {
    platforms.try_emplace(timing, timing,
                          AcceleratorConfig{.yaml = box.path("s.yaml"), .timing = timing},
                          Recorder::Outputs{.statistics = box.path(timing + ".stats"),
                                            .report = box.path(timing + ".html"),
                                            .trace = box.path(timing + trace),
                                            .logBlocks = {"unit0.core.pe1", "evaluator"},
                                            .log = box.path(timing + ".log")});
  }
  sc_core::sc_start();
  for (const auto& [timing, trace] : traces) {
    CAPTURE(timing);
    CHECK(!std::filesystem::exists(box.path(timing + ".stats")));
    platforms.at(timing).recorder.write();
    const Json library = Json::parse(box.read(timing + ".stats"));
    const Run run = box.joinsim(
        "run s.yaml --stats run.stats --log unit0.core.pe1 --log evaluator --trace run" + trace +
        set("timing", timing));
    INFO(run.errors);
    REQUIRE(run.exitStatus == 0);
    const Json expected = Json::parse(box.read("run.stats"));
    CHECK(library.size() == expected.size());
    for (const auto& [key, value] : expected.items()) {
      CAPTURE(key);
      if (key == "host" || key == "check" || key == "jobs" || key == "latency") continue;
      for (const Json& difference : Json::diff(value, library.at(key))) {
        CAPTURE(difference);
        // The policies that other tests register have keys of their own.
        CHECK((key == "config" && difference["op"] == "add"));
      }
    }
    CHECK(library["check"] == "skipped");
    CHECK(library["relations"] == Json{{"e", 120}, {"triangle", 120}});
    CHECK(library["config"]["energy"]["operation_fj"] == 777);
    CHECK(library["config"]["energy"]["dram_word_fj"] == 630'000);
    CHECK(statisticsIn(platforms.at(timing).recorder)["cost"] == library["cost"]);
    CHECK((box.read(timing + trace) == box.read("run" + trace)));
    CHECK_THAT(box.read(timing + ".log"), Contains("match "));
    CHECK(run.out.starts_with(box.read(timing + ".log") + "engine"));
    CHECK_THAT(box.read(timing + ".html"), Contains("\"cycles\":" + library["cycles"].dump()));
  }
}

TEST_CASE("A Recorder sums the jobs of an accelerator, and says what it cannot know") {
  const Sandbox box;
  AcceleratorConfig config = UserPlatform::small("accurate");
  config.keys["trace.to_cycle"] = "1e9";
  std::vector<Json> after;
  std::uint64_t cycles = 0;
  std::optional<Recorder> recorder;
  UserPlatforms platforms;
  UserPlatform& platform = platforms.add(config, [&](UserPlatform& self) {
    for (int job = 0; job < 2; ++job) {
      self.runAndCheck();
      cycles += self.software.get(JOINSIM_REG_CYCLES);
      after.push_back(statisticsIn(*recorder));
      sc_core::wait(1, sc_core::SC_MS);
    }
  });
  recorder.emplace(platform.accelerator,
                   Recorder::Outputs{.logBlocks = {"evaluator"}, .log = box.path("log")});
  CHECK(statisticsIn(*recorder)["diagnosis"] == Json{"no job has started"});
  platforms.run();
  const Json& both = after.at(1);
  CHECK(after[0]["jobs"].size() == 1);
  REQUIRE(both["jobs"].size() == 2);
  CHECK(both["jobs"][1]["status"] == "done");
  CHECK(both["jobs"][1]["cycles"] == both["cycles"].get<int>() - after[0]["cycles"].get<int>());
  CHECK(both["jobs"][1]["results"] == after[0]["results"]);
  CHECK(both["jobs"][1]["started"] >= both["jobs"][0]["finished"]);
  CHECK(both["status"] == "ok");
  CHECK(both["cycles"] == cycles);
  CHECK(both["results"] == 2 * after[0]["results"].get<int>());
  CHECK(both["iterations"] == 2 * after[0]["iterations"].get<int>());
  CHECK(both["breakdown"]["idle"].get<double>() ==
        Approx(after[0]["breakdown"]["idle"].get<double>()).margin(0.02));
  const auto samples = both["activity"]["cycles"].get<std::vector<std::uint64_t>>();
  REQUIRE(samples.size() > 50);
  for (std::size_t index = 0; index + 1 < samples.size(); ++index) {
    CHECK(samples[index] == (index + 1) * samples[0]);
  }
  CHECK(samples.back() == cycles);
  CHECK(!both["cost"]["parts"].contains("dram"));
  CHECK_THAT(both["utilisation"].dump(),
             Contains("the bus to external memory") && !Contains("DRAM"));
  CHECK_THAT(both["caveats"].dump(),
             Contains("leaves out the external memory") && Contains("has no Image"));

  recorder->setImage(
      Image({.rules = ".decl a, b(x: number) a(1). b(x) :- a(x). .output b"}, config));
  CHECK(statisticsIn(*recorder)["relations"].empty());
  CHECK_THAT(recorder->statistics(), Contains("did not run the Recorder's Image"));
  recorder->setImage(Image(reportedRing(), config));
  CHECK(statisticsIn(*recorder)["relations"] ==
        Json{{"e", 120}, {"reach", 1600}, {"triangle", 120}});

  // The log goes on through the pause of 200,000 cycles.
  recorder->write();
  const std::string log = box.read("log");
  const std::size_t second = log.rfind("start stratum 0");
  CHECK(std::stoull(log.substr(log.rfind('\n', second) + 1)) >
        after[0]["cycles"].get<std::uint64_t>() + 200'000);
}

TEST_CASE("A Recorder changes no timing, and lets a stuck platform run dry") {
  const Sandbox box;
  const auto play = [&](bool isRecorded) {
    std::string seen;
    std::deque<Recorder> recorders;
    UserPlatforms platforms;
    for (const std::string timing : {"accurate", "fast"}) {
      for (const bool emptiesRing : {true, false}) {
        UserPlatform& platform =
            platforms.add(UserPlatform::small(timing, 2), [&, emptiesRing](UserPlatform& self) {
              self.start();
              if (emptiesRing) self.finish();
              seen += sc_core::sc_time_stamp().to_string() + "\n";
            });
        if (!isRecorded) continue;
        const std::string name = platform.name();
        recorders.emplace_back(
            platform.accelerator,
            Recorder::Outputs{.trace = box.path(name + ".vcd"), .logBlocks = {"*"}});
      }
    }
    for (const UserPlatform& platform : platforms.run()) {
      seen += Json(platform.accelerator.counters()).dump();
    }
    for (std::size_t index = 0; index < recorders.size(); ++index) {
      const Json statistics = statisticsIn(recorders[index]);
      CHECK(statistics["status"] == (index % 2 == 0 ? "ok" : "interrupted"));
      if (index % 2 == 1) {
        CHECK_THAT(statistics["diagnosis"].dump(), Contains("job 1: still running"));
      }
    }
    return seen + sc_core::sc_time_stamp().to_string();
  };
  // A process elaborates once.
  const pid_t child = fork();
  if (child == 0) {
    try {
      box.write("plain", play(false));
    } catch (...) {
      _exit(1);
    }
    _exit(0);
  }
  REQUIRE(waitpid(child, nullptr, 0) == child);
  CHECK(play(true) == box.read("plain"));
}

TEST_CASE("A Recorder reports each job that failed") {
  sc_core::sc_report_handler::set_actions("joinsim/run", sc_core::SC_DO_NOTHING);
  AcceleratorConfig config = UserPlatform::small("accurate");
  config.keys["limits.max_cycles"] = "3000";
  std::vector<std::string> statuses;
  std::optional<Recorder> recorder;
  UserPlatforms platforms;
  UserPlatform& platform = platforms.add(config, [&](UserPlatform& self) {
    const auto finish = [&] {
      CHECK(self.finish() == JOINSIM_STATUS_ERROR);
      statuses.push_back(statisticsIn(*recorder)["status"]);
    };
    self.start();
    finish();
    self.start();
    sc_core::wait(10, sc_core::SC_US);
    self.software.set(JOINSIM_REG_CONTROL, JOINSIM_CONTROL_ABORT);
    finish();
    self.software.start(UserPlatform::Memory::kBase + 1);
    finish();
  });
  recorder.emplace(platform.accelerator).setImage(Image(reportedRing(), config));
  platforms.run();
  CHECK(statuses == std::vector<std::string>{"limit", "interrupted", "error"});
  const Json statistics = statisticsIn(*recorder);
  CHECK(statistics["diagnosis"] == Json{"job 1: reached limits.max_cycles in cycle 3000",
                                        "job 2: aborted",
                                        "job 3: the descriptor's address is not a multiple of 64"});
  CHECK(statistics["relations"].empty());
}

TEST_CASE("A Recorder refuses bad outputs at once, and a use at the wrong time") {
  const Sandbox box;
  box.write("p.dl", ringWorkload().rules);
  auto first = std::make_unique<Accelerator<>>("first", AcceleratorConfig{.memory = "bram"});
  Accelerator<> second("second", {.memory = "bram"});
  Software<32> firstSoftware("first_software", [](Software<32>& /*self*/) {});
  Software<32> secondSoftware("second_software", [](Software<32>& /*self*/) {});
  firstSoftware.drive(*first);
  secondSoftware.drive(second);
  CHECK_THROWS_WITH(Recorder(*first, {.trace = box.path("t.txt")}),
                    "Recorder::Outputs::trace: the file must end in .vcd or .json");
  CHECK_THROWS_WITH(Recorder(*first, {.report = box.path("p.dl/r.html")}),
                    Contains("cannot write"));
  CHECK_THROWS_WITH(Recorder(*first, {.logBlocks = {"unit1"}}), Contains("did you mean 'unit0'?"));
  CHECK_THROWS_WITH(Recorder(*first, {.log = box.path("log")}), Contains("name the blocks"));

  Recorder recorder(*first, {.statistics = box.path("s.json"), .report = box.path("p.dl")});
  CHECK_THROWS_WITH(recorder.setImage(Image({.program = box.path("p.dl")})),
                    Contains("would overwrite the input"));
  CHECK_THROWS_WITH(Recorder(*first), "first has a Recorder already");
  CHECK_THROWS_WITH(Recorder(second, {.trace = box.path("./s.json")}),
                    Contains("another Recorder writes"));
  sc_core::sc_start();
  CHECK_THROWS_WITH(Recorder(second), Contains("before the simulation starts"));
  recorder.write();
  CHECK(Json::parse(box.read("s.json"))["jobs"].empty());
  CHECK_THROWS_WITH(recorder.write(), "a Recorder writes only once");
  first.reset();
  CHECK_THROWS_WITH(recorder.statistics(), Contains("has been destroyed"));
}

}  // namespace joinsim::testing
