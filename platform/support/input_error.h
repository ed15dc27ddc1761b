#pragma once

#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string>

namespace joinsim {

/// Where a piece of input came from: a line of a file, a whole file, or a command-line option.
struct Location {
  std::string source;
  std::size_t line = 0;  ///< from 1; 0 if there is none

  std::string text() const { return line == 0 ? source : source + ":" + std::to_string(line); }
};

/// Bad input, or a workload that the hardware cannot run. Reads as "file:line: cause".
class InputError : public std::runtime_error {
 public:
  InputError(const Location& where, const std::string& cause)
      : std::runtime_error(where.text() + ": " + cause) {}
};

/// A valid workload that the chosen engine cannot run.
class Unsupported : public InputError {
 public:
  Unsupported(const Location& where, const std::string& cause)
      : InputError(where, cause), cause_(cause) {}

  const std::string& cause() const { return cause_; }

 private:
  std::string cause_;
};

/// Receives messages for the user that are not errors, such as that a header row was skipped.
using Notes = std::function<void(const std::string&)>;

}  // namespace joinsim
