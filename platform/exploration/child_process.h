#pragma once

#include <filesystem>
#include <string>
#include <sys/types.h>
#include <vector>

namespace joinsim {

/// The path of the program that is running.
std::string thisProgram();

/// A program to start within `folder`, with all its output going to `log` there.
struct ChildCommand {
  std::vector<std::string> words;
  std::filesystem::path folder;
  std::string log;
  bool getsCtrlC = true;
};

/// Starts `command`. The child gets SIGTERM if this process ends.
pid_t spawn(ChildCommand command);

}  // namespace joinsim
