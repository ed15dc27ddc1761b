#include "testbenches/support/sandbox.h"

namespace joinsim::testing {
namespace {

namespace fs = std::filesystem;

/// Each either gives its expected files or is refused by feature. Returns how many do the first.
unsigned runSuite(const fs::path& suite, const std::set<std::string>& leftOut) {
  unsigned evaluated = 0;
  for (const auto& entry : fs::directory_iterator(suite)) {
    const std::string name = entry.path().filename();
    if (!entry.is_directory() || leftOut.contains(name)) continue;
    const Sandbox box;
    const std::string path = fs::absolute(entry.path());
    // A program with several sets of facts has a folder for each. One of them is tried.
    const std::string data = path + (name == "lucas" ? "/lucas" : name == "nfsa2fsa" ? "/ex1" : "");
    const std::string facts = fs::exists(data + "/facts") ? data + "/facts" : data;
    const Run run = box.joinsim("run '" + path + "/" + name + ".dl' -F '" + facts + "' -D out");
    CAPTURE(name, run.errors);
    if (run.exitStatus == 2) {
      CHECK_THAT(run.errors, Contains("not supported") || Contains("a symbol holds a line end"));
      continue;
    }
    REQUIRE(run.exitStatus == 0);
    for (const auto& expected : fs::directory_iterator(data)) {
      if (expected.path().extension() != ".csv") continue;
      CHECK(box.linesOf("out" / expected.path().filename()) == box.linesOf(expected.path()));
    }
    ++evaluated;
  }
  return evaluated;
}

}  // namespace

TEST_CASE("Souffle's evaluation tests give their expected files, or are refused by feature") {
  const char* folder = std::getenv("JOINSIM_SOUFFLE_TESTS");
  if (skippedWithout(folder != nullptr, "JOINSIM_SOUFFLE_TESTS")) return;
  // Without magic sets it derives hundreds of millions of tuples, and ends with memory_full.
  CHECK(runSuite(folder, {"magic_samegen"}) >= 140);
}

TEST_CASE("Souffle's examples give their expected files, or are refused by feature") {
  const char* folder = std::getenv("JOINSIM_SOUFFLE_TESTS");
  if (skippedWithout(folder != nullptr, "JOINSIM_SOUFFLE_TESTS")) return;
  // The first two take too long. The others name fact files that their folders lack.
  CHECK(runSuite(fs::path(folder) / ".." / "example",
                 {"hmmer", "independent_body3", "access-policy", "magic_access-policy"}) >= 107);
}

}  // namespace joinsim::testing
