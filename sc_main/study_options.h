#pragma once

#include "platform/exploration/runners.h"
#include "sc_main/commands.h"

// What the commands that run many points share.
namespace joinsim::cli {

/// Adds -o, -j, --slurm and --no-check.
void addStudyOptions(po::options_description& options);

/// Runs points as those say. A local one draws a bar, if it `showsProgress`.
Runner runnerFor(const po::variables_map& values, bool showsProgress);

/// One bar that fills on a terminal, and a line at each tenth in a log.
void showProgress(std::size_t before, std::size_t ended, std::size_t all);

/// Tells of each point of a manifest that has not ended well. Returns the exit status for those.
ExitStatus reportTroubles(const Json& results, const SweepFolder& folder);

}  // namespace joinsim::cli
