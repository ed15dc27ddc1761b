#pragma once

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "platform/engines/common/outcome.h"
#include "platform/engines/common/planned_workload.h"
#include "platform/engines/leapfrog/system.h"

namespace joinsim::leapfrog {

/// A workload as the accelerator takes it.
struct LoadableWorkload {
  const PlannedWorkload* source = nullptr;
  ProgramImage image;
};

/// Queues jobs, and makes a Host run them one after another in the order of their arrival. It also
/// records the jobs that a testbench starts through the registers.
///
/// Timing: a job starts in the first cycle in which it has arrived, the previous job has finished,
/// and the accelerator is neither busy nor in reset.
class JobQueue : public sc_core::sc_module, JobObserver {
 public:
  /// `changed` is notified when a job has ended.
  JobQueue(const sc_core::sc_module_name& name, Clock& clock, System& system,
           GlobalMemory::Capacity capacity, sc_core::sc_event& changed);

  /// Queues a job that arrives in cycle `at`. `workload` must outlive the queue.
  void submit(const LoadableWorkload& workload, Cycles at);
  /// Holds the reset line high for so many cycles from now.
  void reset(Cycles cycles);

  /// Marks an error of the latest job as expected, so that it does not fail the run.
  void excuseLatestError();

  /// Whether the status register says busy.
  bool isBusy() const;
  bool hasWorkLeft() const { return isHostBusy_ || !waiting_.empty() || isBusy(); }
  std::uint64_t doneJobs() const { return doneJobs_; }
  /// The jobs that have started.
  std::vector<JobReport> jobs() const;
  const std::vector<IterationReport>& iterations() const { return iterations_; }

  /// Adds to `outcome` the jobs that arrived before the run ended, and the relations of the latest
  /// job that is done. The first error that is not excused sets the run's status.
  void report(Outcome& outcome) const;

 private:
  struct Failure {
    std::size_t job = 0;
    Status status = Status::error;
    std::string diagnosis;
  };
  /// A job that the host has started, but that the accelerator has not yet begun.
  struct StartingJob {
    std::size_t job = 0;
    const ProgramImage* image = nullptr;
  };

  SC_HAS_PROCESS(JobQueue);
  void serve();
  bool mayStart();
  void run(const LoadableWorkload& workload, Cycles submitted);
  void endInHardware(JobReport::Status status);
  void readCounts(JobReport& job) const;
  std::optional<double> offeredLoad() const;
  void driveReset();

  void onJobStart() override;
  void onFirstTask() override {}
  void onJobEnd() override;

  Clock& clock_;
  System& system_;
  const GlobalMemory::Capacity capacity_;
  sc_core::sc_event& changed_;

  std::multimap<Cycles, const LoadableWorkload*> waiting_;
  std::deque<JobReport> jobs_;
  std::optional<StartingJob> starting_;
  std::optional<std::size_t> inHardware_;  ///< the job that the registers show as busy
  bool isHostBusy_ = false;
  std::uint64_t doneJobs_ = 0;
  std::optional<Cycles> busySince_;
  Cycles busyTime_;
  std::vector<IterationReport> iterations_;
  std::vector<Failure> failures_;
  Cycles resetUntil_;
  sc_core::sc_event resetChanged_;
  sc_core::sc_event mayGoOn_;
};

}  // namespace joinsim::leapfrog
