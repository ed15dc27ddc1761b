#pragma once

#include <cstdint>
#include <optional>

#include "modules/leapfrog/interface/memory_gate.h"
#include "modules/leapfrog/interface/result_ring.h"
#include "modules/leapfrog/types/widths.h"

namespace joinsim::leapfrog {

/// The register values with which software starts a run.
struct Job {
  std::uint64_t descriptor = 0;
  std::uint64_t memoryBytes = 0;
  std::uint64_t ringBase = 0;
  std::uint64_t ringBytes = 0;
};

/// Is told when each Job starts, submits its first task and ends. The calls take no simulated time.
class JobObserver {
 public:
  virtual void onJobStart() = 0;
  /// Not called for a job that fails before its first task.
  virtual void onFirstTask() = 0;
  virtual void onJobEnd() = 0;

 protected:
  ~JobObserver() = default;
};

/// Carries out one run: reads and checks the program's descriptor, runs the Evaluator, and writes
/// the directory, which tells software each relation's size and place.
///
/// Ports: `memory()`.
/// Timing: that of its reads and writes, and of the Evaluator between them.
class Sequencer : public Block {
 public:
  /// What the hardware can run.
  struct Limits {
    Widths widths;
    PageSize pageSize;
    std::uint64_t nodes = 0;
  };

  Sequencer(const sc_core::sc_module_name& name, Clock& clock, const Limits& limits,
            Evaluator& evaluator, ResultRing& ring, MemoryGate& gate, Fault& fault);

  InitiatorSocket& memory() { return memory_.socket; }

  /// For an SC_THREAD. Returns when the system is idle again, with or without a Fault.
  void run(const Job& job);
  void observe(JobObserver& observer) { observer_ = &observer; }

  // These describe the latest run.
  const CompiledProgram& program() const { return program_; }
  /// The descriptor's checksum, which tells one image from another.
  std::uint32_t checksum() const { return checksum_; }
  std::optional<Cycles> firstTaskAt() const { return firstTaskAt_; }
  std::optional<Cycles> evaluatedAt() const { return evaluatedAt_; }
  std::uint64_t recursiveIterations() const;
  const sc_core::sc_event& evaluationStarted() const { return evaluationStarted_; }
  PageSize pageSize() const { return limits_.pageSize; }

 private:
  joinsim_descriptor loadProgram(const Job& job);
  std::uint64_t capacityFor(const Job& job, const joinsim_descriptor& header) const;
  std::size_t longestRecord() const;
  void writeDirectory(const Job& job, const joinsim_descriptor& header);
  template <class T>
  void transfer(tlm::tlm_command command, std::uint64_t address, std::span<T> data);

  Clock& clock_;
  const Limits limits_;
  Evaluator& evaluator_;
  ResultRing& ring_;
  MemoryGate& gate_;
  Fault& fault_;
  InitiatorPort memory_;

  JobObserver* observer_ = nullptr;
  CompiledProgram program_;
  std::uint32_t checksum_ = 0;
  std::optional<Cycles> firstTaskAt_;
  std::optional<Cycles> evaluatedAt_;
  sc_core::sc_event evaluationStarted_;
};

}  // namespace joinsim::leapfrog
