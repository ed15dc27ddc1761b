#include <joinsim/host_call_server.h>

#include "testbenches/support/user_platform.h"

namespace joinsim::testing {
namespace {

const Workload kLabels{.rules = R"(
    .type Label = [name: symbol, weight: float]
    .decl item(name: symbol, weight: float) .input item
    .decl label(l: Label) .decl total(text: symbol)
    label([cat(PREFIX, n), w]) :- item(n, w).
    total(to_string(t)) :- t = sum w : label([_, w]).
    total("none") :- !item(_, _).)",
                       .tuples = {{"item", {{"a", "0.5"}, {"b", 2}}}},
                       .macros = {"PREFIX=\"my \""}};

/// An accelerator with memory of its own, which software reaches through the window.
struct CallingPlatform : sc_core::sc_module {
  enum class Host : std::uint8_t { serving, idle, absent };

  CallingPlatform(const sc_core::sc_module_name& name, Host host,
                  const std::function<void(CallingPlatform&)>& program)
      : sc_module(name), software("software", [this, program](auto& /*self*/) { program(*this); }) {
    software.drive(accelerator);
    if (host == Host::absent) return;
    accelerator.hostCalls.bind(server.emplace("server").socket);
    if (host == Host::serving) server->serve(image);
  }

  void start() {
    std::vector<unsigned char> bytes = image.bytes();
    software.debug(tlm::TLM_WRITE_COMMAND, JOINSIM_WINDOW, std::span(bytes));
    software.start(0);
  }

  std::vector<Image::Row> rowsOf(const std::string& relation) {
    return image.rowsOf(
        relation, [this](std::uint64_t offset, unsigned char* into, std::size_t count) {
          software.debug(tlm::TLM_READ_COMMAND, JOINSIM_WINDOW + offset, std::span(into, count));
        });
  }

  const AcceleratorConfig config{.pes = 3, .keys = {{"hardware.memory.kind", "bram"}}};
  const Image image{kLabels, config};
  Accelerator<32> accelerator{"accelerator", config};
  std::optional<HostCallServer<32>> server;
  Software<32> software;
};

}  // namespace

TEST_CASE("A user's platform answers host calls with a HostCallServer, or is told that it must") {
  sc_core::sc_report_handler::set_actions("joinsim/run", sc_core::SC_DO_NOTHING);
  using Host = CallingPlatform::Host;
  const CallingPlatform served("served", Host::serving, [](CallingPlatform& platform) {
    platform.start();
    REQUIRE(platform.software.sleep() == JOINSIM_STATUS_DONE);
    const std::uint64_t cycles = platform.software.get(JOINSIM_REG_CYCLES);
    // An abort in any phase of a call leaves nothing behind.
    for (unsigned microseconds = 0; microseconds < 12; ++microseconds) {
      platform.start();
      sc_core::wait(microseconds, sc_core::SC_US);
      platform.software.set(JOINSIM_REG_CONTROL, JOINSIM_CONTROL_ABORT);
      platform.software.sleep();
    }
    platform.start();
    REQUIRE(platform.software.sleep() == JOINSIM_STATUS_DONE);
    CHECK(platform.software.get(JOINSIM_REG_CYCLES) == cycles);
    const std::vector<Image::Row> labels = platform.rowsOf("label");
    CHECK(std::set(labels.begin(), labels.end()) ==
          std::set<Image::Row>{{"[my a, 0.5]"}, {"[my b, 2]"}});
    CHECK(platform.rowsOf("total") == std::vector<Image::Row>{{"2.500000"}});
  });
  const auto fails = [](CallingPlatform& platform) {
    platform.start();
    CHECK(platform.software.sleep() == JOINSIM_STATUS_ERROR);
    CHECK(platform.software.get(JOINSIM_REG_ERROR_CAUSE) == JOINSIM_ERROR_HOST_CALL);
  };
  const CallingPlatform idle("idle", Host::idle, fails);
  const CallingPlatform absent("absent", Host::absent, fails);
  sc_core::sc_start();
  for (const CallingPlatform* platform : {&served, &idle, &absent}) {
    CHECK(platform->software.hasEnded());
  }
}

}  // namespace joinsim::testing
