#include "modules/leapfrog/join_accelerator.h"

#include "modules/base/queue_parameters.h"

namespace joinsim::leapfrog {
namespace {

// Whether a result always finds room, even with every handler emitting as fast as it can.
bool resultsFlowFreely(const JoinAccelerator::Config& config) {
  const Cycles interval(config.unit.core.handler.result.count() / config.unit.core.handlers);
  const Cycles collect = config.arbiter.collector.collect;
  const Cycles round = collect * config.units;
  const auto& queues = config.queues;
  return round <= interval &&
         config.unit.core.handler.result + queues.unitResults.latency + round <
             interval * queues.unitResults.depth &&
         collect + queues.output.latency < collect * queues.output.depth;
}

std::unique_ptr<ArbiterBase> makeArbiter(Clock& clock, const JoinAccelerator::Config& config) {
  if (config.makeArbiter) return config.makeArbiter("arbiter", clock);
  return std::make_unique<Arbiter>("arbiter", clock, config.arbiter, config.units,
                                   config.pageSize());
}

}  // namespace

void JoinAccelerator::Queues::declare(Parameters& parameters) {
  declareQueue(parameters, "submitted", submitted, "tasks from the evaluator to the arbiter");
  declareQueue(parameters, "unit_tasks", unitTasks, "tasks from the arbiter to each unit");
  declareQueue(parameters, "spills", spills,
               "spilled tasks, which each unit hands back to the arbiter");
  declareQueue(parameters, "misses", misses, "page requests from each unit to the arbiter");
  declareQueue(parameters, "evictions", evictions,
               "page eviction notices from each unit to the arbiter");
  declareQueue(parameters, "unit_results", unitResults, "results from each unit to the arbiter");
  declareQueue(parameters, "output", output, "results from the arbiter to the evaluator");
}

void JoinAccelerator::Config::declare(Parameters& parameters) {
  parameters.add("units", units, "units", {1, 256},
                 "Units behind the arbiter, each with its own PEs and page cache (the thesis's "
                 "pNumLFTJUnits)");
  widths.declare(parameters);
  unit.declare(parameters);
  arbiter.declare(parameters);
  parameters.addGroup("memory", memory);
  queues.declare(parameters);
}

Unit::Config JoinAccelerator::Config::unitInPlace() const {
  Unit::Config placed = unit;
  placed.core.handler.beatResults = arbiter.collector.width;
  // A burst takes one slot of a queue, so it would hide any back-pressure.
  if (makeArbiter || !resultsFlowFreely(*this)) placed.core.handler.fastBurst = 1;
  // A bus gives a page as one transaction, whose data cannot be used before its end.
  if (memory.kind != GlobalMemory::Kind::bram) placed.pageCache.resume = PageCache::Resume::page;
  return placed;
}

JoinAcceleratorModel::Link::Link(const sc_core::sc_module_name& name, Clock& clock,
                                 const Queues& queues)
    : sc_module(name),
      tasks("tasks", clock, queues.unitTasks),
      spills("spills", clock, queues.spills),
      misses("misses", clock, queues.misses),
      evictions("evictions", clock, queues.evictions),
      results("results", clock, queues.unitResults) {}

void JoinAcceleratorModel::Link::join(const ArbiterBase::UnitPorts& arbiter, UnitBase& unit) {
  arbiter.dispatch(tasks);
  unit.dispatch(tasks);
  unit.spillUp(spills);
  arbiter.spillUp(spills);
  unit.missReq(misses);
  arbiter.missReq(misses);
  arbiter.missResp.bind(unit.missResp);
  unit.evictReq(evictions);
  arbiter.evictReq(evictions);
  unit.lftjResult(results);
  arbiter.lftjResult(results);
  arbiter.status(unit);
}

JoinAcceleratorModel::JoinAcceleratorModel(const Setup& setup)
    : arbiter_(makeArbiter(setup.clock, setup.config)) {
  const Config& config = setup.config;
  Unit::Config unit = config.unitInPlace();
  unit.core.pe.hostCalls = setup.hostCalls;
  for (unsigned index = 0; index < config.units; ++index) {
    const std::string name = numbered("unit", index);
    units_.push_back(config.makeUnit
                         ? config.makeUnit(name.c_str(), setup.clock)
                         : std::make_unique<Unit>(name.c_str(), setup.clock, unit, config.widths));
  }
  links_ = makeNumbered<Link>("link", config.units, setup.clock, config.queues);
  for (unsigned index = 0; index < config.units; ++index) {
    links_[index]->join(arbiter_->unit(index), *units_[index]);
  }
}

void JoinAcceleratorModel::invalidate(PageRange pages) {
  arbiter_->invalidate(pages);
  for (const auto& unit : units_) unit->invalidate(pages);
}

void JoinAcceleratorModel::setDraining(bool draining) {
  for (const auto& unit : units_) unit->setDraining(draining);
}

std::vector<PeTimes> JoinAcceleratorModel::times() const {
  std::vector<PeTimes> all;
  for (const auto& unit : units_) all.push_back(unit->times());
  return all;
}

}  // namespace joinsim::leapfrog
