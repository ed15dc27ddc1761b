#pragma once

#include <vector>

#include "platform/engines/gpulog/native/row_stream.h"

namespace joinsim::gpulog {

/// Compressed rows. A bundle stands for up to 32 rows that differ only in the low five bits of
/// their last column. It holds one such row without those bits, and then a mask of the rows that
/// are present.
using Bundles = std::vector<Value>;

/// Appends rows to `bundles`. Adjacent rows share a bundle if they can.
void pack(std::span<const Value> rows, std::size_t rowWidth, Bundles& bundles);
/// Gives the rows of `bundles` to `sink`, in batches.
void unpack(std::span<const Value> bundles, std::size_t rowWidth, const RowStream::Sink& sink);

/// A sorted set of rows, compressed as bundles.
class PackedRows final : public RowStream {
 public:
  /// The bundles may come in any order, and may overlap.
  PackedRows(std::size_t width, Bundles bundles);

  std::size_t width() const override { return width_; }
  std::uint64_t size() const override { return rowsBefore_.back(); }
  void read(std::uint64_t first, std::uint64_t count, const Sink& sink) const override;

  const Bundles& bundles() const { return bundles_; }
  std::size_t bundleCount() const { return bundles_.size() / (width_ + 1); }

 private:
  static constexpr std::size_t kGroupBundles = 64;

  bool isInOrder() const;
  void combine();

  const std::size_t width_;
  Bundles bundles_;
  std::vector<std::uint64_t> rowsBefore_{0};  ///< the rows before each group, and the total
};

}  // namespace joinsim::gpulog
