#include "platform/engines/baseline.h"

#include <algorithm>
#include <functional>

#include <fmt/format.h>

#include "platform/support/stopwatch.h"
#include "platform/workload/native/native_join.h"

namespace joinsim {
namespace {

/// A short run is repeated, and its best time counts.
double bestSeconds(const std::function<void()>& work) {
  constexpr int kMostRuns = 5;
  constexpr double kEnoughSeconds = 0.5;
  double best = 0;
  double spent = 0;
  for (int run = 0; run < kMostRuns && spent < kEnoughSeconds; ++run) {
    const double seconds = secondsOf(work);
    best = run == 0 ? seconds : std::min(best, seconds);
    spent += seconds;
  }
  return best;
}

/// The time to sort the facts from a random order, and to build their tries.
double indexingSeconds(const PlannedWorkload& workload) {
  double seconds = 0;
  for (const TriePlan& trie : workload.plan.tries) {
    if (workload.program.isDerived(trie.relation)) continue;
    const Tuples rows = workload.program.relations[trie.relation].facts.shuffled();
    seconds += bestSeconds([&] { const native::IndexedTrie built(rows.project(trie.columns)); });
  }
  return seconds;
}

}  // namespace

void timeBaseline(const PlannedWorkload& workload, bool counts, const RunOptions& options,
                  Outcome& outcome) {
  native::NativeJoin join(workload.program, workload.plan);
  const auto heartbeat = [&] {
    options.report({Progress::Stage::joiningNatively},
                   "interrupted after the simulation, while timing the baseline");
  };
  const auto secondsOn = [&](unsigned threads) {
    native::ResultRing ring(threads);
    return bestSeconds([&] {
      join.run({.threads = threads, .ring = &ring, .counts = counts, .heartbeat = heartbeat});
    });
  };
  try {
    const double one = secondsOn(1);
    outcome.baseline = {one, options.jobs > 1 ? secondsOn(options.jobs) : one, options.jobs,
                        indexingSeconds(workload)};
  } catch (const Failure& failure) {
    return failure.recordIn(outcome);
  }
  for (const auto& [name, size] : outcome.relations) {
    const std::uint64_t native = join.sizeOf(workload.program.relationNamed(name, {}));
    if (native == size) continue;
    outcome.status = Status::mismatch;
    outcome.diagnosis.push_back(
        fmt::format("the hardware derived {} tuples of {}, but the CPU baseline derived "
                    "{}",
                    size, name, native));
  }
}

}  // namespace joinsim
