#pragma once

#include <memory>
#include <optional>

#include "modules/gpulog/kernels/join.h"
#include "platform/engines/gpulog/native/inner_rows.h"

namespace joinsim::gpulog {

using Inners = std::vector<std::shared_ptr<const InnerRows>>;

/// Does on the host what the lanes of a join kernel do, and gives the same results in their order.
class HostJoin {
 public:
  /// `inners` has one for each probe.
  HostJoin(Join plan, const Inners& inners, Alu& alu);

  /// Joins one outer row. Returns the steps that its lane takes: one for each probe and each match.
  std::uint64_t join(const Value* outerRow);

  /// The results of all rows since the last clear().
  std::span<const Value> results() const { return std::span(results_).first(used_); }
  void clear() { used_ = 0; }

 private:
  /// The last lookup of one probe. Outer rows come in order, so most reuse the previous row's key.
  struct Lookup {
    const InnerRows& inner;
    std::vector<Value> key;
    std::span<const Value> matches = {};
    std::size_t count = 0;
    bool isValid = false;
  };

  bool bind(const Binding& binding, const Value* row);
  std::span<const Value> matchesOf(std::size_t depth);
  void loop(std::size_t depth);
  /// Makes room for so many more values of results.
  Value* extend(std::size_t values);
  void emit();
  void emitEach(std::span<const Value> matches, std::size_t stride);

  Join plan_;  ///< its probes' columns are renumbered to those of an InnerRows entry
  Alu& alu_;
  std::vector<Lookup> lookups_;
  /// Per column of a result, the column of the last probe's match that gives it, if one does.
  std::vector<std::optional<unsigned>> outputFromMatch_;
  std::vector<Value> variables_;
  std::vector<Value> results_;
  std::size_t used_ = 0;
  std::uint64_t steps_ = 0;
};

}  // namespace joinsim::gpulog
