#pragma once

#include <memory>
#include <optional>

#include "platform/engines/gpulog/native/row_bitmap.h"

namespace joinsim::gpulog {

/// Gathers rows into a set. A list that is sorted at the end is quickest while few rows repeat, and
/// a RowBitmap takes over when the list has grown long.
class SetBuilder {
 public:
  /// With `mayRepeat`, the list holds about twice the bundles that are expected.
  SetBuilder(std::size_t width, bool mayRepeat, std::uint64_t expectedBundles);

  void add(std::span<const Value> rows);
  /// Only once.
  std::shared_ptr<const PackedRows> take();

 private:
  const std::size_t width_;
  const bool mayRepeat_;
  const std::uint64_t expectedBundles_;
  Bundles list_;
  std::optional<RowBitmap> bitmap_;
};

}  // namespace joinsim::gpulog
