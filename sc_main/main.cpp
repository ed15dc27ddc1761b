#include <algorithm>
#include <array>
#include <csignal>
#include <cstdlib>
#include <exception>
#include <iostream>

#include <fmt/format.h>
#include <systemc>

#include "platform/support/input_error.h"
#include "platform/support/wording.h"
#include "sc_main/commands.h"

namespace joinsim::cli {
namespace {

struct Command {
  const char* name;
  const char* operand;
  const char* purpose;
  ExitStatus (*start)(const Arguments&);
};

constexpr std::array kCommands{
    Command{"run", "INPUT", "simulate a scenario (.yaml) or a Datalog program (.dl)", run},
    Command{"explain", "INPUT", "show the configuration, join plans, tries and memory", explain},
    Command{"params", "[ENGINE] [KEY]", "list parameters and counters: all, one group or one key",
            params},
    Command{"sweep", "FILE -o DIR", "run a scenario at many values of its keys", sweep},
    Command{"advise", "INPUT", "simulate the likely changes, and rank them by their gain", advise},
    Command{"search", "FILE -o DIR", "find the best design within bounds on area, clock and energy",
            search},
    Command{"diff", "A.json B.json", "show what differs between two runs", diff},
    Command{"report", "DIR -o FILE", "make the HTML page of a sweep or of a run", report},
    Command{"rtl", "INPUT", "print the package that configures the RTL for a scenario", rtl},
};

std::string overview() {
  std::string text = "joinsim simulates hardware for database joins.\n\n";
  for (const Command& command : kCommands) {
    const std::string call = fmt::format("{} {}", command.name, command.operand);
    text += fmt::format("  joinsim {:<21} {}\n", call, command.purpose);
  }
  return text + "\nEach takes --help. joinsim --version prints the version.\n";
}

ExitStatus dispatch(const Arguments& arguments) {
  if (arguments.empty()) {
    std::cerr << overview();
    return kBadInput;
  }
  const std::string& name = arguments.front();
  if (name == "--help" || name == "-h" || name == "help" || name == "--version") {
    std::cout << (name == "--version" ? "joinsim " JOINSIM_VERSION "\n" : overview());
    return kDone;
  }
  std::vector<std::string> names;
  for (const Command& command : kCommands) {
    if (name == command.name) return command.start({arguments.begin() + 1, arguments.end()});
    names.emplace_back(command.name);
  }
  throw po::error("unknown command " + inQuotes(name) + suggestion(name, names));
}

ExitStatus fail(ExitStatus status, const std::string& message) {
  std::cerr << "error: " << message << '\n';
  return status;
}

}  // namespace

void printNote(const std::string& note) {
  std::cerr << "note: " << note << '\n';
}

std::optional<po::variables_map> parseOptions(const Arguments& arguments, const std::string& usage,
                                              po::options_description options,
                                              const std::vector<const char*>& operands) {
  options.add_options()("help,h", "show this help");
  po::options_description all;
  all.add(options);
  po::positional_options_description positions;
  for (const char* operand : operands) {
    all.add_options()(operand, po::value<std::string>());
    positions.add(operand, 1);
  }
  // An abbreviation that works today could become ambiguous in a later release.
  const int style = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
  po::variables_map values;
  po::store(
      po::command_line_parser(arguments).options(all).positional(positions).style(style).run(),
      values);
  if (!values.contains("help")) return values;
  std::cout << usage << "\n\n" << options;
  return std::nullopt;
}

}  // namespace joinsim::cli

int sc_main(int argc, char* argv[]) {
  using namespace joinsim::cli;
  try {
    const ExitStatus status = dispatch({argv + 1, argv + argc});
    return std::cout.flush() ? status : fail(kBadInput, "cannot write to standard output");
  } catch (const joinsim::InputError& error) {
    return fail(kBadInput, error.what());
  } catch (const po::error& error) {
    return fail(kBadInput, std::string(error.what()) + " (see joinsim --help)");
  } catch (const std::bad_alloc&) {
    return fail(kStopped, "the host has run out of memory");
  } catch (const sc_core::sc_report& report) {
    const std::string_view type = report.get_msg_type();
    const bool isOfUser =
        type == "joinsim/block" || type == "joinsim/policy" || type == "joinsim/rtl";
    return fail(kFault,
                isOfUser ? report.get_msg() : std::string("internal fault: ") + report.what());
  } catch (const std::exception& error) {
    return fail(kFault, std::string("internal fault: ") + error.what());
  }
}

// SystemC's own main() would print its banner first.
int main(int argc, char* argv[]) {
  std::signal(SIGXFSZ, SIG_IGN);  // so that a write past the limit fails as one to a full disk does
  setenv("SYSTEMC_DISABLE_COPYRIGHT_MESSAGE", "1", 1);
  return sc_core::sc_elab_and_sim(argc, argv);
}
