#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <set>
#include <sstream>
#include <string>
#include <sys/wait.h>

#include <nlohmann/json.hpp>

#include "platform/engines/engine_table.h"
#include "platform/support/temporary_folder.h"
#include "platform/support/text_file.h"
#include "testbenches/support/catch.h"

namespace joinsim::testing {

using Json = nlohmann::json;
using Lines = std::multiset<std::string>;

inline const std::string kSourceFolder = JOINSIM_SOURCE_DIR;

/// What a command did.
struct Run {
  int exitStatus = 0;
  std::string out;
  std::string errors;
};

/// A temporary folder to write files and run joinsim in.
class Sandbox {
 public:
  std::filesystem::path path(const std::string& name) const { return folder_.path() / name; }

  NamedFile write(const std::string& name, const std::string& text) const {
    std::filesystem::create_directories(path(name).parent_path());
    std::ofstream(path(name)) << text;
    return {path(name), {"test"}};
  }

  std::string read(const std::string& name) const {
    std::ifstream in(path(name));
    REQUIRE(in);
    return {std::istreambuf_iterator<char>(in), {}};
  }

  Lines linesOf(const std::string& name) const {
    Lines lines;
    std::istringstream in(read(name));
    for (std::string line; std::getline(in, line);) lines.insert(line);
    return lines;
  }

  /// Runs a shell command here, with $joinsim set: to $JOINSIM_PROGRAM, or else to this build's.
  Run shell(const std::string& command) const {
    const std::string script = "cd '" + folder_.path().string() +
                               "' && joinsim=${JOINSIM_PROGRAM:-'" JOINSIM_PROGRAM "'} && {\n" +
                               command + "\n} >.out 2>.errors";
    const int status = std::system(script.c_str());  // NOLINT(cert-env33-c)
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read(".out"), read(".errors")};
  }

  Run joinsim(const std::string& arguments) const { return shell("\"$joinsim\" " + arguments); }

  /// The statistics of `joinsim run`, which must end with `exitStatus`.
  Json statistics(const std::string& arguments, int exitStatus = 0) const {
    const Run run = joinsim("run " + arguments + " --stats .statistics.json");
    INFO("joinsim run " << arguments << "\n" << run.errors);
    REQUIRE(run.exitStatus == exitStatus);
    return Json::parse(read(".statistics.json"));
  }

 private:
  TemporaryFolder folder_;
};

/// The arguments that run one of the thesis's benchmarks at a given size.
inline std::string thesisScenario(const std::string& query, const std::string& results) {
  return "'" + kSourceFolder + "/scenarios/thesis/" + query +
         ".yaml' --set workload.benchmark.results=" + results;
}

inline std::string set(const std::string& key, const std::string& value) {
  return " --set " + key + "=" + value;
}

inline std::string set(const std::string& key, std::uint64_t value) {
  return set(key, std::to_string(value));
}

inline const std::string kSampled = set("timing", "sampled");

/// Statistics without the one part that varies.
inline Json withoutHost(Json statistics) {
  statistics.erase("host");
  return statistics;
}

/// Reports the test as skipped, unless it has what it needs.
inline bool skippedWithout(bool isThere, const char* what) {
  if (!isThere) std::cout << "skipped: needs " << what << '\n';
  return !isThere;
}

/// The arguments for a one-page cache and every queue one deep.
inline std::string crampedHardware() {
  std::string arguments = set("hardware.page_cache.sets", 1) + set("hardware.page_cache.ways", 1);
  for (const Parameter& parameter : makeEngine(0)->parameters()) {
    if (parameter.key.ends_with(".depth")) arguments += set(parameter.key, 1);
  }
  return arguments;
}

}  // namespace joinsim::testing
