#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "platform/workload/relations/tuples.h"

namespace joinsim::gpulog {

/// Whether two rows start with the same `length` values. It is quicker than a call of memcmp.
inline bool isSameKey(const Value* first, const Value* second, std::size_t length) {
  Value differences = 0;
  for (std::size_t column = 0; column < length; ++column) {
    differences |= first[column] ^ second[column];
  }
  return differences == 0;
}

/// The rows of an array on the device, which the host can produce again without holding them.
class RowStream {
 public:
  /// Takes rows that lie one after another.
  using Sink = std::function<void(std::span<const Value>)>;
  /// A batch of this size makes the call of a Sink cheap, and still fits the host's cache.
  static constexpr std::size_t kBatchRows = 1024;

  virtual ~RowStream() = default;

  virtual std::size_t width() const = 0;
  virtual std::uint64_t size() const = 0;
  virtual void read(std::uint64_t first, std::uint64_t count, const Sink& sink) const = 0;

  std::vector<Value> rowsFrom(std::uint64_t first, std::uint64_t count) const {
    std::vector<Value> values;
    read(first, count, [&](std::span<const Value> rows) {
      values.insert(values.end(), rows.begin(), rows.end());
    });
    return values;
  }

 protected:
  /// A Sink that drops the first `dropped` rows, and passes the next `count` on to `sink`.
  Sink trimmed(std::uint64_t dropped, std::uint64_t count, const Sink& sink) const {
    return [before = dropped * width(), left = count * width(),
            &sink](std::span<const Value> rows) mutable {
      const std::size_t skipped = std::min<std::uint64_t>(before, rows.size());
      const std::size_t passed = std::min<std::uint64_t>(left, rows.size() - skipped);
      before -= skipped;
      left -= passed;
      if (passed > 0) sink(rows.subspan(skipped, passed));
    };
  }
};

/// A RowStream whose rows are stored in the host's memory.
class HeldRows final : public RowStream {
 public:
  explicit HeldRows(Tuples rows) : rows_(std::move(rows)) {}

  std::size_t width() const override { return rows_.arity(); }
  std::uint64_t size() const override { return rows_.size(); }
  void read(std::uint64_t first, std::uint64_t count, const Sink& sink) const override {
    sink(rows_.values().subspan(first * width(), count * width()));
  }

 private:
  const Tuples rows_;
};

}  // namespace joinsim::gpulog
