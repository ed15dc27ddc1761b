#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "platform/workload/relations/tuples.h"

namespace joinsim::reference {

/// A hashed set of rows, in the order in which they came.
class RowSet {
 public:
  explicit RowSet(std::size_t arity) : rows_(arity) {}

  const Tuples& rows() const { return rows_; }

  std::optional<std::size_t> find(Tuple row) const {
    const std::uint32_t entry = slots_[slotOf(row)];
    return entry == 0 ? std::nullopt : std::optional<std::size_t>(entry - 1);
  }

  /// Returns the row's position, whether it is new or not.
  std::size_t insert(Tuple row);

 private:
  std::size_t slotOf(Tuple row) const;

  Tuples rows_;
  std::vector<std::uint32_t> slots_ = std::vector<std::uint32_t>(2);  ///< 0, or a position + 1
};

/// Rows, grouped by their values in some columns. A group holds their other columns.
class Index {
 public:
  Index(std::vector<unsigned> keyColumns, std::size_t arity);

  void add(Tuple row);
  std::span<const Value> groupOf(Tuple key) const {
    const auto group = keys_.find(key);
    return group ? groups_[*group] : std::span<const Value>();
  }

 private:
  std::vector<unsigned> keyColumns_;
  std::vector<unsigned> otherColumns_;
  RowSet keys_;
  std::vector<std::vector<Value>> groups_;
  std::vector<Value> key_;
};

/// A relation while it is derived. Joins see the rows that it had when it was last published.
class Table {
 public:
  explicit Table(std::size_t arity) : set_(arity) {}

  const Tuples& rows() const { return set_.rows(); }
  void insert(Tuple row) { set_.insert(row); }
  bool contains(Tuple row) const { return set_.find(row).has_value(); }

  /// Makes the rows inserted since the last call visible to joins. They become the delta.
  void publish();
  std::size_t published() const { return published_; }
  std::size_t deltaStart() const { return deltaStart_; }

  // Each is made when first asked for, and then kept up to date.
  const Index& indexOn(const std::vector<unsigned>& keyColumns);
  Table& projection(const std::vector<unsigned>& columns);

 private:
  void projectInto(Table& projection, const std::vector<unsigned>& columns, std::size_t from) const;

  RowSet set_;
  std::size_t deltaStart_ = 0;
  std::size_t published_ = 0;
  std::map<std::vector<unsigned>, Index> indexes_;
  std::map<std::vector<unsigned>, std::unique_ptr<Table>> projections_;
};

}  // namespace joinsim::reference
