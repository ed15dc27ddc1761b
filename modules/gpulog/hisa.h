#pragma once

#include <deque>

#include "modules/gpulog/kernels/hash_table.h"

namespace joinsim::gpulog {

/// Stores a relation as a hash-indexed sorted array (HISA, the paper's section 4). One data array
/// holds all tuples so far (FULL), and ends with those that the last iteration added (DELTA). There
/// is a sorted index for each column order that a join needs, and on it a hash table for each key.
///
/// Its methods that take time are for an SC_THREAD.
class Hisa {
 public:
  struct Config {
    bool hasEagerBuffers = true;
    unsigned eagerFactor = 8;
    HashTable::Config table;

    void declare(Parameters& parameters);
  };

  /// The index and the hash table that find rows by some key columns.
  struct Access {
    std::size_t index = 0;
    const HashTable* table = nullptr;  ///< none if the key is empty
  };

  Hisa(Gpu& gpu, const Config& config, std::size_t width)
      : gpu_(gpu), config_(config), data_(gpu.allocate(0, width)) {}

  /// Returns the Access for the columns in `key`, which ascend. A new key must be asked for before
  /// the relation holds any rows.
  Access accessBy(const ColumnList& key);
  SortedIndex sorted(const Access& access) const { return sortedBy(indexes_[access.index]); }
  const Rows& full() const { return data_; }
  Rows delta() const { return data_.slice(deltaStart_, data_.size - deltaStart_); }

  // An iteration's update, in this order:
  /// Appends a sorted set of rows that FULL lacks. They become DELTA.
  void append(Buffer rows);
  void sortDelta();
  void mergeDelta();
  void buildTables();

  /// Frees what only a later merge would use.
  void dropSpares();

 private:
  struct Index {
    ColumnList columns;
    std::deque<HashTable> tables = {};
    Buffer full = {};
    Buffer delta = {};
    Buffer spare = {};  ///< an eager buffer, into which the next merge goes
  };

  SortedIndex sortedBy(const Index& index) const { return {data_, index.full, index.columns}; }
  Buffer allocateForMerge(std::uint64_t full, std::uint64_t delta, std::size_t width);

  Gpu& gpu_;
  const Config config_;
  Buffer data_;
  std::uint64_t deltaStart_ = 0;
  std::deque<Index> indexes_;
};

}  // namespace joinsim::gpulog
