#pragma once

#include <optional>
#include <string>
#include <vector>

#include <boost/program_options.hpp>

namespace joinsim::cli {

namespace po = boost::program_options;

enum ExitStatus : int { kDone = 0, kFault = 1, kBadInput = 2, kStopped = 3 };

using Arguments = std::vector<std::string>;

// Each subcommand takes the arguments after its name.
ExitStatus run(const Arguments& arguments);
ExitStatus explain(const Arguments& arguments);
ExitStatus params(const Arguments& arguments);
ExitStatus sweep(const Arguments& arguments);
ExitStatus search(const Arguments& arguments);
ExitStatus advise(const Arguments& arguments);
ExitStatus diff(const Arguments& arguments);
ExitStatus report(const Arguments& arguments);
ExitStatus rtl(const Arguments& arguments);

void printNote(const std::string& note);

/// Parses a subcommand's options and its operands, which are stored under their names. For --help
/// it prints `usage` and the options, and returns nothing.
std::optional<po::variables_map> parseOptions(const Arguments& arguments, const std::string& usage,
                                              po::options_description options,
                                              const std::vector<const char*>& operands = {
                                                  "operand"});

}  // namespace joinsim::cli
