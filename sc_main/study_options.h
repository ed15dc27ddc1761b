#pragma once

#include "platform/exploration/runners.h"
#include "sc_main/commands.h"

// Options and output shared by the commands that run many points: sweep, search and advise.
namespace joinsim::cli {

/// Adds -o, -j, --slurm and --no-check.
void addStudyOptions(po::options_description& options);

/// Returns the local runner, or with --slurm the Slurm runner. With `showsProgress`, the local
/// runner draws a progress bar.
Runner runnerFor(const po::variables_map& values, bool showsProgress);

/// Shows that `ended` of `all` points are done, up from `before`. A terminal gets one bar that
/// fills, and a log gets a line at every 10%.
void showProgress(std::size_t before, std::size_t ended, std::size_t all);

/// Prints each point in `results` that failed or was stopped. Returns the worst exit status among
/// them.
ExitStatus reportTroubles(const Json& results, const SweepFolder& folder);

}  // namespace joinsim::cli
