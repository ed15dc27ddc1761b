#include "platform/engines/gpulog/rule_compiler.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace joinsim::gpulog {
namespace {

class RuleCompiler {
 public:
  RuleCompiler(const Rule& rule, RuleStyle style)
      : rule_(rule),
        style_(style),
        bound_(rule.variables.size()),
        constant_(bound_),
        constraints_(rule.constraints),
        atoms_(rule.body.size()) {
    std::iota(atoms_.begin(), atoms_.end(), 0);
  }

  CompiledRule compile(std::optional<unsigned> outer) {
    const auto bindsAny = [&](unsigned atom) {
      return !rule_.body[atom].negated && rule_.body[atom].hasVariables();
    };
    if (const auto first = std::ranges::find_if(atoms_, bindsAny);
        !outer && first != atoms_.end()) {
      outer = *first;
    }
    compiled_.outerAtom = outer;
    startKernel();
    if (outer) takeAtom(*outer, kernel().join.ofOuter);
    takeConditions(kernel().join.ofOuter);
    while (!atoms_.empty()) addProbe(nextAtom());
    endKernel(rule_.headVariables);
    return compiled_;
  }

 private:
  CompiledRule::Kernel& kernel() { return compiled_.kernels.back(); }

  unsigned variablesIn(unsigned atom, bool areBound) const {
    return static_cast<unsigned>(std::ranges::count_if(
        rule_.body[atom].variables,
        [&](auto variable) { return variable && bound_[*variable] == areBound; }));
  }

  // Atoms that bind nothing new come first, then the atom that shares most variables with the
  // earlier ones. A constant does not count as shared.
  unsigned nextAtom() const {
    return *std::ranges::max_element(atoms_, {}, [&](unsigned atom) {
      const auto shared = std::ranges::count_if(rule_.body[atom].variables, [&](auto variable) {
        return variable && bound_[*variable] && !constant_[*variable];
      });
      return std::tuple(variablesIn(atom, false) == 0, !rule_.body[atom].negated, shared,
                        variablesIn(atom, true));
    });
  }

  void takeAtom(unsigned index, Binding& binding) {
    std::erase(atoms_, index);
    const Atom& atom = rule_.body[index];
    for (unsigned column = 0; column < atom.variables.size(); ++column) {
      const auto variable = atom.variables[column];
      if (variable && !bound_[*variable]) binding.columns.push_back({column, *variable});
    }
    atom.bind(bound_);
    const bool isLooped = &binding == &kernel().join.ofOuter || !binding.columns.empty();
    if (isLooped && std::ranges::count(atom.variables, std::optional<unsigned>()) > 0) {
      kernel().mayRepeat = true;
    }
  }

  void takeConditions(Binding& binding) {
    for (auto constraint = constraints_.begin(); constraint != constraints_.end();) {
      if (const auto variable = variableDefinedBy(*constraint, bound_)) {
        binding.conditions.push_back({solvedFor(*constraint, *variable).value(), true});
        bound_[*variable] = true;
        constant_[*variable] = isBound(binding.conditions.back().constraint.right, constant_);
      } else if (isBound(constraint->left, bound_) && isBound(constraint->right, bound_)) {
        binding.conditions.push_back({*constraint});
      } else {
        ++constraint;
        continue;
      }
      constraints_.erase(constraint);
      constraint = constraints_.begin();
    }
  }

  // After a loop, some lanes have far more matches than others. Materialising spreads the results
  // evenly over the lanes again.
  void addProbe(unsigned index) {
    const auto isLoop = [](const Probe& probe) { return probe.kind == Probe::Kind::eachMatch; };
    if (style_.joins == JoinStyle::materialised &&
        std::ranges::any_of(kernel().join.probes, isLoop)) {
      materialise(rule_.body[index]);
    }
    const Atom& atom = rule_.body[index];
    Probe probe{atom.negated                    ? Probe::Kind::noMatch
                : variablesIn(index, false) > 0 ? Probe::Kind::eachMatch
                                                : Probe::Kind::anyMatch};
    ColumnList key;
    for (unsigned column = 0; column < atom.variables.size(); ++column) {
      const auto variable = atom.variables[column];
      if (!variable || !bound_[*variable]) continue;
      key.push_back(column);
      probe.key.push_back(*variable);
    }
    takeAtom(index, probe.binding);
    takeConditions(probe.binding);
    kernel().join.probes.push_back(probe);
    kernel().inners.push_back({index, key});
  }

  /// Ends the kernel with the variables that are still needed, and starts the next on its results.
  void materialise(const Atom& next) {
    Bound needed(bound_.size());
    for (const unsigned variable : rule_.headVariables) needed[variable] = true;
    for (const unsigned atom : atoms_) rule_.body[atom].bind(needed);
    for (const Constraint& constraint : constraints_) markVariables(constraint, needed);
    std::vector<unsigned> kept;
    for (unsigned variable = 0; variable < bound_.size(); ++variable) {
      if (bound_[variable] && needed[variable]) kept.push_back(variable);
    }
    if (style_.putsKeyFirst) {
      std::stable_partition(kept.begin(), kept.end(), [&](unsigned variable) {
        return std::ranges::count(next.variables, variable) > 0;
      });
    }
    // A row has at least one column.
    if (kept.empty()) kept.push_back(kernel().join.probes.back().binding.columns.front().variable);
    endKernel(kept);
    startKernel();
    for (unsigned column = 0; column < kept.size(); ++column) {
      kernel().join.ofOuter.columns.push_back({column, kept[column]});
    }
  }

  void startKernel() { compiled_.kernels.push_back({{rule_.variables.size()}}); }

  void endKernel(const std::vector<unsigned>& output) {
    Join& join = kernel().join;
    join.output = output;
    const auto losesAny = [&](const Binding& binding) {
      return std::ranges::any_of(binding.columns, [&](const Binding::Column& column) {
        return std::ranges::count(output, column.variable) == 0;
      });
    };
    if (losesAny(join.ofOuter) || std::ranges::any_of(join.probes, losesAny, &Probe::binding)) {
      kernel().mayRepeat = true;
    }
  }

  const Rule& rule_;
  const RuleStyle style_;
  Bound bound_;
  Bound constant_;
  std::vector<Constraint> constraints_;  ///< constraints_ and atoms_ hold what is not compiled yet
  std::vector<unsigned> atoms_;
  CompiledRule compiled_;
};

}  // namespace

CompiledRule compileRule(const Rule& rule, std::optional<unsigned> deltaAtom, RuleStyle style) {
  return RuleCompiler(rule, style).compile(deltaAtom);
}

}  // namespace joinsim::gpulog
