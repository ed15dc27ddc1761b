#pragma once

#include "modules/memory/write_buffer.h"
#include "platform/engines/common/engine.h"
#include "platform/engines/common/plain_joins.h"

namespace joinsim {

/// The base of the testbeds whose hardware only joins. The host gives the hardware one rule after
/// another. The host's own work takes no simulated time: selecting and laying out rows, projecting
/// results, and removing duplicates.
class JoinTestbed : public Testbed {
 public:
  std::vector<IterationReport> iterations() const override { return {}; }
  std::uint64_t tuplesSoFar(unsigned relation) const override { return answer_.of(relation).count; }

 protected:
  JoinTestbed(const sc_core::sc_module_name& name, Clock& clock, const Program& program,
              const JoinPlan& plan, Answer& answer);

  /// Joins one rule, and returns when all results have been delivered. It is not called if an atom
  /// without variables has an empty relation.
  virtual void join(const Rule& rule, const RulePlan& plan) = 0;

  /// An atom's relation as a set, with the columns of these variables.
  Tuples tuplesOf(const Rule& rule, const Atom& atom, std::span<const unsigned> variables) const {
    return projectionOf(tuplesOf(atom.relation), rule, atom, variables);
  }

  /// Makes a region of `memory` for the hardware's output. Each record that is written there has
  /// these variables, and is taken as a result of `rule`.
  memory::ResultRegion regionFor(const Rule& rule, std::span<const unsigned> variables,
                                 tlm::tlm_fw_transport_if<>& memory, std::uint64_t base,
                                 std::uint64_t bytes);
  const Program& program() const { return program_; }
  void deliverCount(const Rule& rule, std::uint64_t count) { answer_.setCount(rule.head, count); }

  std::size_t indexOf(const RulePlan& plan) const {
    return static_cast<std::size_t>(&plan - plan_.rules.data());
  }
  /// Offers a rule to sampled timing. Its results must go to a region from regionFor(), and `run`
  /// must run the given parts of its join.
  HeldJoin heldJoinOf(const Rule& rule, const RulePlan& plan,
                      const std::function<void(std::span<const native::JoinPart>)>& run);

 private:
  void drive() override;
  const Tuples& tuplesOf(unsigned relation) const;

  const Program& program_;
  const JoinPlan& plan_;
  Answer& answer_;
  std::optional<Fingerprint> delivered_;  ///< of the tuples of the sampled parts that are running
  std::vector<Tuples> derived_;           ///< per relation; empty for a streamed one
};

}  // namespace joinsim
