#include "modules/gpulog/hisa.h"

#include <algorithm>

#include "modules/gpulog/kernels/sets.h"

namespace joinsim::gpulog {

void Hisa::Config::declare(Parameters& parameters) {
  parameters.addSwitch("eager_buffers", hasEagerBuffers,
                       "Whether the buffers for merging new tuples into a relation are allocated "
                       "with spare room, and kept for later iterations");
  parameters.add("eager_factor", eagerFactor, "", {1, 1000},
                 "With eager_buffers, a merge buffer has room for the relation so far (FULL) plus "
                 "this many times an iteration's new tuples (DELTA). It is the paper's k");
  parameters.addGroup("hash_table", table);
}

Hisa::Access Hisa::accessBy(const ColumnList& key) {
  const ColumnList columns = keyFirst(data_.width, key);
  // With no key, any order will do.
  const auto found =
      key.empty() ? indexes_.begin() : std::ranges::find(indexes_, columns, &Index::columns);
  const auto place = static_cast<std::size_t>(found - indexes_.begin());
  if (place == indexes_.size()) indexes_.push_back({columns});
  if (key.empty()) return {place};
  std::deque<HashTable>& tables = indexes_[place].tables;
  const auto table = std::ranges::find(tables, key.size(), &HashTable::length);
  return {place, table != tables.end() ? &*table : &tables.emplace_back(config_.table, key.size())};
}

Buffer Hisa::allocateForMerge(std::uint64_t full, std::uint64_t delta, std::size_t width) {
  return gpu_.allocate(full + delta * (config_.hasEagerBuffers ? config_.eagerFactor : 1), width,
                       Allocator::Source::driver);
}

void Hisa::append(Buffer rows) {
  deltaStart_ = data_.size;
  if (rows.size == 0) return;
  if (data_.size == 0) {
    data_ = std::move(rows);
    return;
  }
  if (data_.size + rows.size > data_.capacity()) {
    Buffer larger = allocateForMerge(data_.size, rows.size, data_.width);
    copy(gpu_, data_, larger);
    data_ = std::move(larger);
  }
  data_.size = deltaStart_ + rows.size;
  copy(gpu_, rows, delta());
}

void Hisa::sortDelta() {
  if (delta().size == 0) return;
  for (Index& index : indexes_) {
    index.delta = std::ranges::is_sorted(index.columns)
                      ? numberRows(gpu_, data_, deltaStart_)
                      : sortRows(gpu_, data_, deltaStart_, index.columns);
  }
}

void Hisa::mergeDelta() {
  if (delta().size == 0) return;
  for (Index& index : indexes_) {
    Buffer delta = std::move(index.delta);
    if (index.full.size == 0) {
      index.full = std::move(delta);
      continue;
    }
    if (index.spare.capacity() < data_.size) {
      index.spare = {};
      index.spare = allocateForMerge(index.full.size, delta.size, 1);
    }
    index.spare.size = data_.size;
    mergeIndexes(gpu_, sortedBy(index), delta, index.spare);
    std::swap(index.full, index.spare);
    if (!config_.hasEagerBuffers) index.spare = {};
  }
}

// A merge shifts the index positions that a hash table points to, so the table is rebuilt.
void Hisa::buildTables() {
  if (delta().size == 0) return;
  for (Index& index : indexes_) {
    for (HashTable& table : index.tables) table.build(gpu_, sortedBy(index));
  }
}

void Hisa::dropSpares() {
  for (Index& index : indexes_) index.spare = {};
}

}  // namespace joinsim::gpulog
