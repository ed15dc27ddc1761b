#include "modules/leapfrog/core/leapfrog_triejoin_core.h"

#include "modules/base/queue_parameters.h"

namespace joinsim::leapfrog {
namespace {

std::vector<std::unique_ptr<ProcessingElement>> makePes(Clock& clock,
                                                        const LeapfrogTriejoinCore::Config& config,
                                                        const Widths& widths,
                                                        memory::ResultCache* cache) {
  if (config.rtlPes > 0 && !config.rtlJoin) {
    SC_REPORT_ERROR("joinsim/leapfrog", "RTL PEs need a factory for their joins");
  }
  std::vector<std::unique_ptr<ProcessingElement>> pes;
  for (unsigned pe = 0; pe < config.pes; ++pe) {
    pes.push_back(std::make_unique<ProcessingElement>(
        numbered("pe", pe).c_str(), clock, config.pe, widths,
        pe < config.rtlPes ? config.rtlJoin : config.makeJoin, cache));
  }
  return pes;
}

}  // namespace

void LeapfrogTriejoinCore::Config::declare(Parameters& parameters) {
  parameters.add("pes", pes, "PEs", {1, 256},
                 "Processing elements (PEs) in each unit. Each runs one join task at a time (the "
                 "thesis's pNumPEs)");
  parameters.add(
      "rtl_pes", rtlPes, "PEs", {0, 256},
      "PEs in each unit whose join is simulated as RTL, with Verilator. These PEs ignore the join "
      "and iterator keys");
  pe.declare(parameters);
  scheduler.declare(parameters);
  parameters.add(
      "handlers", handlers, "handlers", {1, 256},
      "Match handlers in each unit, which turn the PEs' matches into results or child tasks. Each "
      "serves a fixed share of the PEs, and at most one per PE is used");
  handler.declare(parameters);
  parameters.addGroup("result_cache", resultCache);
  declareQueue(parameters, "children", children,
               "child tasks from a unit's match handlers to its scheduler");
}

LeapfrogTriejoinCore::LeapfrogTriejoinCore(const sc_core::sc_module_name& name, Clock& clock,
                                           const Config& config, const Widths& widths)
    : CoreBase(name),
      iterators_(widths.readers()),
      resultCache_(memory::ResultCache::make(config.resultCache)),
      pes_(makePes(clock, config, widths, resultCache_.get())),
      children_("children", clock, config.children),
      scheduler_("scheduler", clock, config.scheduler, pes_),
      shared_(clock, config.handler, config.usedHandlers(), scheduler_) {
  scheduler_.tasks(tasks);
  scheduler_.children(children_);
  shared_.children.queue(children_);
  shared_.results.queue(results);
  shared_.spills.queue(spills);
  const unsigned handlers = config.usedHandlers();
  for (unsigned index = 0; index < handlers; ++index) {
    const unsigned first = index * config.pes / handlers;
    const MatchHandler::Share share{
        index, first, pes().subspan(first, (index + 1) * config.pes / handlers - first)};
    handlers_.push_back(std::make_unique<MatchHandler>(numbered("handler", index).c_str(), clock,
                                                       config.handler, share, shared_));
    handlers_.back()->spillRule(spillRule);
  }
}

void LeapfrogTriejoinCore::restart() {
  shared_.results.restart();
  shared_.children.restart();
  shared_.spills.restart();
}

PeTimes LeapfrogTriejoinCore::times() const {
  Cycles busy;
  PeTimes::Waits waits;
  for (const auto& pe : pes_) {
    busy += pe->busyTime();
    waits.memory += pe->memoryWait();
    waits.contention += pe->contention();
    waits.host += pe->hostWait();
  }
  return {static_cast<unsigned>(pes_.size()), busy, waits};
}

bool LeapfrogTriejoinCore::isIdle(Process& watcher) {
  return scheduler_.isIdle(watcher) && shared_.results.queue->isDrained(watcher) &&
         shared_.spills.queue->isDrained(watcher);
}

}  // namespace joinsim::leapfrog
