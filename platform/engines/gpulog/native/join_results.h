#pragma once

#include "platform/engines/gpulog/native/host_join.h"
#include "platform/engines/gpulog/native/packed_rows.h"

namespace joinsim::gpulog {

/// The results of a join kernel, which the host computes again whenever they are read. It also
/// knows the work of each block of outer rows.
class JoinResults final : public RowStream {
 public:
  static constexpr std::uint64_t kBlockRows = 1024;

  /// Runs the join once, and gives all its results to `sink`. Without `outer`, there is one row of
  /// no columns. `plan` and `alu` must outlive this object.
  JoinResults(const Join& plan, std::shared_ptr<const RowStream> outer, Inners inners, Alu& alu,
              const Sink& sink);

  std::size_t width() const override { return plan_.output.size(); }
  std::uint64_t size() const override { return resultsBefore_.back(); }
  void read(std::uint64_t first, std::uint64_t count, const Sink& sink) const override;

  const Join& plan() const { return plan_; }
  const Inners& inners() const { return inners_; }

  std::size_t blocks() const { return work_.size(); }
  std::vector<Value> outerRowsOf(std::size_t block) const;
  std::uint64_t outerRowCountOf(std::size_t block) const;
  void readBlock(std::size_t block, const Sink& sink) const { readBlocks(block, block + 1, sink); }
  /// A measure of the time that a block's warps take, in warp steps.
  double workOf(std::size_t block) const { return work_[block]; }
  double work() const { return allWork_; }
  /// The block with the lane that takes most steps.
  std::size_t longestBlock() const { return longestBlock_; }
  std::uint64_t longestLane() const { return longestLane_; }

 private:
  std::uint64_t outerRows() const { return outer_ ? outer_->size() : 1; }
  /// Calls `visit` with each outer row of some blocks and its number.
  template <class Visit>
  void forEachOuterRow(std::size_t firstBlock, std::size_t endBlock, Visit visit) const;
  void readBlocks(std::size_t first, std::size_t end, const Sink& sink) const;

  const Join& plan_;
  const std::shared_ptr<const RowStream> outer_;
  const Inners inners_;
  Alu& alu_;
  std::vector<std::uint64_t> resultsBefore_{0};  ///< the results before each block, and the total
  std::vector<double> work_;
  double allWork_ = 0;
  std::size_t longestBlock_ = 0;
  std::uint64_t longestLane_ = 0;
};

}  // namespace joinsim::gpulog
