#include <algorithm>

#include "modules/leapfrog/ports/plain_data.h"
#include "platform/engines/testbench/blocks/task_steps.h"
#include "platform/engines/testbench/conditions.h"

namespace joinsim::testbench {
namespace {

/// The rig for the ports that a core and a unit have in common.
template <class Ports>
class TaskRig : public Rig {
 protected:
  TaskRig(const sc_core::sc_module_name& name, const Site& site, const Choice<Ports>& choice)
      : Rig(name, site), block_(choice.make(setup_)) {
    recordResults(block_->results);
    record(block_->spills, "spills", fieldsOf);
    block_->busyPes(busyPes);
  }

  const std::unique_ptr<Ports> block_;

 public:
  Feeder<blocks::Task> tasks{"tasks", block_->tasks};
  sc_core::sc_signal<unsigned> busyPes{"busy_pes"};
};

class CoreRig final : public TaskRig<blocks::CorePorts>, public blocks::SpillRule {
 public:
  CoreRig(const sc_core::sc_module_name& name, const Site& site)
      : TaskRig(name, site, site.test.choices.core) {
    block_->spillRule(*this);
    for (blocks::InitiatorSocket& socket : block_->memory) serveLines(socket);
  }

  bool shouldSpill(const blocks::Task& /*child*/) const override { return spillsChildren; }

  bool spillsChildren = false;
};

class UnitRig final : public TaskRig<blocks::UnitPorts> {
 public:
  UnitRig(const sc_core::sc_module_name& name, const Site& site)
      : TaskRig(name, site, site.test.choices.unit) {
    record(block_->misses, "misses", [this](blocks::Page page) {
      if (answersMisses) fills_.add({page, clock_.kernelCycle() + test_.memoryCycles});
      return Fields{std::to_string(page)};
    });
    record(block_->evictions, "evictions",
           [](blocks::Page page) { return Fields{std::to_string(page)}; });
    fill_.socket.bind(block_->fill);
  }

  void fill(blocks::Page page) { fills_.add({page, clock_.kernelCycle()}); }

  bool answersMisses = true;

 private:
  struct Fill {
    blocks::Page page = 0;
    Cycles at;
  };

  void send(const Fill& fill) {
    clock_.waitUntil(fill.at);
    std::vector<blocks::Node> nodes(setup_.pageNodes);
    const blocks::Address first = fill.page * setup_.pageNodes;
    Payload read;
    storage_.debug(preparePayload(read, tlm::TLM_READ_COMMAND, first * sizeof(blocks::Node),
                                  std::span(nodes)));
    transfer(fill_.socket, tlm::TLM_WRITE_COMMAND, first, nodes);
  }

  InitiatorPort fill_{"fill", clock_, {}};
  Backlog<Fill> fills_{"fills", [this](const Fill& fill) { send(fill); }};
};

// A PE would follow whatever it finds at a wrong address.
blocks::Task readRunnableTask(const Section& section, const BlockTest& test) {
  blocks::Task task = readTask(section, test);
  if (const std::string defect = leapfrog::defectOf(task, test.config.widths); !defect.empty()) {
    section.refuse("this is a task " + defect);
  }
  std::vector<std::size_t> levelsLeft(task.starts.size());
  for (const std::vector<unsigned>& clauses :
       std::span(task.clausesAt).subspan(task.values.size())) {
    for (const unsigned clause : clauses) ++levelsLeft[clause];
  }
  for (std::size_t clause = 0; clause < levelsLeft.size(); ++clause) {
    if (levelsLeft[clause] == 0) continue;
    test.memory.requireSlice(section["starts"], task.starts[clause], levelsLeft[clause]);
  }
  return task;
}

template <class SomeRig>
BlockKind taskRunnerKind(const BlockTest& test) {
  const auto task = [&test](const Section& section) -> Action {
    return on<SomeRig>(
        [read = readRunnableTask(section, test)](SomeRig& rig) { rig.tasks.add(read); });
  };
  const auto busyPes = [](const Section& section) {
    return std::vector{amountIs(section, section.name(), Discrepancy::Outlook::unannounced,
                                on<SomeRig>([](SomeRig& rig) { return rig.busyPes.read(); }))};
  };
  return {{resultOutput(), taskOutput("spill", "spills")},
          {.actions = {{"task", task}}, .conditions = {{"busy_pes", busyPes}}},
          makeRig<SomeRig>};
}

}  // namespace

BlockKind coreKind(const BlockTest& test) {
  BlockKind kind = taskRunnerKind<CoreRig>(test);
  kind.vocabulary.actions.emplace_back("spill_children", [](const Section& section) -> Action {
    return on<CoreRig>([isOn = section.isOn()](CoreRig& rig) { rig.spillsChildren = isOn; });
  });
  return kind;
}

BlockKind unitKind(const BlockTest& test) {
  BlockKind kind = taskRunnerKind<UnitRig>(test);
  kind.outputs.push_back({"miss", "misses", {{"page"}}});
  kind.outputs.push_back({"eviction", "evictions", {{"page"}}});
  kind.vocabulary.actions.emplace_back("fill", [&test](const Section& section) -> Action {
    section.allow({"page"});
    return on<UnitRig>([page = readPage(section["page"], test)](UnitRig& rig) { rig.fill(page); });
  });
  kind.vocabulary.actions.emplace_back("answer_misses", [](const Section& section) -> Action {
    return on<UnitRig>([isOn = section.isOn()](UnitRig& rig) { rig.answersMisses = isOn; });
  });
  return kind;
}

}  // namespace joinsim::testbench
