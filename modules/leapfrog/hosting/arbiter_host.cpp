#include <algorithm>

#include "modules/leapfrog/hosting/fifo_adapters.h"
#include "modules/leapfrog/hosting/hosts.h"
#include "modules/leapfrog/ports/busy_pes_monitor.h"
#include "modules/leapfrog/ports/plain_data.h"
#include "tlm_sockets/clock/signal_driver.h"

namespace joinsim::leapfrog {
namespace {

/// Wraps a user's arbiter. That arbiter reports only whether it holds work itself, so the wrapper
/// adds the units and the queues to get the idle signal of the whole system.
class ArbiterHost final : public ArbiterBase {
 public:
  ArbiterHost(const sc_core::sc_module_name& name, Clock& clock,
              const BlockMaker<blocks::ArbiterPorts>& make)
      : ArbiterBase(name, clock),
        clock_(clock),
        user_(make(clock)),
        convert_(*user_),
        monitor_("monitor", clock),
        tasks_("plain_tasks", clock, user_->tasks, taking<Task>()),
        results_("plain_results", clock, user_->results, [this](const blocks::Result& result) {
          convert_.requireKnownRule(result);
          return convert_(result);
        }) {
    tasks_.port(submit);
    results_.port(getResult);
    user_->idle(userIdle_);
    monitor_.busyPes(userBusy_);
    SC_METHOD(invertIdle);
    sensitive << userIdle_;
    for (unsigned unit = 0; unit < user_->units.size(); ++unit) {
      links_.push_back(
          std::make_unique<Link>(numbered("link", unit).c_str(), *this, user_->units[unit]));
    }
  }

  InitiatorSocket& memory(unsigned stream) override { return user_->memory[stream]; }
  UnitPorts unit(unsigned index) override {
    Link& link = *links_[index];
    return {link.tasks.port,     link.spills.port,  link.misses.port, user_->units[index].fill,
            link.evictions.port, link.results.port, link.status};
  }
  void invalidate(PageRange pages) override { invalidateIn(*user_, pages); }

  void restart() override {
    convert_.restart();
    user_->restart();
  }
  std::string waitingFor() const override {
    const std::string what = user_->waitingFor();
    return !what.empty() || userIdle_.read() ? what
                                             : std::string(user_->basename()) + " to raise idle";
  }

 private:
  struct Link : sc_core::sc_module {
    Link(const sc_core::sc_module_name& name, ArbiterHost& host, blocks::ArbiterPorts::Link& user)
        : sc_module(name),
          tasks("tasks", host.clock_, user.tasks, std::ref(host.convert_)),
          results("results", host.clock_, user.results, host.taking<ResultBurst>()),
          spills("spills", host.clock_, user.spills, host.taking<Task>()),
          misses("misses", host.clock_, user.misses, host.taking<PageTag>()),
          evictions("evictions", host.clock_, user.evictions, std::ref(host.convert_)),
          driver("driver", host.clock_, busyPes),
          show(host.clock_, Phase::observe, [this] { driver.set(status->busyPes()); }) {
      busyPes(busySignal);
      user.busyPes(busySignal);
    }

    void end_of_elaboration() override { status->observeBusyPes(show); }

    PlainWriter<blocks::Task, Task> tasks;
    PlainReader<blocks::Result, ResultBurst> results;
    PlainReader<blocks::Task, Task> spills;
    PlainReader<blocks::Page, PageTag> misses;
    PlainReader<blocks::Page, PageTag> evictions;
    sc_core::sc_port<UnitStatus> status{"status"};
    sc_core::sc_out<unsigned> busyPes{"busy_pes"};
    sc_core::sc_signal<unsigned> busySignal{"busy_signal"};
    SignalDriver<unsigned> driver;
    Process show;
  };

  SC_HAS_PROCESS(ArbiterHost);

  /// Converts an entry, which the user's arbiter holds from now on.
  template <class Entry>
  std::function<std::invoke_result_t<Converter&, const Entry&>(const Entry&)> taking() {
    return [this](const Entry& entry) {
      monitor_.expectRise();
      return convert_(entry);
    };
  }

  void invertIdle() { userBusy_.write(userIdle_.read() ? 0 : 1); }

  bool isQuiet(Process& watcher) override {
    const auto isIdle = [&](const auto& link) { return link->status->isIdle(watcher); };
    const bool quiet = tasks_.port->isDrained(watcher) && std::ranges::all_of(links_, isIdle) &&
                       monitor_.isIdle(watcher) && results_.port->isDrained(watcher);
    if (quiet) tasks_.port->watchFill(watcher);
    return quiet;
  }

  Clock& clock_;
  const std::unique_ptr<blocks::ArbiterPorts> user_;
  Converter convert_;
  sc_core::sc_signal<bool, sc_core::SC_MANY_WRITERS> userIdle_{"user_idle", true};
  sc_core::sc_signal<unsigned> userBusy_{"user_busy"};
  BusyPesMonitor monitor_;
  PlainReader<blocks::Task, Task> tasks_;
  PlainWriter<blocks::Result, ResultBurst> results_;
  std::vector<std::unique_ptr<Link>> links_;
};

}  // namespace

std::unique_ptr<ArbiterBase> hostArbiter(const char* name, Clock& clock,
                                         const BlockMaker<blocks::ArbiterPorts>& make) {
  return std::make_unique<ArbiterHost>(name, clock, make);
}

}  // namespace joinsim::leapfrog
