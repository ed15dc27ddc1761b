#include "platform/engines/leapfrog/job_queue.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include <fmt/format.h>

#include "platform/engines/common/reported_sizes.h"
#include "platform/engines/leapfrog/readings.h"

namespace joinsim::leapfrog {

JobQueue::JobQueue(const sc_core::sc_module_name& name, Clock& clock, System& system,
                   GlobalMemory::Capacity capacity, sc_core::sc_event& changed)
    : sc_module(name), clock_(clock), system_(system), capacity_(capacity), changed_(changed) {
  system.accelerator.observe(*this);
  SC_THREAD(serve);
  set_stack_size(1 << 20);
  SC_METHOD(driveReset);
  sensitive << resetChanged_;
}

void JobQueue::submit(const LoadableWorkload& workload, Cycles at) {
  waiting_.emplace(at, &workload);
  mayGoOn_.notify();
}

void JobQueue::reset(Cycles cycles) {
  if (inHardware_) endInHardware(JobReport::Status::reset);
  resetUntil_ = std::max(resetUntil_, clock_.kernelCycle() + cycles);
  resetChanged_.notify();
}

bool JobQueue::isBusy() const {
  return system_.host.read(JOINSIM_REG_STATUS) == JOINSIM_STATUS_BUSY;
}

void JobQueue::excuseLatestError() {
  if (!failures_.empty() && failures_.back().job + 1 == jobs_.size()) failures_.pop_back();
}

void JobQueue::driveReset() {
  const bool isHigh = clock_.kernelCycle() < resetUntil_;
  system_.reset.write(isHigh);
  if (isHigh) resetChanged_.notify(clock_.delayTo(resetUntil_));
  mayGoOn_.notify(sc_core::SC_ZERO_TIME);
  changed_.notify();
}

void JobQueue::serve() {
  while (true) {
    while (!mayStart()) {
      wait(mayGoOn_);
      wait(sc_core::SC_ZERO_TIME);  // so that it does not matter who was woken first
    }
    const auto next = waiting_.extract(waiting_.begin());
    run(*next.mapped(), next.key());
    changed_.notify();
  }
}

bool JobQueue::mayStart() {
  if (waiting_.empty() || system_.reset.read() || clock_.kernelCycle() < resetUntil_) return false;
  if (const Cycles arrival = waiting_.begin()->first; clock_.kernelCycle() < arrival) {
    mayGoOn_.notify(clock_.delayTo(arrival));
    return false;
  }
  return !isBusy();
}

void JobQueue::run(const LoadableWorkload& workload, Cycles submitted) {
  const auto answer = std::make_shared<Answer>(workload.source->program);
  JobReport& job = jobs_.emplace_back(JobReport{.submitted = submitted,
                                                .started = clock_.kernelCycle(),
                                                .status = JobReport::Status::running,
                                                .program = &workload.source->program,
                                                .answer = answer});
  starting_ = {jobs_.size() - 1, &workload.image};
  isHostBusy_ = true;
  const bool isDone = system_.host.runJob(workload.image, *answer);
  isHostBusy_ = false;
  job.finished = clock_.kernelCycle();
  if (isDone) {
    job.status = JobReport::Status::done;
    ++doneJobs_;
  } else if (job.status == JobReport::Status::running) {
    job.status = system_.reset.read() ? JobReport::Status::reset : JobReport::Status::aborted;
  }
  starting_.reset();
}

void JobQueue::readCounts(JobReport& job) const {
  job.results = system_.host.read(JOINSIM_REG_RESULTS);
  job.cycles = Cycles(system_.host.read(JOINSIM_REG_CYCLES));
}

void JobQueue::onJobStart() {
  busySince_ = clock_.now();
  if (const auto starting = std::exchange(starting_, std::nullopt)) {
    inHardware_ = starting->job;
    // The image is loaded only now, since until now a job that a reset cut off may have been using
    // the memory.
    system_.host.load(*starting->image, system_.host.imageBase());
  } else {
    inHardware_ = jobs_.size();
    jobs_.push_back(
        {.submitted = clock_.now(), .started = clock_.now(), .status = JobReport::Status::running});
  }
}

void JobQueue::onJobEnd() {
  busyTime_ += clock_.now() - std::exchange(busySince_, std::nullopt).value_or(clock_.now());
  const Accelerator& accelerator = system_.accelerator;
  if (accelerator.sequencer().firstTaskAt()) {
    std::ranges::move(iterationsOf(accelerator), std::back_inserter(iterations_));
  }
  if (inHardware_) endInHardware(jobStatusAfter(accelerator.fault()));
  mayGoOn_.notify(sc_core::SC_ZERO_TIME);
  changed_.notify();
}

void JobQueue::endInHardware(JobReport::Status status) {
  const std::size_t index = std::exchange(inHardware_, std::nullopt).value_or(0);
  JobReport& job = jobs_[index];
  readCounts(job);
  const bool hasResultsToDeliver = job.answer && status == JobReport::Status::done;
  if (hasResultsToDeliver) return;
  job.status = status;
  job.finished = std::max(clock_.now(), clock_.kernelCycle());
  if (status == JobReport::Status::done) ++doneJobs_;
  if (status != JobReport::Status::error) return;
  const Fault& fault = system_.accelerator.fault();
  const bool isFull = fault.cause() == JOINSIM_ERROR_MEMORY_FULL;
  failures_.push_back(
      {index, isFull ? Status::memoryFull : Status::error, describeFault(fault, capacity_)});
}

std::vector<JobReport> JobQueue::jobs() const {
  return {jobs_.begin(), jobs_.end()};
}

// The ratio of the arrival rate to the service rate. Empty if the jobs are few or all arrive at
// once.
std::optional<double> JobQueue::offeredLoad() const {
  constexpr std::size_t kFewestJobs = 10;
  if (jobs_.size() < kFewestJobs) return std::nullopt;
  const auto [first, last] = std::ranges::minmax(jobs_, {}, &JobReport::submitted);
  if (first.submitted == last.submitted) return std::nullopt;
  Cycles service;
  for (const JobReport& job : jobs_) {
    if (job.started && job.finished) service += *job.finished - *job.started;
  }
  const auto jobs = static_cast<double>(jobs_.size());
  return static_cast<double>(service.count()) / jobs * (jobs - 1) /
         static_cast<double>((last.submitted - first.submitted).count());
}

void JobQueue::report(Outcome& outcome) const {
  const Cycles busy =
      busyTime_ + (outcome.cycles - std::min(busySince_.value_or(outcome.cycles), outcome.cycles));
  outcome.assessment.occupancy = static_cast<double>(busy.count()) /
                                 static_cast<double>(std::max(outcome.cycles, 1_cy).count());
  outcome.jobs = jobs();
  if (inHardware_) readCounts(outcome.jobs[*inHardware_]);
  for (const auto& [arrival, workload] : waiting_) {
    if (arrival <= outcome.cycles) outcome.jobs.push_back({arrival});
  }
  if (const auto load = offeredLoad(); load && *load >= 1) {
    outcome.caveats.push_back(fmt::format(
        "Jobs arrive {:.2f} times as fast as they are served, so more jobs would wait longer.",
        *load));
  }
  const auto latest = std::find_if(jobs_.rbegin(), jobs_.rend(), [](const JobReport& job) {
    return job.answer && job.status == JobReport::Status::done;
  });
  if (latest != jobs_.rend()) {
    outcome.relations = reportedSizes(
        *latest->program, [&](unsigned relation) { return latest->answer->of(relation).count; });
  }
  if (!failures_.empty() && outcome.status == Status::ok) {
    const auto& [job, status, diagnosis] = failures_.front();
    outcome.status = status;
    outcome.diagnosis = {fmt::format("job {}: {}", job + 1, diagnosis)};
  }
}

}  // namespace joinsim::leapfrog
