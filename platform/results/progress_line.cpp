#include "platform/results/progress_line.h"

#include <iostream>
#include <unistd.h>

#include <fmt/format.h>

namespace joinsim {
namespace {

constexpr const char* kClearLine = "\r\x1b[K";

std::string lineOf(const Progress& progress, double seconds) {
  using Stage = Progress::Stage;
  if (progress.stage == Stage::joiningNatively) {
    return fmt::format("joining on the host's CPU at {:.0f} s", seconds);
  }
  if (progress.stage == Stage::sampling) {
    constexpr std::size_t kBarWidth = 30;
    const std::string bar(kBarWidth * progress.windowsDone / progress.windowsPlanned, '#');
    return fmt::format("sampling at {:.0f} s: [{:<{}}] {} of {} windows", seconds, bar, kBarWidth,
                       progress.windowsDone, progress.windowsPlanned);
  }
  return fmt::format("{} at {:.0f} s: {:.1f}M cycles, {} results",
                     progress.stage == Stage::checking ? "checking" : "simulating", seconds,
                     static_cast<double>(progress.cycles.count()) / 1e6, progress.results);
}

}  // namespace

ProgressLine::ProgressLine() : onTerminal_(isatty(STDERR_FILENO) != 0) {}

ProgressLine::~ProgressLine() {
  if (shown_ && onTerminal_) std::cerr << kClearLine;
}

void ProgressLine::show(const Progress& progress) {
  const double seconds = stopwatch_.seconds();
  if (seconds < dueSeconds_) return;
  dueSeconds_ = seconds + (onTerminal_ ? 0.2 : 10);
  shown_ = true;
  const std::string line = lineOf(progress, seconds);
  std::cerr << (onTerminal_ ? kClearLine + line : line + "\n");
}

}  // namespace joinsim
