#pragma once

#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

namespace joinsim {

/// A symbol, a record or a pattern is past one of the limits in docs/inputs.md.
class HostLimit : public std::runtime_error {
  using runtime_error::runtime_error;
};

/// A regular expression in ECMAScript's syntax, as Soufflé's `match` takes it. Matching takes time
/// in proportion to the text.
class Pattern {
 public:
  static constexpr std::size_t kLongest = 4000;  ///< with its counted repeats written out

  /// Throws HostLimit for one that is too long, looks ahead or refers back.
  explicit Pattern(const std::string& text);

  bool isValid() const { return compiled_ != nullptr; }
  /// Of the whole text. A pattern that is not valid neither matches nor fails to.
  std::optional<bool> matches(const std::string& text) const;

 private:
  struct Compiled;
  std::shared_ptr<const Compiled> compiled_;
};

}  // namespace joinsim
