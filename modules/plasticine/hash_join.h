#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "modules/base/expression.h"

namespace joinsim::plasticine {

using Variables = std::vector<unsigned>;
using Row = std::span<const Value>;

/// The variables of `first` that are also in `second`.
Variables shared(const Variables& first, const Variables& second);
/// Where each of `wanted` stands among `variables`.
std::vector<std::size_t> columnsOf(const Variables& wanted, const Variables& variables);

/// Rows that lie one after another in memory.
struct Table {
  Variables variables;  ///< per column
  std::uint64_t address = 0;
  std::uint64_t rows = 0;

  std::uint64_t rowBytes() const { return variables.size() * sizeof(Value); }
  std::uint64_t bytes() const { return rows * rowBytes(); }
  Table slice(std::uint64_t first, std::uint64_t count) const {
    return {variables, address + first * rowBytes(), count};
  }
};

/// A hash function that divides rows into buckets by some variables. The rows of a table that lacks
/// any of these variables go to every bucket.
struct Hashing {
  Variables key = {};
  unsigned buckets = 1;

  bool divides(const Variables& variables) const {
    return buckets > 1 && shared(key, variables) == key;
  }
};

/// One join as the chip runs it: the role of each table, and how the tables are hashed. The linear,
/// cyclic, star and binary joins differ only in this.
///
/// Three loops over buckets are nested. For each bucket of the outer two, a part of `resident` is
/// loaded into the PMUs. For each bucket of the innermost, a part of `staged` is loaded too, and a
/// part of `streamed` is compared with them. `grid` hashes a row to a row and a column of PMUs.
struct HashJoin {
  std::optional<Table> resident;
  Table staged;
  Table streamed;
  std::array<Hashing, 3> loops = {};
  std::array<Hashing, 2> grid = {};

  /// The resident table stays through the innermost loop, so only the outer two divide it.
  std::span<const Hashing> outerLoops() const { return std::span(loops).first(2); }

  /// The columns of a result.
  Variables variables() const;
};

/// Some hash functions, applied to the rows of one table.
class Buckets {
 public:
  /// Functions of different `seed` are independent.
  Buckets(std::span<const Hashing> hashings, const Variables& variables, unsigned seed);

  /// The number of buckets, over all the functions that divide the table.
  std::size_t count() const { return count_; }
  std::size_t indexOf(Row row) const;
  std::size_t indexAt(std::span<const unsigned> buckets) const;

 private:
  struct Function {
    std::size_t place;  ///< among the hashings
    std::vector<std::size_t> columns;
    unsigned buckets;
    unsigned seed;
  };

  std::vector<Function> functions_;
  std::size_t count_ = 1;
};

}  // namespace joinsim::plasticine
