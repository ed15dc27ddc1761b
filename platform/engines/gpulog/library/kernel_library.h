#pragma once

#include <memory>
#include <span>

#include "modules/gpulog/kernels/join.h"
#include "platform/workload/answer.h"

namespace joinsim::gpulog {

/// In sampled timing, the host's stand-in for the contents of an array.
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
  bool mayRepeat;                  ///< whether two results can be the same
  const Array& outer;              ///< pointers; an empty `order` means one row of no columns
  std::vector<Inner> inners = {};  ///< per probe
};

/// The interface to the kernels that GPUlog's own program calls. SimulatedLibrary simulates them
/// whole, and SampledLibrary samples them.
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
  // unique() and difference() shrink `kept` to the pointers that they keep.
  virtual void unique(const Array& pointers, Array& kept) = 0;
  /// The caller must then merge `kept` into `full`.
  virtual void difference(const Array& fresh, const Array& full, Array& kept) = 0;
  virtual void merge(const Array& first, const Array& second, Array& merged) = 0;
  /// Marks these pointers as a relation's FULL, in no simulated time. A join may probe them only if
  /// `isProbed`.
  virtual void makeFull(Array& pointers, bool isProbed) = 0;
  virtual void insertKeys(const Array& pointers, const HashTable& table) = 0;

  /// Returns the sum of the counts.
  virtual std::uint64_t countMatches(const JoinCall& join, Array& counts) = 0;
  virtual void writeMatches(const JoinCall& join, const Array& counts, const Rows& offsets,
                            Array& rows) = 0;

  /// Starts to write back the L2's changed lines of these rows. Returns the cycle in which that
  /// ends.
  virtual Cycles store(std::span<const Buffer> rows) = 0;
  /// Adds the tuples of `full`, which points into `rows`, to the answer. This takes no simulated
  /// time.
  virtual void deliver(const Array& full, std::span<const Buffer> rows, unsigned relation,
                       Answer& answer) = 0;
};

}  // namespace joinsim::gpulog
