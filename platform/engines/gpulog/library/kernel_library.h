#pragma once

#include <memory>
#include <span>

#include "modules/gpulog/kernels/join.h"
#include "platform/workload/answer.h"

namespace joinsim::gpulog {

/// What the host knows of an array that has no contents on the device.
struct Shadow;

/// A buffer of 64-bit values: rows, counts, or pointers to rows.
struct Array : Buffer {
  ColumnList order = {};  ///< for pointers, all columns of their rows in the order of the sort
  std::shared_ptr<Shadow> shadow = {};  ///< in sampled timing

  SortedIndex sorted() const { return {Rows::heap(order.size()), *this, order}; }
};

/// A join with the arrays that it reads.
struct JoinCall {
  struct Inner {
    const Array& pointers;
    const HashTable* table;  ///< none if the key is empty
  };

  const Join& plan;
  bool mayRepeat;  ///< whether two results can be the same
  const Array& outer;  ///< pointers; with no order, there is one row of no columns
  std::vector<Inner> inners = {};  ///< per probe
};

/// The kernels that the authors' program calls. They are simulated whole, or sampled.
///
/// The caller allocates each output, and the call fills it. Each call waits for its kernels.
class KernelLibrary {
 public:
  virtual ~KernelLibrary() = default;

  virtual Buffer allocate(const Rows& shape, Allocator::Source source) = 0;
  /// Takes no time.
  virtual void upload(Tuples facts, Array& rows) = 0;

  virtual void clear(const Rows& array) = 0;
  virtual void copy(const Array& from, Array& to) = 0;
  virtual void scan(const Rows& values) = 0;
  virtual void pointTo(const Array& rows, Array& pointers) = 0;
  virtual void flatten(const Array& pointers, Array& rows) = 0;

  virtual void sort(Array& pointers, Buffer& spare) = 0;
  // These two shrink `kept` to what they keep.
  virtual void unique(const Array& pointers, Array& kept) = 0;
  /// What it keeps must then be merged into `full`.
  virtual void difference(const Array& fresh, const Array& full, Array& kept) = 0;
  virtual void merge(const Array& first, const Array& second, Array& merged) = 0;
  /// Declares these pointers a FULL, which takes no time. A join may probe it only if `isProbed`.
  virtual void makeFull(Array& pointers, bool isProbed) = 0;
  virtual void insertKeys(const Array& pointers, const HashTable& table) = 0;

  /// Returns the sum of the counts.
  virtual std::uint64_t countMatches(const JoinCall& join, Array& counts) = 0;
  virtual void writeMatches(const JoinCall& join, const Array& counts, const Rows& offsets,
                            Array& rows) = 0;

  /// Starts to write what the L2 holds of some rows to device memory. Returns when that ends.
  virtual Cycles store(std::span<const Buffer> rows) = 0;
  /// Gives a FULL, whose rows those are, to the answer. This takes no time.
  virtual void deliver(const Array& full, std::span<const Buffer> rows, unsigned relation,
                       Answer& answer) = 0;
};

}  // namespace joinsim::gpulog
