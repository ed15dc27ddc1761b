#pragma once

#include <optional>
#include <string>
#include <vector>

#include "modules/leapfrog/accelerator.h"
#include "platform/engines/common/activity_samples.h"
#include "platform/support/stopwatch.h"

namespace joinsim {

/// What one job of an accelerator did, or has done so far.
struct JobRecord {
  Status status = Status::ok;
  std::string diagnosis;  ///< why the status is not ok
  double hostSeconds = 0;
  JobReport report;

  // The rest is empty for a job that has not reached its first task.
  std::optional<Cycles> firstTaskAt;
  Cycles deliveryCycles;
  std::uint32_t checksum = 0;  ///< of the image that the job ran
  std::vector<IterationReport> iterations;
};

/// Measures all jobs of an Accelerator that a user's software drives. Its cycle counts leave out
/// the pauses between jobs.
///
/// It has no process, so it neither changes the order of events nor keeps the simulation alive.
class JobMonitor final : public Monitor, leapfrog::JobObserver {
 public:
  /// Global memory holds `capacity` nodes.
  JobMonitor(leapfrog::Accelerator& accelerator, Clock& clock,
             leapfrog::GlobalMemory::Capacity capacity);

  /// Call it before the first job.
  void start() { accelerator_.observe(*this); }

  /// All jobs so far. The last one may still be running.
  std::vector<JobRecord> jobs() const;
  /// An Outcome with the status, the cycles and the activity. read() fills in the rest.
  Outcome outcome() const;

  const Block& hardware() const override { return accelerator_; }
  std::optional<Cycles> startedAt() const override { return startedAt_; }
  Cycles deliveryTime() const override;
  std::uint64_t results() const override { return accelerator_.evaluator().resultCount(); }
  std::vector<TimeSpent> breakdown(Cycles elapsed) const override;
  std::vector<IterationReport> iterations() const override;
  /// A relation's size in the latest job, which must have reached its first task.
  std::uint64_t tuplesSoFar(unsigned relation) const override;

 private:
  void onJobStart() override;
  void onFirstTask() override;
  void onJobEnd() override;
  JobRecord latestJob() const;
  void sampleAfter(Cycles elapsed);

  leapfrog::Accelerator& accelerator_;
  Clock& clock_;
  const leapfrog::GlobalMemory::Capacity capacity_;
  std::optional<Cycles> startedAt_;
  std::optional<Stopwatch> running_;
  Cycles latestStart_;
  std::uint64_t earlierResults_ = 0;
  std::vector<JobRecord> ended_;
  Cycles endedCycles_;
  ActivitySamples samples_;
};

}  // namespace joinsim
