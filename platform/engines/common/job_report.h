#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "platform/workload/answer.h"
#include "tlm_sockets/clock/cycles.h"

namespace joinsim {

/// The record of one job, in a run that gives the accelerator several.
struct JobReport {
  enum class Status : std::uint8_t { queued, running, done, aborted, reset, error };

  Cycles submitted;
  std::optional<Cycles> started = {};
  std::optional<Cycles> finished = {};  ///< for a done job, when its last result was delivered
  Status status = Status::queued;
  std::uint64_t results = 0;
  Cycles cycles = {};  ///< from its first task, as in a run of this job alone

  // For the check. Both are null in a library run.
  const Program* program = nullptr;
  std::shared_ptr<const Answer> answer = {};
};

/// The jobs' latencies from submission to finish, in cycles. Percentiles are by nearest rank.
struct Latency {
  std::size_t jobs = 0;
  double mean = 0;
  Cycles p50;
  Cycles p90;
  Cycles p99;
  Cycles max;
};

/// The latencies of the jobs that are done. Empty if none is.
std::optional<Latency> latencyOf(std::span<const JobReport> jobs);

}  // namespace joinsim
