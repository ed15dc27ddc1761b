#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "platform/workload/relations/value.h"

namespace joinsim {

using Tuple = std::span<const Value>;

/// The rows of a relation, stored one after another.
class Tuples {
 public:
  explicit Tuples(std::size_t arity) : arity_(arity) {}

  std::size_t arity() const { return arity_; }
  std::size_t size() const { return size_; }
  Tuple operator[](std::size_t row) const { return Tuple(values_).subspan(row * arity_, arity_); }

  /// All rows, one after another.
  std::span<const Value> values() const { return values_; }

  void add(Tuple tuple) {
    values_.insert(values_.end(), tuple.begin(), tuple.end());
    ++size_;
  }

  /// Adds rows that lie one after another.
  void addRows(std::span<const Value> rows) {
    values_.insert(values_.end(), rows.begin(), rows.end());
    size_ += rows.size() / arity_;
  }

  /// Sorts the rows and drops repeats. Returns how many were dropped.
  std::size_t makeSet();

  /// The same rows in a random order, which is the same in every run.
  Tuples shuffled() const;

  /// Replaces each value of a column with its entry in `table`.
  void translate(std::size_t column, std::span<const Value> table);

  /// The first column in which a row differs from the row before it. From that column on, the row
  /// needs trie nodes of its own.
  std::size_t firstNewColumn(std::size_t row) const;

  /// Whether the rows are in order, with no repeats.
  bool isSet() const;

  /// The sorted set of rows that has only these columns, in this order.
  Tuples project(std::span<const unsigned> columns) const;

  /// Calls `use` with project(columns), but avoids the copy if the projection equals these rows.
  template <class Use>
  auto withProjection(std::span<const unsigned> columns, Use use) const {
    const bool isSame = columns.size() == arity_ && std::ranges::is_sorted(columns) && isSet();
    return isSame ? use(*this) : use(project(columns));
  }

  friend bool operator==(const Tuples&, const Tuples&) = default;

 private:
  std::size_t arity_;
  std::size_t size_ = 0;
  std::vector<Value> values_;
};

}  // namespace joinsim
