#pragma once

#include "platform/engines/experiment.h"
#include "sc_main/commands.h"

namespace joinsim::cli {

/// The options that say what to simulate, which several commands share.
po::options_description inputOptions();

/// Reads the scenario or program that the operand names, and applies inputOptions() to it.
Settings settingsFrom(const po::variables_map& values);

/// Loads the experiment that settingsFrom() describes.
Experiment experimentFrom(const po::variables_map& values);

/// The file that an option names, if it is given.
std::optional<NamedFile> fileOption(const po::variables_map& values, const std::string& option);

/// What --jobs says, if it is given.
std::optional<unsigned> jobsIn(const po::variables_map& values);
/// The number of cores that this process may use.
unsigned hostCores();

}  // namespace joinsim::cli
