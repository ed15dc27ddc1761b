#include "platform/engines/gpulog/sampled/shadow.h"

#include <utility>

#include "platform/support/huge_pages.h"

namespace joinsim::gpulog {

FullRows::FullRows(const RowStream& rows, std::shared_ptr<const PackedRows> set,
                   const ColumnList& order, bool isProbed, WindowFinder finder)
    : order_(order), isProbed_(isProbed), finder_(std::move(finder)), first_(std::move(set)) {
  append(rows);
}

std::shared_ptr<const PackedRows> FullRows::takeNew(const PackedRows& fresh) {
  if (!bitmap_) bitmap_.emplace(order_.size()).add(std::exchange(first_, {})->bundles());
  Bundles added = reservedInHugePages<Value>(fresh.bundles().size());
  bitmap_->add(fresh.bundles(), &added);
  return std::make_shared<PackedRows>(order_.size(), std::move(added));
}

void FullRows::append(const RowStream& delta) {
  inners_.clear();
  const std::size_t width = order_.size();
  delta.read(0, delta.size(), [&](std::span<const Value> rows) {
    finder_.offer(rows, size_);
    for (std::size_t at = 0; isProbed_ && at < rows.size(); at += width) {
      entries_.insert(entries_.end(), &rows[at], &rows[at] + width);
      entries_.push_back(static_cast<Value>(size_ + at / width));
    }
    size_ += rows.size() / width;
  });
}

// A FULL that is not probed only ever gets a table on its first column, when it is rebuilt.
std::vector<Value> FullRows::keysFrom(std::size_t keyLength, std::uint64_t first,
                                      std::uint64_t count) {
  if (isProbed_) return innerFor(keyLength)->rowsFrom(first, count);
  std::vector<Value> rows = finder_.firstColumns();
  rows.resize(count * order_.size());
  return rows;
}

std::shared_ptr<const InnerRows> FullRows::innerFor(std::size_t keyLength) {
  std::shared_ptr<const InnerRows>& inner = inners_[keyLength];
  if (!inner) inner = std::make_shared<InnerRows>(entries_, order_, keyLength);
  return inner;
}

std::shared_ptr<const PackedRows> FullRows::sorted() const {
  return bitmap_ ? std::make_shared<PackedRows>(order_.size(), bitmap_->bundles()) : first_;
}

void FullRows::read(const RowStream::Sink& sink) const {
  if (!bitmap_) return first_->read(0, first_->size(), sink);
  bitmap_->read([&](std::span<const Value> bundles) { unpack(bundles, order_.size(), sink); });
}

}  // namespace joinsim::gpulog
