#include "platform/library/job_monitor.h"

#include <algorithm>

#include <fmt/format.h>

#include "platform/engines/leapfrog/readings.h"

namespace joinsim {
namespace {

Status statusAfter(const leapfrog::Fault& fault) {
  switch (fault.cause()) {
    case JOINSIM_ERROR_NONE:
      return Status::ok;
    case JOINSIM_ERROR_MEMORY_FULL:
      return Status::memoryFull;
    case JOINSIM_ERROR_ABORTED:
      return Status::interrupted;
    case JOINSIM_ERROR_CYCLE_LIMIT:
      return Status::limit;
    default:
      return Status::error;
  }
}

}  // namespace

JobMonitor::JobMonitor(leapfrog::Accelerator& accelerator, Clock& clock,
                       leapfrog::GlobalMemory::Capacity capacity)
    : accelerator_(accelerator), clock_(clock), capacity_(capacity) {}

void JobMonitor::onJobStart() {
  running_.emplace();
  latestStart_ = clock_.now();
  earlierResults_ = results();
}

void JobMonitor::onFirstTask() {
  if (!startedAt_) startedAt_ = accelerator_.sequencer().firstTaskAt();
  sampleAfter(endedCycles_);
}

void JobMonitor::sampleAfter(Cycles elapsed) {
  const Cycles due = samples_.dueAfter(elapsed);
  const Cycles firstTaskAt = accelerator_.sequencer().firstTaskAt().value_or(clock_.now());
  clock_.watch(firstTaskAt + (due - endedCycles_), [this, due] {
    if (accelerator_.sequencer().evaluatedAt()) return;
    samples_.take(due, *this);
    sampleAfter(due);
  });
}

void JobMonitor::onJobEnd() {
  clock_.watch(Cycles::never(), {});
  endedCycles_ += ended_.emplace_back(latestJob()).report.cycles;
  running_.reset();
}

JobRecord JobMonitor::latestJob() const {
  const leapfrog::Sequencer& sequencer = accelerator_.sequencer();
  const leapfrog::Fault& fault = accelerator_.fault();
  JobRecord job;
  job.status = statusAfter(fault);
  if (fault.isRaised()) job.diagnosis = leapfrog::describeFault(fault, capacity_);
  job.hostSeconds = running_ ? running_->seconds() : 0;
  const Cycles now = std::max(clock_.now(), clock_.kernelCycle());  // either may be ahead
  job.report = {.submitted = latestStart_,
                .started = latestStart_,
                .finished = now,
                .status = leapfrog::jobStatusAfter(fault),
                .results = results() - earlierResults_};
  job.firstTaskAt = sequencer.firstTaskAt();
  if (!job.firstTaskAt) return job;

  const Cycles evaluatedAt = sequencer.evaluatedAt().value_or(now);
  job.report.cycles = evaluatedAt - *job.firstTaskAt;
  job.deliveryCycles = now - evaluatedAt;
  job.checksum = sequencer.checksum();
  job.iterations = leapfrog::iterationsOf(accelerator_);
  return job;
}

std::vector<JobRecord> JobMonitor::jobs() const {
  std::vector<JobRecord> jobs = ended_;
  if (!running_) return jobs;
  JobRecord& running = jobs.emplace_back(latestJob());
  running.report.finished.reset();
  running.report.status = JobReport::Status::running;
  if (running.status == Status::ok) {
    running.status = Status::interrupted;
    running.diagnosis = fmt::format("still running in cycle {}", running.report.cycles.count());
  }
  return jobs;
}

Outcome JobMonitor::outcome() const {
  Outcome outcome;
  for (const JobRecord& job : jobs()) {
    outcome.jobs.push_back(job.report);
    if (job.status != Status::ok) {
      outcome.status = job.status;
      outcome.diagnosis.push_back(fmt::format("job {}: {}", outcome.jobs.size(), job.diagnosis));
    }
    if (job.firstTaskAt && startedAt_) {
      outcome.cyclesBetweenJobs = *job.firstTaskAt - *startedAt_ - outcome.cycles;
    }
    outcome.cycles += job.report.cycles;
    outcome.simulationSeconds += job.hostSeconds;
  }
  if (outcome.jobs.empty()) {
    outcome.status = Status::interrupted;
    outcome.diagnosis = {"no job has started"};
  }
  outcome.activity = samples_.all();
  return outcome;
}

Cycles JobMonitor::deliveryTime() const {
  Cycles time;
  for (const JobRecord& job : jobs()) time += job.deliveryCycles;
  return time;
}

std::vector<TimeSpent> JobMonitor::breakdown(Cycles elapsed) const {
  return leapfrog::breakdownOf(accelerator_, elapsed);
}

std::vector<IterationReport> JobMonitor::iterations() const {
  std::vector<IterationReport> all;
  for (const JobRecord& job : jobs()) {
    all.insert(all.end(), job.iterations.begin(), job.iterations.end());
  }
  return all;
}

std::uint64_t JobMonitor::tuplesSoFar(unsigned relation) const {
  return accelerator_.evaluator().tuplesOf(relation);
}

}  // namespace joinsim
