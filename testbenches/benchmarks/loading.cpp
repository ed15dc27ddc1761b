// The time and memory of loading an edge list, beside `sort -n`, and the time of each refusal.

#include <filesystem>
#include <stdexcept>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <boost/random/mersenne_twister.hpp>
#include <fmt/format.h>
#include <fmt/os.h>

#include "platform/support/stopwatch.h"
#include "testbenches/support/inputs_past_limits.h"

namespace joinsim::benchmark {
namespace {

struct Usage {
  double seconds = 0;
  double megabytes = 0;
};

Usage usageOf(const std::string& command, int exitStatus = 0) {
  const Stopwatch stopwatch;
  const pid_t child = fork();
  if (child == 0) {
    _exit(execlp("sh", "sh", "-c", ("exec >/dev/null 2>&1\n" + command).c_str(), nullptr));
  }
  int status = 0;
  rusage usage{};
  wait4(child, &status, 0, &usage);
  if (!WIFEXITED(status) || WEXITSTATUS(status) != exitStatus) {
    throw std::runtime_error("failed: " + command);
  }
  return {stopwatch.seconds(), static_cast<double>(usage.ru_maxrss) * 1024 / 1e6};
}

void writeEdges(unsigned edges) {
  boost::random::mt19937 random;
  auto file = fmt::output_file("e.facts");
  for (unsigned edge = 0; edge < edges; ++edge) {
    const auto from = random() % (edges / 10);
    file.print("{}\t{}\n", from, random() % (edges / 10));
  }
}

void measureLoading() {
  fmt::print(
      "\nLoading random edges into two tries. Best of 3 rounds.\n\n{:>10}{:>10}{:>8}{:>16}\n",
      "edges", "seconds", "MB", "time / sort -n");
  fmt::output_file("p.dl").print(
      ".decl e(a: number, b: number) .input e .decl r(a: number, b: number, c: number)\nr(a, b, c) "
      ":- e(a, b), e(b, c), e(c, a).\n");
  for (const unsigned edges : {1'000'000U, 10'000'000U}) {
    writeEdges(edges);
    Usage best{1e9, 0};
    double sorting = 1e9;
    for (int round = 0; round < 3; ++round) {
      const Usage usage = usageOf("'" JOINSIM_PROGRAM "' explain p.dl");
      if (usage.seconds < best.seconds) best = usage;
      sorting = std::min(sorting, usageOf("LC_ALL=C sort -n e.facts").seconds);
    }
    fmt::print("{:>10}{:>10.2f}{:>8.0f}{:>15.2f}x\n", edges, best.seconds, best.megabytes,
               best.seconds / sorting);
  }
}

void measureRefusals() {
  fmt::print("\nRefusing an input past a limit, under ulimit -v of 2 GB.\n\n");
  for (const testing::InputPastLimit& input : testing::inputsPastLimits()) {
    usageOf(input.make);
    const Usage usage = usageOf("ulimit -v 2000000; '" JOINSIM_PROGRAM "' " + input.arguments, 2);
    fmt::print("{:<20}{:>6.2f} s\n", input.name, usage.seconds);
  }
}

}  // namespace
}  // namespace joinsim::benchmark

extern "C" int sc_main(int /*argc*/, char* /*argv*/[]) {
  namespace fs = std::filesystem;
  const fs::path folder = fs::temp_directory_path() / fmt::format("joinsim-benchmark-{}", getpid());
  fs::create_directory(folder);
  fs::current_path(folder);
  joinsim::benchmark::measureLoading();
  joinsim::benchmark::measureRefusals();
  fs::remove_all(folder);
  return 0;
}
