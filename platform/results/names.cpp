#include "platform/results/names.h"

#include <array>

#include "platform/scenario/run_config.h"

namespace joinsim {

std::string_view nameOf(Status status) {
  constexpr std::array kNames{"ok",          "mismatch",    "deadlock", "limit",
                              "memory_full", "interrupted", "error"};
  return kNames.at(static_cast<std::size_t>(status));
}

std::string_view nameOf(JobReport::Status status) {
  constexpr std::array kNames{"queued", "running", "done", "aborted", "reset", "error"};
  return kNames.at(static_cast<std::size_t>(status));
}

std::string_view nameOf(Check check) {
  constexpr std::array kNames{"passed", "failed", "skipped"};
  return kNames.at(static_cast<std::size_t>(check));
}

std::string_view nameOf(Timing timing) {
  return timingNames().at(static_cast<std::size_t>(timing));
}

}  // namespace joinsim
