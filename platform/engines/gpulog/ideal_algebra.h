#pragma once

#include <deque>

#include "platform/engines/gpulog/algebra.h"
#include "platform/engines/gpulog/hardware.h"

namespace joinsim::gpulog {

/// The Algebra of ideal kernels. It has the paper's algorithms without the costs of the authors'
/// program: 32-bit columns, a radix sort, a binary search for the set difference, and scratch space
/// from a pool.
class IdealAlgebra final : public Algebra {
 public:
  IdealAlgebra(Gpu& gpu, const Hardware& hardware, const Context& context);

  void load(unsigned relation) override;
  std::uint64_t derive(const Task& task) override;
  std::uint64_t update(unsigned relation) override;
  void finish(unsigned relation) override;

  std::uint64_t sizeOf(unsigned relation) const override {
    return relations_[relation].full().size;
  }
  Cycles storedAt() const override { return storedAt_; }

 private:
  /// A relation's NEW.
  struct Results {
    std::vector<Buffer> parts;
    bool mayRepeat = false;
  };

  void askForIndexes();
  Buffer run(const Task& task);
  Buffer deduplicate(const Rows& rows);
  void insert(Hisa& relation, Buffer sorted);
  void deliver(unsigned relation, const Rows& rows);

  Gpu& gpu_;
  const RowOrder inputs_;
  const Context context_;
  const Program& program_ = context_.program;
  std::deque<Hisa> relations_;
  std::vector<Results> fresh_;  ///< per relation
  Cycles storedAt_;
};

}  // namespace joinsim::gpulog
