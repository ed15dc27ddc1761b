#pragma once

#include "modules/gpulog/kernels/pointers.h"
#include "platform/engines/gpulog/library/kernel_library.h"

namespace joinsim::gpulog {

/// Runs each kernel whole, on the contents of device memory.
class SimulatedLibrary final : public KernelLibrary {
 public:
  SimulatedLibrary(Gpu& gpu, const PointerKernels::Config& config)
      : gpu_(gpu), kernels_(gpu, config) {}

  Buffer allocate(const Rows& shape, Allocator::Source source) override {
    return gpu_.allocator().allocate(shape, source);
  }
  void upload(Tuples facts, Array& rows) override { gpu_.upload(rows, facts.values()); }

  void clear(const Rows& array) override { gpulog::clear(gpu_, array); }
  void copy(const Array& from, Array& to) override { gpulog::copy(gpu_, from, to); }
  void scan(const Rows& values) override { gpulog::scan(gpu_, values); }
  void pointTo(const Array& rows, Array& pointers) override { kernels_.pointTo(rows, pointers); }
  void flatten(const Array& pointers, Array& rows) override {
    kernels_.flatten(pointers.sorted(), rows);
  }

  void sort(Array& pointers, Buffer& spare) override;
  void unique(const Array& pointers, Array& kept) override {
    kept.size = kernels_.unique(pointers.sorted(), kept);
  }
  void difference(const Array& fresh, const Array& full, Array& kept) override {
    kept.size = kernels_.difference(fresh, full.sorted(), kept);
  }
  void merge(const Array& first, const Array& second, Array& merged) override {
    kernels_.merge(first.sorted(), second, merged);
  }
  void makeFull(Array& /*pointers*/, bool /*isProbed*/) override {}
  void insertKeys(const Array& pointers, const HashTable& table) override {
    table.insertEachRow(gpu_, pointers.sorted());
  }

  std::uint64_t countMatches(const JoinCall& join, Array& counts) override;
  void writeMatches(const JoinCall& join, const Array& counts, const Rows& offsets,
                    Array& rows) override;

  Cycles store(std::span<const Buffer> rows) override;
  void deliver(const Array& full, std::span<const Buffer> rows, unsigned relation,
               Answer& answer) override;

 private:
  Gpu& gpu_;
  const PointerKernels kernels_;
};

}  // namespace joinsim::gpulog
