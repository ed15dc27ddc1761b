#pragma once

#include "modules/memory/write_buffer.h"
#include "platform/engines/common/engine.h"
#include "platform/engines/common/plain_joins.h"

namespace joinsim {

/// The testbed of an engine that only joins. Its host gives it one rule after another, and takes no
/// time to select rows and lay them out, to project results or to merge their duplicates.
class JoinTestbed : public Testbed {
 public:
  std::vector<IterationReport> iterations() const override { return {}; }
  std::uint64_t tuplesSoFar(unsigned relation) const override { return answer_.of(relation).count; }

 protected:
  JoinTestbed(const sc_core::sc_module_name& name, Clock& clock, const Program& program,
              const JoinPlan& plan, Answer& answer);

  /// Returns when all results have been delivered. Each atom without variables has a tuple.
  virtual void join(const Rule& rule, const RulePlan& plan) = 0;

  /// An atom's relation as a set, with the columns of these variables.
  Tuples tuplesOf(const Rule& rule, const Atom& atom, std::span<const unsigned> variables) const {
    return projectionOf(tuplesOf(atom.relation), rule, atom, variables);
  }

  /// A region of `memory` whose records, with these variables, are results of `rule`.
  memory::ResultRegion regionFor(const Rule& rule, std::span<const unsigned> variables,
                                 tlm::tlm_fw_transport_if<>& memory, std::uint64_t base,
                                 std::uint64_t bytes);
  const Program& program() const { return program_; }
  void deliverCount(const Rule& rule, std::uint64_t count) { answer_.setCount(rule.head, count); }

  std::size_t indexOf(const RulePlan& plan) const {
    return static_cast<std::size_t>(&plan - plan_.rules.data());
  }
  /// For sampled timing, of a rule whose results go to a region. `run` runs parts of it.
  HeldJoin heldJoinOf(const Rule& rule, const RulePlan& plan,
                      const std::function<void(std::span<const native::JoinPart>)>& run);

 private:
  void drive() override;
  const Tuples& tuplesOf(unsigned relation) const;

  const Program& program_;
  const JoinPlan& plan_;
  Answer& answer_;
  std::optional<Fingerprint> delivered_;  ///< by the parts of a join that are running
  std::vector<Tuples> derived_;           ///< per relation; none of a streamed one
};

}  // namespace joinsim
