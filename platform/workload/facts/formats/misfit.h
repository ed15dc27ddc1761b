#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <type_traits>

#include "platform/support/input_error.h"

namespace joinsim {

/// Thrown when a file does not fit the format that was tried on it.
class Misfit : public InputError {
 public:
  enum class Stage : std::uint8_t { shape, value, total };

  /// How far the format got.
  struct Progress {
    std::size_t rows = 0;
    Stage stage = Stage::shape;

    friend auto operator<=>(const Progress&, const Progress&) = default;
  };

  Misfit(const Location& where, const std::string& cause, Progress progress)
      : InputError(where, cause), progress_(progress) {}

  Progress progress() const { return progress_; }

 private:
  Progress progress_;
};

/// Tries formats on a file. If none fits, the format that got furthest is probably the intended
/// one, so its Misfit is reported.
class Attempts {
 public:
  /// What `read` returns, or none if it throws Misfit.
  template <class Read>
  std::optional<std::invoke_result_t<Read>> attempt(Read read) {
    try {
      return read();
    } catch (const Misfit& misfit) {
      if (!furthest_ || misfit.progress() > furthest_->progress()) furthest_ = misfit;
      return std::nullopt;
    }
  }

  /// Whether a format fitted some rows before it failed.
  bool hasPartialFit() const { return furthest_ && furthest_->progress().rows > 0; }
  /// Throws the furthest Misfit. At least one attempt must have failed.
  [[noreturn]] void refuse() const { throw Misfit(furthest_.value()); }

 private:
  std::optional<Misfit> furthest_;
};

}  // namespace joinsim
