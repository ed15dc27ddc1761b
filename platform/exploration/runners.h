#pragma once

#include <functional>
#include <string>
#include <vector>

#include "platform/exploration/sweep_folder.h"

namespace joinsim {

/// Points to run, each as a process of this same program. A point that fails leaves its log in the
/// folder.
struct Batch {
  const SweepFolder& folder;
  std::vector<std::string> names;
  bool check = true;
};

/// Runs a batch, with runLocally() or runOnSlurm(). Returns false if it was interrupted.
using Runner = std::function<bool(const Batch&)>;

/// Runs `jobs` at a time, and starts no more once `isInterrupted` returns true. `onProgress` is
/// told how many have ended.
void runLocally(const Batch& batch, unsigned jobs, const std::function<bool()>& isInterrupted,
                const std::function<void(std::size_t)>& onProgress);

/// Submits a Slurm job array, and waits for it. With `jobs` above 0, at most that many tasks run at
/// once. If an earlier array for the same folder is still queued, it first waits for that one. It
/// cancels the array once `isInterrupted` says so. `report` is told each job's id.
void runOnSlurm(Batch batch, unsigned jobs, const std::function<bool()>& isInterrupted,
                const Notes& report);

}  // namespace joinsim
