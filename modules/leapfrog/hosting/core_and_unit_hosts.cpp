#include <fmt/format.h>

#include "modules/leapfrog/hosting/fifo_adapters.h"
#include "modules/leapfrog/hosting/hosts.h"
#include "modules/leapfrog/hosting/read_probe.h"
#include "modules/leapfrog/ports/busy_pes_monitor.h"
#include "modules/leapfrog/ports/plain_data.h"

namespace joinsim::leapfrog {
namespace {

/// The common part of the wrappers of a user's core and a user's unit.
template <class Base, class Ports>
class PeHost : public Base {
 public:
  unsigned busyPes() const override { return monitor_.value(); }
  void observeBusyPes(Process& observer) override { monitor_.observe(observer); }
  PeTimes times() const override { return {pes_, monitor_.busyTime(), std::nullopt}; }
  void setDraining(bool draining) override { user_->setAborting(draining); }
  void invalidate(PageRange pages) override { invalidateIn(*user_, pages); }
  bool isIdle(Process& watcher) override {
    if (monitor_.hasFailedToRise()) {
      reportBreach(*user_, "took a task, but did not raise busyPes by the next cycle");
    }
    return tasks_.port->isDrained(watcher) && monitor_.isIdle(watcher) &&
           results_.port->isDrained(watcher) && spills_.port->isDrained(watcher);
  }

  void restart() override {
    convert_.restart();
    user_->restart();
  }
  std::string waitingFor() const override {
    std::string what = user_->waitingFor();
    if (!what.empty() || (busyPes() == 0 && tasks_.port->size() == 0)) return what;
    return fmt::format("{} to {}", user_->basename(),
                       busyPes() > 0 ? "lower busyPes" : "take its next task");
  }

 protected:
  PeHost(const sc_core::sc_module_name& name, Clock& clock, const BlockMaker<Ports>& make,
         unsigned pes)
      : Base(name),
        pes_(pes),
        user_(make(clock)),
        convert_(*user_),
        monitor_("monitor", clock),
        tasks_("plain_tasks", clock, user_->tasks,
               [this](const Task& task) {
                 ++taken_;
                 monitor_.expectRise();
                 return convert_(task);
               }),
        results_("plain_results", clock, user_->results,
                 [this](const blocks::Result& result) {
                   requireBusy();
                   convert_.requireKnownRule(result);
                   return convert_(result);
                 }),
        spills_("plain_spills", clock, user_->spills, [this](const blocks::Task& task) {
          requireBusy();
          return convert_(task);
        }) {
    user_->busyPes(busySignal_);
    monitor_.busyPes(busySignal_);
  }

  const unsigned pes_;
  const std::unique_ptr<Ports> user_;
  mutable Converter convert_;
  sc_core::sc_signal<unsigned, sc_core::SC_MANY_WRITERS> busySignal_{"busy_pes"};
  BusyPesMonitor monitor_;
  PlainReader<blocks::Task, Task> tasks_;
  PlainWriter<blocks::Result, ResultBurst> results_;
  PlainWriter<blocks::Task, Task> spills_;

 private:
  void requireBusy() const {
    if (monitor_.isSettledAtZero()) {
      reportBreach(*user_,
                   "sent a result or a task while its busyPes was 0, so the join may have "
                   "ended without it");
    } else if (busyPes() > pes_) {
      reportBreach(*user_, fmt::format("has {} busy PEs, but hardware.pes is {}", busyPes(), pes_));
    }
  }

  Counter taken_{
      *this,
      {"hosted_tasks", "tasks", "Tasks taken by the user's class that replaces this core or unit"}};
  Counter busyCycles_{*this,
                      {"hosted_busy_cycles", "cycles",
                       "Busy PEs that the user's core or unit reported on its busyPes port, "
                       "summed over all cycles"},
                      [this] { return monitor_.busyTime().count(); }};
};

class CoreHost final : public PeHost<CoreBase, blocks::CorePorts>, public blocks::SpillRule {
 public:
  CoreHost(const sc_core::sc_module_name& name, Clock& clock,
           const BlockMaker<blocks::CorePorts>& make, unsigned pes)
      : PeHost(name, clock, make, pes), probes_(probeAll(clock, user_->memory, meter_)) {
    tasks_.port(tasks);
    results_.port(results);
    spills_.port(spills);
    user_->spillRule(*this);
  }

  unsigned readers() const override { return static_cast<unsigned>(probes_.size()); }
  InitiatorSocket& memory(unsigned reader) override { return probes_[reader]->memory(); }
  bool shouldSpill(const blocks::Task& child) const override {
    return spillRule->shouldSpill(convert_(child));
  }

 private:
  WaitMeter meter_;
  const std::vector<std::unique_ptr<ReadProbe>> probes_;
};

class UnitHost final : public PeHost<UnitBase, blocks::UnitPorts> {
 public:
  UnitHost(const sc_core::sc_module_name& name, Clock& clock,
           const BlockMaker<blocks::UnitPorts>& make, unsigned pes)
      : PeHost(name, clock, make, pes),
        misses_("plain_misses", clock, user_->misses, std::ref(convert_)),
        evictions_("plain_evictions", clock, user_->evictions, std::ref(convert_)) {
    tasks_.port(dispatch);
    results_.port(lftjResult);
    spills_.port(spillUp);
    misses_.port(missReq);
    evictions_.port(evictReq);
    missResp.bind(user_->fill);
  }

  bool isIdle(Process& watcher) override {
    return PeHost::isIdle(watcher) && misses_.port->isDrained(watcher) &&
           evictions_.port->isDrained(watcher);
  }

 private:
  PlainWriter<blocks::Page, PageTag> misses_;
  PlainWriter<blocks::Page, PageTag> evictions_;
};

}  // namespace

std::unique_ptr<CoreBase> hostCore(const char* name, Clock& clock,
                                   const BlockMaker<blocks::CorePorts>& make, unsigned pes) {
  return std::make_unique<CoreHost>(name, clock, make, pes);
}

std::unique_ptr<UnitBase> hostUnit(const char* name, Clock& clock,
                                   const BlockMaker<blocks::UnitPorts>& make, unsigned pes) {
  return std::make_unique<UnitHost>(name, clock, make, pes);
}

}  // namespace joinsim::leapfrog
