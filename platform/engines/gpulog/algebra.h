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

/// One plan of a rule.
struct Task {
  const Rule& rule;
  bool readsDelta;
  CompiledRule compiled;
};

/// The relations in device memory, and the operations of the semi-naive loop on them. Each
/// operation waits for its kernels, so it is for an SC_THREAD.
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
  /// What FULL lacks of NEW becomes DELTA, and is merged into FULL. Returns the size of DELTA.
  virtual std::uint64_t update(unsigned relation) = 0;
  /// Ends the relation's stratum, and gives its tuples to the answer.
  virtual void finish(unsigned relation) = 0;

  virtual std::uint64_t sizeOf(unsigned relation) const = 0;
  /// When the last result is in device memory, and no longer only in the L2.
  virtual Cycles storedAt() const = 0;
};

}  // namespace joinsim::gpulog
