#pragma once

#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

namespace joinsim {

/// Thrown when a symbol, a record or a pattern exceeds one of the limits in docs/inputs.md.
class HostLimit : public std::runtime_error {
  using runtime_error::runtime_error;
};

/// A regular expression in ECMAScript's syntax, as Soufflé's `match` takes it. Matching takes time
/// in proportion to the text.
class Pattern {
 public:
  static constexpr std::size_t kLongest = 4000;  ///< with its counted repeats written out

  /// Throws HostLimit for a pattern that is too long, or has a lookahead or a back-reference.
  explicit Pattern(const std::string& text);

  bool isValid() const { return compiled_ != nullptr; }
  /// Whether the whole text matches. Nothing if the pattern is not valid.
  std::optional<bool> matches(const std::string& text) const;

 private:
  struct Compiled;
  std::shared_ptr<const Compiled> compiled_;
};

}  // namespace joinsim
