#pragma once

#include <map>

#include "modules/gpulog/kernels/pointers.h"
#include "platform/engines/gpulog/library/kernel_library.h"
#include "platform/engines/gpulog/sampled/kernel_sampler.h"
#include "platform/engines/gpulog/sampled/shadow.h"

namespace joinsim::gpulog {

/// The kernels in sampled timing. The host computes each kernel's output into the output's Shadow,
/// and the KernelSampler charges the time. The run's own buffers take device memory, but hold
/// nothing.
class SampledLibrary final : public KernelLibrary {
 public:
  SampledLibrary(Gpu& gpu, KernelSampler& sampler, const PointerKernels::Config& instructions,
                 const HashTable::Config& tables)
      : gpu_(gpu), sampler_(sampler), kernels_(gpu, instructions), tables_(tables) {}

  Buffer allocate(const Rows& shape, Allocator::Source source) override {
    return gpu_.allocator().reserve(shape, source);
  }
  void upload(Tuples facts, Array& rows) override;

  void clear(const Rows& array) override;
  void copy(const Array& from, Array& to) override;
  void scan(const Rows& values) override;
  void pointTo(const Array& rows, Array& pointers) override;
  void flatten(const Array& pointers, Array& rows) override;

  void sort(Array& pointers, Buffer& spare) override;
  void unique(const Array& pointers, Array& kept) override;
  void difference(const Array& fresh, const Array& full, Array& kept) override;
  void merge(const Array& first, const Array& second, Array& merged) override;
  void makeFull(Array& pointers, bool isProbed) override;
  void insertKeys(const Array& pointers, const HashTable& table) override;

  std::uint64_t countMatches(const JoinCall& join, Array& counts) override;
  void writeMatches(const JoinCall& join, const Array& counts, const Rows& offsets,
                    Array& rows) override;

  Cycles store(std::span<const Buffer> rows) override;
  void deliver(const Array& full, std::span<const Buffer> rows, unsigned relation,
               Answer& answer) override;

 private:
  using Site = KernelSampler::Site;
  using Measure = KernelSampler::Measure;

  /// Charges for a kernel whose time depends on its size alone. `kernel` is given two arrays of
  /// values.
  void chargeStream(std::string_view name, std::uint64_t values,
                    const std::function<void(const Rows&, const Rows&)>& kernel);
  /// Charges for a kernel that follows pointers. `kernel` is given a window of them, and as much
  /// room for its output.
  void chargePointers(const Site& site, const Array& pointers,
                      const std::function<Window()>& window,
                      const std::function<void(const SortedIndex&, const Rows&)>& kernel);
  /// As chargePointers(), for a kernel that merges two arrays.
  void chargeMerge(const Site& site, const Array& first, const Array& second,
                   const std::function<void(const SortedIndex&, const Rows&, const Rows&)>& kernel);
  void chargeSortPass(const Array& pointers, unsigned pass, unsigned passes);

  std::uint64_t windowSize() const { return sampler_.limitFor(kPointerTile); }
  Window windowOf(const RowStream& rows, const ColumnList& order, std::uint64_t runLength);
  template <class Origins>
  unsigned originIn(Origins& origins, const typename Origins::key_type& key) {
    unsigned& origin = origins[key];
    return origin != 0 ? origin : origin = ++origins_;
  }
  static Inners innersOf(const JoinCall& join);
  static Site siteOf(std::string_view kernel, const Shadow& counts);

  Gpu& gpu_;
  KernelSampler& sampler_;
  const PointerKernels kernels_;
  const HashTable::Config tables_;
  Alu alu_{"host_alu", {}};
  unsigned origins_ = 0;
  std::map<const Join*, unsigned> originsOfJoins_;
  std::map<std::pair<unsigned, ColumnList>, unsigned> originsOfOrders_;
};

}  // namespace joinsim::gpulog
