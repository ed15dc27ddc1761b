#include "modules/leapfrog/accelerator.h"

namespace joinsim::leapfrog {
namespace {

/// The clients of global memory that come after the page streams. The streams and kUpdates use node
/// addresses. All but kWindow go through the MemoryGate.
enum Client : unsigned { kUpdates, kSequencer, kRing, kWindow };

}  // namespace

void Accelerator::Config::declare(Parameters& parameters) {
  JoinAccelerator::Config::declare(parameters);
  parameters.addGroup("evaluator", evaluator);
  parameters.addGroup("ring", ring);
  controller.declare(parameters);
  parameters.addGroup("host_calls", hostCalls);
}

Accelerator::Accelerator(const sc_core::sc_module_name& name, Clock& clock, const Config& config)
    : Block(name),
      tasks_("tasks", clock, config.queues.submitted),
      results_("results", clock, config.queues.output),
      evaluator_("evaluator", clock, config.evaluator, config.widths.rules, config.pageSize(),
                 fault_),
      callPort_(config.callsHost()
                    ? std::make_unique<HostCallPort>("host_calls", clock, config.hostCalls, fault_)
                    : nullptr),
      joins_(config.makeJoins({.clock = clock,
                               .config = config,
                               .nodesInUse = [this] { return evaluator_.update().peakNodes(); },
                               .hostCalls = callPort_.get()})),
      memory_(clock, config.memory,
              {.streams = config.streams(),
               .others = kRing,
               .withResults = 2,
               .privateLinks = config.privateLinks()}),
      gate_("gate", clock, config.streams() + kWindow, config.streams() + kSequencer, fault_),
      ring_("ring", clock, config.ring, config.memory.linesAtOnce(), fault_,
            [this] { controller_.onRingAdvance(); }),
      sequencer_("sequencer", clock, {config.widths, config.pageSize(), config.memory.nodes()},
                 evaluator_, ring_, gate_, fault_),
      controller_("controller", clock, config.controller,
                  {sequencer_, evaluator_, ring_, gate_, fault_},
                  config.memory.kind != GlobalMemory::Kind::external) {
  JoinPorts& joins = joins_->ports();
  evaluator_.tasks(tasks_);
  joins.submit(tasks_);
  joins.getResult(results_);
  evaluator_.results(results_);
  joins.idle(idle_);
  evaluator_.idle(idle_);
  evaluator_.update().caches(*this);
  evaluator_.streamed(ring_);
  const unsigned streams = config.streams();
  for (unsigned stream = 0; stream < streams; ++stream) {
    joins.memory(stream).bind(gate_.in(stream));
  }
  evaluator_.update().memory().bind(gate_.in(streams + kUpdates));
  ring_.memory().bind(gate_.in(streams + kRing));
  sequencer_.memory().bind(gate_.in(streams + kSequencer));
  for (unsigned lane = 0; lane < streams + kWindow; ++lane) {
    gate_.out(lane).bind(memory_.client(lane));
  }
  controller_.window().bind(memory_.client(streams + kWindow));
  fault_.onChange([this, streams] {
    for (unsigned lane = 0; lane < streams + kWindow; ++lane) memory_.cancel(lane);
    joins_->setDraining(fault_.isRaised());
  });
}

}  // namespace joinsim::leapfrog
