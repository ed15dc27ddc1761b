#include "platform/engines/gpulog/native/packed_rows.h"

#include <algorithm>
#include <bit>

#include "modules/base/row_sort.h"
#include "platform/support/huge_pages.h"

namespace joinsim::gpulog {
namespace {

constexpr unsigned kLowBits = 5;
constexpr Value kLowMask = (1U << kLowBits) - 1;

/// Writes the rows of some bundles from `out` on, and returns their end.
template <class Width>
Value* expand(std::span<const Value> bundles, Width width, Value* out) {
  for (std::size_t at = 0; at < bundles.size(); at += width + 1) {
    const Value* const bundle = &bundles[at];
    for (Value mask = bundle[width]; mask != 0; mask &= mask - 1) {
      for (std::size_t column = 0; column + 1 < width; ++column) *out++ = bundle[column];
      *out++ = bundle[width - 1] << kLowBits | static_cast<Value>(std::countr_zero(mask));
    }
  }
  return out;
}

/// Keeps the bundle at `end`, or merges it into the one before. Returns the new end.
template <class Width>
Value* keepOrCombine(Value* end, Width width) {
  const bool isSame = isSameKey(end - width - 1, end, width);
  end[-1] |= isSame ? end[width] : 0;
  return end + (isSame ? 0 : width + 1);
}

}  // namespace

void pack(std::span<const Value> rows, std::size_t rowWidth, Bundles& bundles) {
  const std::size_t held = bundles.size();
  bundles.resize(held + rows.size() / rowWidth * (rowWidth + 1));
  Value* end = bundles.data() + held;
  withWidth(rowWidth, [&](auto width) {
    for (std::size_t at = 0; at < rows.size(); at += width) {
      const Value last = rows[at + width - 1];
      for (std::size_t column = 0; column + 1 < width; ++column) end[column] = rows[at + column];
      end[width - 1] = last >> kLowBits;
      end[width] = Value{1} << (last & kLowMask);
      end = at > 0 ? keepOrCombine(end, width) : end + width + 1;
    }
  });
  bundles.resize(static_cast<std::size_t>(end - bundles.data()));
}

void unpack(std::span<const Value> bundles, std::size_t rowWidth, const RowStream::Sink& sink) {
  constexpr std::size_t kBatchBundles = 128;
  std::vector<Value> rows((kBatchBundles << kLowBits) * rowWidth);
  while (!bundles.empty()) {
    const auto batch = bundles.first(std::min(bundles.size(), kBatchBundles * (rowWidth + 1)));
    sink({rows.data(),
          withWidth(rowWidth, [&](auto width) { return expand(batch, width, rows.data()); })});
    bundles = bundles.subspan(batch.size());
  }
}

PackedRows::PackedRows(std::size_t width, Bundles bundles)
    : width_(width), bundles_(std::move(bundles)) {
  if (bundles_.empty()) return;
  if (!isInOrder()) {
    std::vector<Value> scratch = reservedInHugePages<Value>(bundles_.size());
    joinsim::sortRows(bundles_, width + 1, scratch, 1);
  }
  combine();
  for (std::size_t first = 0; first < bundles_.size(); first += kGroupBundles * (width + 1)) {
    const std::size_t end = std::min(first + kGroupBundles * (width + 1), bundles_.size());
    std::uint64_t rows = size();
    for (std::size_t mask = first + width; mask < end; mask += width + 1) {
      rows += static_cast<unsigned>(std::popcount(bundles_[mask]));
    }
    rowsBefore_.push_back(rows);
  }
}

bool PackedRows::isInOrder() const {
  return withWidth(width_, [&](auto width) {
    for (std::size_t at = width + 1; at < bundles_.size(); at += width + 1) {
      const Value* const bundle = &bundles_[at];
      if (std::lexicographical_compare(bundle, bundle + width, bundle - width - 1, bundle - 1)) {
        return false;
      }
    }
    return true;
  });
}

void PackedRows::combine() {
  withWidth(width_, [&](auto width) {
    Value* end = bundles_.data() + width + 1;
    for (std::size_t at = width + 1; at < bundles_.size(); at += width + 1) {
      for (std::size_t value = 0; value <= width; ++value) end[value] = bundles_[at + value];
      end = keepOrCombine(end, width);
    }
    bundles_.resize(static_cast<std::size_t>(end - bundles_.data()));
  });
}

void PackedRows::read(std::uint64_t first, std::uint64_t count, const Sink& sink) const {
  if (count == 0) return;
  const auto from = std::ranges::upper_bound(rowsBefore_, first) - 1;
  const auto to = std::ranges::lower_bound(rowsBefore_, first + count);
  const auto placeOf = [&](auto group) {
    const auto groups = static_cast<std::size_t>(group - rowsBefore_.begin());
    return std::min(groups * kGroupBundles * (width_ + 1), bundles_.size());
  };
  unpack(std::span(bundles_).subspan(placeOf(from), placeOf(to) - placeOf(from)), width_,
         trimmed(first - *from, count, sink));
}

}  // namespace joinsim::gpulog
