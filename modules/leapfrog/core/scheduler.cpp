#include "modules/leapfrog/core/scheduler.h"

#include <algorithm>

namespace joinsim::leapfrog {

void Scheduler::Config::declare(Parameters& parameters) {
  parameters.add("scheduler.dispatch_cycles", dispatch, kAtLeastOneCycle,
                 "Cycles that a unit's scheduler takes to give a task to a PE. It dispatches one "
                 "task at a time");
}

Scheduler::Scheduler(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                     PePool pes)
    : Block(name),
      dispatch_(clock, Phase::grant, [this] { dispatch(); }),
      clock_(clock),
      config_(config),
      pes_(pes),
      freePes_(static_cast<unsigned>(pes.size()), dispatch_) {}

void Scheduler::end_of_elaboration() {
  for (unsigned pe = 0; pe < pes_.size(); ++pe) freePes_.request(pe, 0_cy);
}

inline void Scheduler::showBusyPes() {
  busy_.set(clock_.now(), busyPes_);
  if (observer_ != nullptr) observer_->wake();
}

void Scheduler::release(unsigned pe, Cycles at) {
  freePes_.request(pe, at);
  lastRelease_ = std::max(lastRelease_, at);
  if (at > clock_.now() + 1_cy) return releaseLater_.wakeAt(at - 1_cy);
  countRelease();
}

void Scheduler::countRelease() {
  --busyPes_;
  showBusyPes();
  if (busyPes_ == 0) idleWatcher_.wakeAt(lastRelease_);
}

void Scheduler::dispatch() {
  if (!dispatch_.reached(freeAt_)) return;
  const Cycles done = clock_.now() + config_.dispatch;
  if (children->canPop()) {
    dispatchChild(done);
  } else if (const auto pe = tasks->canPop() ? freePes_.grant() : std::nullopt) {
    ++outsideTasks_;
    ++busyPes_;
    pes_[*pe]->start(tasks->front(), done);
    tasks->pop();
  } else {
    return;
  }
  freeAt_ = done;
  busyCycles_ += config_.dispatch;
  showBusyPes();
  if (children->size() > 0 || tasks->size() > 0) dispatch_.wakeAt(done);
}

void Scheduler::dispatchChild(Cycles done) {
  ChildTask& child = children->front();
  ProcessingElement& parent = *pes_[child.parent];
  parent.addContention(children->frontSince(), clock_.now());
  // An aggregate's owner must wait for its helpers, so a free PE is better spent on a task from
  // outside.
  const bool stays = child.task.accumulation != nullptr && tasks->canPop();
  if (const auto pe = stays ? std::nullopt : freePes_.grant()) {
    ++handOffs_;
    ++busyPes_;
    pes_[*pe]->start(child.task, done);
    parent.join().unstall(done);
  } else {
    parent.descend(child.task, done);
  }
  children->pop();
}

bool Scheduler::isIdle(Process& watcher) {
  return tasks->isDrained(watcher) && idleWatcher_.answer(busyPes_ == 0, watcher) &&
         watcher.reached(lastRelease_);
}

std::string Scheduler::waitingFor() const {
  return tasks->size() > 0 && busyPes_ == pes_.size() ? "a free PE for its next task" : "";
}

}  // namespace joinsim::leapfrog
