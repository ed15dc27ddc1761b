#pragma once

#include <memory>
#include <optional>

#include "platform/engines/gpulog/native/row_bitmap.h"

namespace joinsim::gpulog {

/// Gathers rows into a set. It appends them to a list and sorts that at the end, which is quickest
/// while few rows repeat. If the list grows long, it changes to a RowBitmap.
class SetBuilder {
 public:
  /// With `mayRepeat`, the RowBitmap takes over at twice `expectedBundles`.
  SetBuilder(std::size_t width, bool mayRepeat, std::uint64_t expectedBundles);

  void add(std::span<const Value> rows);
  /// Returns the set. Call it only once.
  std::shared_ptr<const PackedRows> take();

 private:
  const std::size_t width_;
  const bool mayRepeat_;
  const std::uint64_t expectedBundles_;
  Bundles list_;
  std::optional<RowBitmap> bitmap_;
};

}  // namespace joinsim::gpulog
