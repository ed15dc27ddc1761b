#include <tlm_utils/simple_target_socket.h>

#include "platform/engines/testbench/blocks/task_steps.h"
#include "platform/engines/testbench/conditions.h"

namespace joinsim::testbench {
namespace {

/// Stands in for a unit. It takes every task at once, and a page at one line a cycle. The steps of
/// the testbench tell it what else to do.
class StandInUnit : public sc_core::sc_module {
 public:
  StandInUnit(const sc_core::sc_module_name& name, blocks::ArbiterPorts::Link& link, Clock& clock,
              Outputs& outputs, unsigned index)
      : sc_module(name),
        results("results", link.results),
        spills("spills", link.spills),
        misses("misses", link.misses),
        evictions("evictions", link.evictions),
        clock_(clock),
        outputs_(outputs),
        index_(index) {
    link.busyPes(busyPes);
    link.fill.bind(fill_);
    fill_.register_b_transport(this, &StandInUnit::takePage);
  }

  Feeder<blocks::Result> results;
  Feeder<blocks::Task> spills;
  Feeder<blocks::Page> misses;
  Feeder<blocks::Page> evictions;
  sc_core::sc_signal<unsigned> busyPes{"busy_pes"};

 private:
  void takePage(Payload& payload, sc_core::sc_time& delay) {
    payload.set_response_status(tlm::TLM_OK_RESPONSE);
    if (!payload.is_write()) return;
    const std::span nodes(reinterpret_cast<const blocks::Node*>(payload.get_data_ptr()),
                          payload.get_data_length() / sizeof(blocks::Node));
    clock_.waitUntil(clock_.cycleAfter(std::exchange(delay, sc_core::SC_ZERO_TIME)));
    outputs_.waitWhileStalled("fills");
    clock_.waitUntil(clock_.kernelCycle() + Cycles(nodes.size() / blocks::kLineNodes));
    outputs_.add("fills", {std::to_string(payload.get_address() / nodes.size_bytes()),
                           std::to_string(index_), firstLineOf(nodes)});
  }

  Clock& clock_;
  Outputs& outputs_;
  const unsigned index_;
  tlm_utils::simple_target_socket<StandInUnit, kBusBits> fill_{"fill"};
};

class ArbiterRig final : public Rig {
  const std::unique_ptr<blocks::ArbiterPorts> block_ = test_.choices.arbiter.make(setup_);

 public:
  ArbiterRig(const sc_core::sc_module_name& name, const Site& site) : Rig(name, site) {
    recordResults(block_->results);
    block_->idle(idle);
    for (blocks::InitiatorSocket& socket : block_->memory) socket.bind(addMemoryPort());
    for (unsigned unit = 0; unit < setup_.units; ++unit) {
      blocks::ArbiterPorts::Link& link = block_->units[unit];
      units.push_back(std::make_unique<StandInUnit>(numbered("unit", unit).c_str(), link, clock_,
                                                    outputs_, unit));
      record(link.tasks, "dispatches", [unit](const blocks::Task& task) {
        Fields fields = fieldsOf(task);
        fields.insert(fields.begin(), std::to_string(unit));
        return fields;
      });
    }
  }

  Feeder<blocks::Task> tasks{"tasks", block_->tasks};
  sc_core::sc_signal<bool> idle{"idle"};
  std::vector<std::unique_ptr<StandInUnit>> units;
};

/// An Action that calls `function` on the unit that `section` names.
template <class Function>
Action byUnit(const Section& section, const BlockTest& test, Function function) {
  return on<ArbiterRig>([unit = section["unit"].numberOr(0, {0, test.config.units - 1}),
                         function](ArbiterRig& rig) { function(*rig.units[unit]); });
}

blocks::Result readResult(const Section& section) {
  section.allow({"values", "rule", "unit"});
  blocks::Result result{.rule = static_cast<unsigned>(section["rule"].numberOr(0, {0, 255})),
                        .values = wordsIn(section["values"])};
  if (result.values.empty()) section.refuse("a result needs values, one for each variable");
  result.lastValues = {result.values.back()};
  result.values.pop_back();
  return result;
}

Vocabulary arbiterVocabulary(const BlockTest& test) {
  const auto task = [&test](const Section& section) -> Action {
    return on<ArbiterRig>(
        [read = readTask(section, test)](ArbiterRig& rig) { rig.tasks.add(read); });
  };
  const auto spill = [&test](const Section& section) {
    return byUnit(section, test, [read = readTask(section, test, {"unit"})](StandInUnit& unit) {
      unit.spills.add(read);
    });
  };
  const auto result = [&test](const Section& section) {
    return byUnit(section, test,
                  [read = readResult(section)](StandInUnit& unit) { unit.results.add(read); });
  };
  const auto pageOn = [&test](Feeder<blocks::Page> StandInUnit::*port) {
    return [&test, port](const Section& section) {
      section.allow({"page", "unit"});
      return byUnit(section, test,
                    [port, page = readPage(section["page"], test)](StandInUnit& unit) {
                      (unit.*port).add(page);
                    });
    };
  };
  const auto busy = [&test](const Section& section) {
    section.allow({"count", "unit"});
    const auto pes = static_cast<unsigned>(section["count"].number({0, test.config.unit.core.pes}));
    return byUnit(section, test, [pes](StandInUnit& unit) { unit.busyPes.write(pes); });
  };
  const auto idle = [](const Section& section) {
    return std::vector{nameIs(section, {"off", "on"}, Discrepancy::Outlook::unannounced,
                              on<ArbiterRig>([](ArbiterRig& rig) { return rig.idle.read(); }))};
  };
  return {.actions = {{"task", task},
                      {"spill", spill},
                      {"result", result},
                      {"miss", pageOn(&StandInUnit::misses)},
                      {"eviction", pageOn(&StandInUnit::evictions)},
                      {"busy_pes", busy}},
          .conditions = {{"idle", idle}}};
}

}  // namespace

BlockKind arbiterKind(const BlockTest& test) {
  OutputKind dispatch = taskOutput("dispatch", "dispatches");
  dispatch.fields.insert(dispatch.fields.begin(), {"unit"});
  const OutputKind fill{"fill", "fills", {{"page"}, {"unit"}, {"first_line", FieldType::list}}};
  return {{dispatch, fill, resultOutput()}, arbiterVocabulary(test), makeRig<ArbiterRig>};
}

}  // namespace joinsim::testbench
