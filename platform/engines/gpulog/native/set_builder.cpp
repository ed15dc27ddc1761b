#include "platform/engines/gpulog/native/set_builder.h"

#include <utility>

#include "platform/support/huge_pages.h"

namespace joinsim::gpulog {

SetBuilder::SetBuilder(std::size_t width, bool mayRepeat, std::uint64_t expectedBundles)
    : width_(width),
      mayRepeat_(mayRepeat),
      expectedBundles_(expectedBundles),
      list_(reservedInHugePages<Value>(3 * expectedBundles * (width + 1))) {}

void SetBuilder::add(std::span<const Value> rows) {
  pack(rows, width_, list_);
  if (!bitmap_ && mayRepeat_ && list_.size() > 2 * expectedBundles_ * (width_ + 1)) {
    bitmap_.emplace(width_, expectedBundles_).add(std::exchange(list_, {}));
  } else if (bitmap_) {
    bitmap_->add(list_);
    list_.clear();
  }
}

std::shared_ptr<const PackedRows> SetBuilder::take() {
  if (bitmap_) list_ = bitmap_->bundles();
  bitmap_.reset();
  return std::make_shared<PackedRows>(width_, std::move(list_));
}

}  // namespace joinsim::gpulog
