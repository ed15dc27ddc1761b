#pragma once

#include <span>

#include "modules/leapfrog/evaluator/sorted_run.h"

namespace joinsim::leapfrog {

/// Reads UnsortedFacts from their first row to their last.
class FactReader : public TupleReader {
 public:
  FactReader(Stage& stage, const UnsortedFacts& facts, std::size_t arity)
      : TupleReader(arity, facts.tuples),
        bursts_(stage),
        burstNodes_(stage.burstNodes()),
        next_(facts.extent.first),
        end_(facts.extent.first.index() + facts.extent.nodes) {}

  bool advance() {
    return advanceThrough([this] { return takeBurst(); });
  }

 private:
  std::span<const Key> takeBurst() {
    const NodeAddress first(next_.index() / burstNodes_ * burstNodes_);
    const auto keys = bursts_.take(first).subspan(std::size_t{2} * (next_ - first));
    next_ = first + burstNodes_;
    if (std::uint64_t{first.index()} + burstNodes_ < end_) bursts_.readAhead(next_);
    return keys;
  }

  BurstReader bursts_;
  const unsigned burstNodes_;
  NodeAddress next_;
  const std::uint64_t end_;
};

}  // namespace joinsim::leapfrog
