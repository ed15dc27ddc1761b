#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <variant>
#include <vector>

#include "platform/workload/datalog/program.h"
#include "platform/workload/reference/functors.h"
#include "platform/workload/reference/table.h"
#include "platform/workload/reference/tally.h"

namespace joinsim::reference {

/// What all joins of a program share.
struct Evaluation {
  std::vector<Table> tables;
  std::optional<Functors> functors;  ///< if a rule needs them
  std::function<void()> heartbeat;
};

/// Joins the body of a rule or of an aggregate an atom at a time. Under each binding it goes on
/// with the atom that has the fewest matching rows, so a skewed graph does not make it quadratic.
class HashJoin {
 public:
  /// Takes the values of all variables.
  using Sink = std::function<void(Tuple binding)>;

  HashJoin(const Rule& rule, const Scope& scope, Evaluation& evaluation, Sink sink);

  void joinAll();
  /// Joins with only the delta of one atom.
  void joinDelta(unsigned atom);

 private:
  /// An atom, over the columns that are not wildcards.
  struct View {
    Table* table = nullptr;
    std::vector<unsigned> variables;
    bool negated = false;
  };

  struct Definition {
    unsigned variable = 0;
    Expression value;
    Type type = Type::number;
  };

  /// An aggregate, and what it has given for each value of its inputs.
  struct Subquery {
    const Aggregate* aggregate = nullptr;
    std::unique_ptr<HashJoin> join;
    std::optional<Tally> tally;
    std::map<std::vector<Value>, std::optional<Value>> results;
  };

  using Derivation = std::variant<Definition, HostCall, Subquery*>;

  struct Step;

  /// An atom that could be joined next.
  struct Choice {
    const View* view = nullptr;
    const Index* index = nullptr;
    std::vector<unsigned> keys;
    std::vector<unsigned> outputs;
    Step* next = nullptr;
  };

  /// What is left to do once some variables are bound.
  struct Step {
    Bound bound;
    std::vector<Derivation> derivations;
    std::vector<const Constraint*> tests;
    std::vector<const View*> lookups;
    std::vector<Choice> choices;
    const Enumeration* range = nullptr;  ///< if there is no choice
    Step* afterRange = nullptr;
  };

  /// The step after the variables `added` are bound on top of `before`, by the view `joined` or by
  /// a range. An empty `before` gives the first step.
  Step& stepAfter(const Bound& before, const std::vector<unsigned>& added, const View* joined);
  void addDerivations(Step& step, const Bound& before);
  void addChoices(Step& step);
  bool derives(const Definition& definition);
  bool derives(const HostCall& call);
  bool derives(Subquery* subquery);
  bool passes(const Step& step);
  void join(Step& step);
  void enumerate(Step& step);
  Tuple valuesOf(const std::vector<unsigned>& variables);

  const Scope& scope_;
  Evaluation& evaluation_;
  const Sink sink_;
  std::vector<Subquery> subqueries_;
  std::vector<View> views_;
  std::map<std::tuple<Bound, std::vector<unsigned>, const View*>, Step> steps_;
  std::vector<Value> binding_;
  std::vector<Value> scratch_;
  std::uint64_t visits_ = 0;
};

}  // namespace joinsim::reference
