#pragma once

#include "platform/engines/experiment.h"
#include "platform/support/stopwatch.h"

namespace joinsim {

/// Shows on standard error how far a long run has come: one line that is rewritten on a terminal,
/// and a new line now and then anywhere else.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  void show(const Progress& progress);

 private:
  const bool onTerminal_;
  const Stopwatch stopwatch_;
  double dueSeconds_ = 2;
  bool shown_ = false;
};

}  // namespace joinsim
