#pragma once

#include <deque>
#include <map>

#include "platform/engines/gpulog/algebra.h"
#include "platform/engines/gpulog/hardware.h"
#include "platform/engines/gpulog/library/kernel_library.h"

namespace joinsim::gpulog {

/// The Algebra of published kernels. It follows the host code of GPUlog's own program, from which
/// the paper's times come.
///
/// Rows have 64-bit columns and never move: only pointers to them are sorted, subtracted and
/// merged. Every buffer is allocated for one use, and the host waits for each kernel.
class PublishedAlgebra final : public Algebra {
 public:
  PublishedAlgebra(Gpu& gpu, KernelLibrary& library, const Hardware& hardware,
                   const Context& context);

  void load(unsigned relation) override;
  std::uint64_t derive(const Task& task) override;
  std::uint64_t update(unsigned relation) override;
  void finish(unsigned relation) override;

  std::uint64_t sizeOf(unsigned relation) const override {
    return relations_[relation].indexes.front().full.size;
  }
  Cycles storedAt() const override { return storedAt_; }

 private:
  /// Rows, and a pointer to each distinct one, in order.
  struct Set {
    Array rows;
    Array pointers;
  };

  /// FULL in one order of its columns.
  struct Index {
    Array full;
    Array spare = {};  ///< an eager buffer, into which the next merge goes
    bool isProbed = false;
    std::map<std::size_t, HashTable> tables = {};  ///< by the length of their key
  };

  struct Stored {
    std::deque<Index> indexes;  ///< the first has the columns in their own order
    std::vector<Buffer> rows;   ///< of FULL: an array for each DELTA that it has taken in
    Array delta;                ///< pointers
    Set fresh;                  ///< NEW
  };

  Index& indexFor(unsigned relation, const ColumnList& key);

  Buffer allocate(const Rows& shape);
  Array allocate(std::uint64_t rows, std::size_t width = 1);
  Array cleared(std::uint64_t rows, std::size_t width = 1);
  /// Allocates an array for `size` pointers, with the same column order as `pointers`.
  Array allocateLike(const Array& pointers, std::uint64_t size);

  Array pointTo(const Array& rows, const ColumnList& order);
  Array sortedPointers(const Array& rows, const ColumnList& order);
  Array unique(const Array& pointers);
  Set makeSet(Array rows);
  Set flatten(const Array& pointers);
  Set unite(const Set& first, const Set& second);
  Array join(const JoinCall& call);
  void buildTable(const Array& pointers, HashTable& table);
  void buildUnusedTable(const Array& pointers);

  void insert(Stored& stored, Set delta);
  void merge(Index& index, const Array& delta);
  std::uint64_t roomForMerge(std::uint64_t full, std::uint64_t delta) const;
  void rebuild(Stored& stored);

  Gpu& gpu_;
  KernelLibrary& library_;
  const Hardware hardware_;
  const Context context_;
  const Program& program_ = context_.program;
  std::deque<Stored> relations_;
  std::vector<Buffer> oldRows_;
  Cycles storedAt_;
};

}  // namespace joinsim::gpulog
