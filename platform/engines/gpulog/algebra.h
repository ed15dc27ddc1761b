#pragma once

#include <array>
#include <functional>
#include <string_view>

#include "platform/engines/gpulog/rule_compiler.h"
#include "platform/workload/answer.h"

namespace joinsim::gpulog {

/// What the host is doing. These are the causes of the breakdown.
enum class Step : std::uint8_t {
  join,
  deduplication,
  populateDelta,
  index,
  merge,
  sort,
  mergeBuffers,
  indexInputs,
};
inline constexpr std::array<std::string_view, 8> kStepNames{
    "join",  "deduplication", "populate_delta", "index",
    "merge", "sort",          "merge_buffers",  "index_inputs"};

/// One way to evaluate a rule: its kernels, and whether they start from a DELTA.
struct Task {
  const Rule& rule;
  bool readsDelta;
  CompiledRule compiled;
};

/// Holds the relations in device memory, and does the steps of semi-naive evaluation on them. A
/// relation's FULL is all its tuples so far, its NEW is what this iteration's joins gave, and its
/// DELTA is what the last update added to FULL.
///
/// Each operation waits for its kernels, so it must be called from an SC_THREAD.
class Algebra {
 public:
  struct Context {
    const Program& program;
    const std::vector<std::vector<Task>>& tasks;  ///< per stratum
    Answer& answer;
    std::function<void(Step)> begin;
  };

  virtual ~Algebra() = default;

  /// Indexes the facts of a relation, which are also its first DELTA.
  virtual void load(unsigned relation) = 0;
  /// Adds the results of a task to the NEW of its head. Returns their number, with any repeats.
  virtual std::uint64_t derive(const Task& task) = 0;
  /// Makes the tuples of NEW that FULL lacks the DELTA, and merges them into FULL. Returns the size
  /// of DELTA.
  virtual std::uint64_t update(unsigned relation) = 0;
  /// Ends the relation's stratum, and gives its tuples to the answer.
  virtual void finish(unsigned relation) = 0;

  virtual std::uint64_t sizeOf(unsigned relation) const = 0;
  /// When the last result is in device memory, and no longer only in the L2.
  virtual Cycles storedAt() const = 0;
};

}  // namespace joinsim::gpulog
