#include "platform/engines/baseline.h"

#include <algorithm>
#include <chrono>
#include <exception>

#include <fmt/format.h>

#include "platform/workload/native/native_join.h"

namespace joinsim {
namespace {

/// A short run is repeated, and its best time counts.
double bestSeconds(native::NativeJoin& join, const native::NativeJoin::Options& options) {
  constexpr int kMostRuns = 5;
  constexpr double kEnoughSeconds = 0.5;
  double best = 0;
  double spent = 0;
  for (int run = 0; run < kMostRuns && spent < kEnoughSeconds; ++run) {
    const auto start = std::chrono::steady_clock::now();
    join.run(options);
    const double seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    best = run == 0 ? seconds : std::min(best, seconds);
    spent += seconds;
  }
  return best;
}

}  // namespace

void timeBaseline(const PlannedWorkload& workload, bool counts, const RunOptions& options,
                  Outcome& outcome) {
  struct Interruption : std::exception {};
  native::NativeJoin join(workload.program, workload.plan);
  const auto secondsOn = [&](unsigned threads) {
    return bestSeconds(join, {.threads = threads, .counts = counts, .heartbeat = [&] {
                                if (!options.onProgress({Progress::Stage::joiningNatively})) {
                                  throw Interruption();
                                }
                              }});
  };
  try {
    const double one = secondsOn(1);
    outcome.baseline = {one, options.jobs > 1 ? secondsOn(options.jobs) : one, options.jobs};
  } catch (const Interruption&) {
    outcome.status = Status::interrupted;
    outcome.diagnosis = {"interrupted after the simulation, while timing the baseline"};
    return;
  }
  for (const auto& [name, size] : outcome.relations) {
    const std::uint64_t native = join.sizeOf(workload.program.relationNamed(name, {}));
    if (native == size) continue;
    outcome.status = Status::mismatch;
    outcome.diagnosis.push_back(fmt::format(
        "the hardware derived {} tuples of {}, and the baseline {}", size, name, native));
  }
}

}  // namespace joinsim
