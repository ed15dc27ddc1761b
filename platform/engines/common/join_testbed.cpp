#include "platform/engines/common/join_testbed.h"

#include <algorithm>
#include <functional>
#include <utility>

#include <fmt/format.h>

namespace joinsim {

JoinTestbed::JoinTestbed(const sc_core::sc_module_name& name, Clock& clock, const Program& program,
                         const JoinPlan& plan, Answer& answer)
    : Testbed(name, clock), program_(program), plan_(plan), answer_(answer) {
  for (unsigned index = 0; index < program.relations.size(); ++index) {
    const Tuples& facts = program.relations[index].facts;
    derived_.push_back(program.isDerived(index) ? facts : Tuples(facts.arity()));
  }
}

const Tuples& JoinTestbed::tuplesOf(unsigned relation) const {
  return program_.isDerived(relation) ? derived_[relation] : program_.relations[relation].facts;
}

void JoinTestbed::drive() {
  auto plan = plan_.rules.begin();
  for (const Stratum& stratum : program_.strata) {
    for (const unsigned index : stratum.rules) {
      const Rule& rule = program_.rules[index];
      const auto isFalse = [&](const Atom& atom) {
        return !atom.hasVariables() && tuplesOf(atom.relation).size() == 0;
      };
      if (std::ranges::none_of(rule.body, isFalse)) join(rule, *plan);
      derived_[rule.head].makeSet();
      ++plan;
    }
    for (const unsigned relation : stratum.relations) {
      for (std::size_t row = 0; row < derived_[relation].size(); ++row) {
        answer_.add(relation, derived_[relation][row]);
      }
    }
  }
}

HeldJoin JoinTestbed::heldJoinOf(
    const Rule& rule, const RulePlan& plan,
    const std::function<void(std::span<const native::JoinPart>)>& run) {
  HeldJoin join{.plan = indexOf(plan), .run = [this, run](auto parts) {
                  delivered_.emplace();
                  run(parts);
                  return *std::exchange(delivered_, std::nullopt);
                }};
  if (!program_.isStreamed(rule.head)) {
    join.store = [this, head = rule.head](auto rows) { derived_[head].addRows(rows); };
  }
  return join;
}

memory::ResultRegion JoinTestbed::regionFor(const Rule& rule, std::span<const unsigned> variables,
                                            tlm::tlm_fw_transport_if<>& memory, std::uint64_t base,
                                            std::uint64_t bytes) {
  std::vector<std::size_t> places;
  for (const unsigned variable : rule.headVariables) {
    places.push_back(
        static_cast<std::size_t>(std::ranges::find(variables, variable) - variables.begin()));
  }
  // Output arrives in pieces. `words` keeps the start of a record that a piece has cut in two.
  const auto take = [this, &memory, places, head = rule.head,
                     isStreamed = program_.isStreamed(rule.head), width = variables.size(),
                     words = std::vector<Value>(), tuple = std::vector<Value>(places.size())](
                        std::uint64_t address, std::size_t count) mutable {
    words.resize(words.size() + count);
    debugTransfer(memory, tlm::TLM_READ_COMMAND, address,
                  std::as_bytes(std::span(words).last(count)));
    std::size_t record = 0;
    for (; record + width <= words.size(); record += width) {
      for (std::size_t column = 0; column < places.size(); ++column) {
        tuple[column] = words[record + places[column]];
      }
      if (delivered_) delivered_->add(TupleHash::of(tuple));
      isStreamed ? answer_.add(head, tuple) : derived_[head].add(tuple);
    }
    words.erase(words.begin(), words.begin() + static_cast<std::ptrdiff_t>(record));
  };
  return {base, bytes, take};
}

}  // namespace joinsim
