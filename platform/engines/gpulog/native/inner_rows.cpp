#include "platform/engines/gpulog/native/inner_rows.h"

#include <bit>

#include "modules/base/row_sort.h"
#include "platform/workload/relations/fingerprint.h"

namespace joinsim::gpulog {

InnerRows::InnerRows(std::span<const Value> entries, const ColumnList& order, std::size_t keyLength)
    : order_(order),
      keyLength_(keyLength),
      slots_(std::bit_ceil(2 * entries.size() / stride() + 1)) {
  entries_.reserve(entries.size());
  for (std::size_t at = 0; at < entries.size(); at += stride()) {
    for (const unsigned column : order) entries_.push_back(entries[at + column]);
    entries_.push_back(entries[at + order.size()]);
  }
  std::vector<Value> scratch;
  joinsim::sortRows(entries_, stride(), scratch, 1);
  for (std::uint32_t entry = 0; entry * stride() < entries_.size(); ++entry) {
    Slot& slot = slots_[slotOf(&entries_[entry * stride()])];
    if (slot.count++ == 0) slot.first = entry;
  }
}

std::size_t InnerRows::slotOf(const Value* key) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t place = TupleHash::of({key, keyLength_}).result() & mask;
  while (slots_[place].count > 0 &&
         !isSameKey(&entries_[slots_[place].first * stride()], key, keyLength_)) {
    place = (place + 1) & mask;
  }
  return place;
}

std::vector<Value> InnerRows::rowsFrom(std::size_t first, std::size_t count) const {
  const std::size_t width = order_.size();
  std::vector<Value> rows(count * width);
  for (std::size_t row = 0; row < count; ++row) {
    for (std::size_t part = 0; part < width; ++part) {
      rows[row * width + order_[part]] = entries_[(first + row) * stride() + part];
    }
  }
  return rows;
}

std::span<const Value> InnerRows::find(const Value* key) const {
  const Slot slot = slots_[slotOf(key)];
  return entries().subspan(slot.first * stride(), slot.count * stride());
}

}  // namespace joinsim::gpulog
