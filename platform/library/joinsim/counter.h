#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <utility>
#include <vector>

namespace joinsim {

class Counter;

/// The base class of a block or a policy that owns Counters.
class Counted {
 public:
  virtual ~Counted() = default;

  const std::vector<const Counter*>& counters() const { return counters_; }

 private:
  friend class Counter;
  std::vector<const Counter*> counters_;
};

/// An event counter. Declare it as a member of its owner; the statistics file and `joinsim params`
/// then list it under the owner's name.
class Counter {
 public:
  /// The text is not copied, so pass string literals.
  struct Description {
    std::string_view name;
    std::string_view unit;
    std::string_view meaning;
  };

  /// If `derive` is given, value() calls it instead of returning the count.
  Counter(Counted& owner, const Description& description,
          std::function<std::uint64_t()> derive = {})
      : description_(description), derive_(std::move(derive)) {
    owner.counters_.push_back(this);
  }
  Counter(const Counter&) = delete;
  Counter& operator=(const Counter&) = delete;

  const Description& description() const { return description_; }
  std::uint64_t value() const { return derive_ ? derive_() : value_; }

  void operator++() { ++value_; }
  void operator+=(std::uint64_t count) { value_ += count; }

 private:
  std::uint64_t value_ = 0;
  Description description_;
  std::function<std::uint64_t()> derive_;
};

}  // namespace joinsim
