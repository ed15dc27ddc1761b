#include "platform/workload/relations/tuples.h"

#include <algorithm>

#include "modules/base/hash.h"
#include "modules/base/row_sort.h"

namespace joinsim {

std::size_t Tuples::firstNewColumn(std::size_t row) const {
  if (row == 0) return 0;
  const Tuple tuple = (*this)[row];
  return static_cast<std::size_t>(std::ranges::mismatch(tuple, (*this)[row - 1]).in1 -
                                  tuple.begin());
}

bool Tuples::isSet() const {
  for (std::size_t row = 1; row < size_; ++row) {
    if (!std::ranges::lexicographical_compare((*this)[row - 1], (*this)[row])) return false;
  }
  return true;
}

std::size_t Tuples::makeSet() {
  if (isSet()) return 0;
  std::vector<Value> scratch;
  sortRows(values_, arity_, scratch);
  std::size_t kept = 0;
  for (std::size_t row = 0; row < size_; ++row) {
    const Tuple tuple = (*this)[row];
    if (kept > 0 && std::ranges::equal(tuple, (*this)[kept - 1])) continue;
    if (kept != row) std::ranges::copy(tuple, values_.data() + kept * arity_);
    ++kept;
  }
  values_.resize(kept * arity_);
  const std::size_t dropped = size_ - kept;
  size_ = kept;
  return dropped;
}

Tuples Tuples::shuffled() const {
  Tuples mixed = *this;
  Value* const rows = mixed.values_.data();
  for (std::size_t row = 1; row < size_; ++row) {
    const std::size_t other = hashStep(row, 0) % (row + 1);
    if (other == row) continue;
    std::swap_ranges(rows + row * arity_, rows + (row + 1) * arity_, rows + other * arity_);
  }
  return mixed;
}

void Tuples::translate(std::size_t column, std::span<const Value> table) {
  for (std::size_t at = column; at < values_.size(); at += arity_) values_[at] = table[values_[at]];
}

Tuples Tuples::project(std::span<const unsigned> columns) const {
  Tuples projection(columns.size());
  projection.size_ = size_;
  projection.values_.reserve(size_ * columns.size());
  for (std::size_t row = 0; row < size_; ++row) {
    for (const unsigned column : columns) projection.values_.push_back((*this)[row][column]);
  }
  projection.makeSet();
  return projection;
}

}  // namespace joinsim
