#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <joinsim/registers.h>
#include <string>
#include <utility>
#include <vector>

namespace joinsim::leapfrog {

/// Thrown to unwind a thread once a Fault has been raised.
struct Halted : std::exception {};

/// Records the error, abort or reset that stops a run. Once the Fault is raised, every block drops
/// its work and the system drains.
class Fault {
 public:
  /// `cause` is a JOINSIM_ERROR_*. Only the first cause is kept.
  void raise(unsigned cause, std::uint64_t detail, std::string message) {
    if (isRaised()) return;
    cause_ = cause;
    detail_ = detail;
    message_ = std::move(message);
    for (const auto& listener : listeners_) listener();
  }

  void raiseReset() {
    isReset_ = isReset_ || !isRaised();
    raise(JOINSIM_ERROR_ABORTED, 0, "reset");
  }

  [[noreturn]] void halt(unsigned cause, std::uint64_t detail, std::string message) {
    raise(cause, detail, std::move(message));
    throw Halted();
  }

  void haltIfRaised() const {
    if (isRaised()) throw Halted();
  }

  void clear() {
    cause_ = JOINSIM_ERROR_NONE;
    isReset_ = false;
    for (const auto& listener : listeners_) listener();
  }

  void onChange(std::function<void()> listener) { listeners_.push_back(std::move(listener)); }

  bool isRaised() const { return cause_ != JOINSIM_ERROR_NONE; }
  bool isReset() const { return isReset_; }
  unsigned cause() const { return cause_; }
  std::uint64_t detail() const { return detail_; }
  const std::string& message() const { return message_; }

 private:
  unsigned cause_ = JOINSIM_ERROR_NONE;
  bool isReset_ = false;
  std::uint64_t detail_ = 0;
  std::string message_;
  std::vector<std::function<void()>> listeners_;
};

}  // namespace joinsim::leapfrog
