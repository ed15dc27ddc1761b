#pragma once

#include <deque>

#include "platform/engines/gpulog/library/kernel_library.h"
#include "platform/engines/gpulog/native/join_results.h"
#include "platform/engines/gpulog/sampled/kernel_sampler.h"

namespace joinsim::gpulog {

/// A buffer of 64-bit values for a sample, which costs the run neither time nor memory.
Array place(Gpu& gpu, std::uint64_t rows, std::size_t width = 1);

/// Some rows in device memory, and a pointer to each.
struct PlacedRows {
  /// The pointers follow the rows, unless `numbers` gives the row of each.
  PlacedRows(Gpu& gpu, std::span<const Value> values, const ColumnList& order,
             std::span<const Value> numbers = {});

  Array rows;
  Array pointers;
};

/// A sample of a join, placed in device memory: all of its inner rows, and a few waves of its outer
/// rows. The outer rows are spread evenly over their relation, and always include the row that
/// takes most steps.
class JoinSample {
 public:
  JoinSample(Gpu& gpu, KernelSampler& sampler, const JoinResults& join,
             const ColumnList& outerOrder, const HashTable::Config& tables);

  void measureCounting(const KernelSampler::Measure& measure);
  /// Also checks the rows that the kernel writes against the host's.
  void measureWriting(const KernelSampler::Measure& measure);

 private:
  void chooseBlocks();
  void placeInner(const InnerRows& inner, const HashTable::Config& config, Probe& probe);
  KernelSampler::Trial trialOf(std::function<void()> run) const;
  void check(const Rows& written) const;

  Gpu& gpu_;
  KernelSampler& sampler_;
  const JoinResults& join_;
  Join plan_;
  std::vector<std::size_t> blocks_;
  std::vector<double> workBefore_{0};  ///< the work before each of blocks_, and the total
  std::deque<PlacedRows> inners_;
  std::deque<HashTable> tables_;
  std::optional<PlacedRows> outer_;
  Array counts_;
};

}  // namespace joinsim::gpulog
