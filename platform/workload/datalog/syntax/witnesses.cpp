#include "platform/workload/datalog/syntax/witnesses.h"

#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>

#include "platform/support/wording.h"
#include "platform/workload/datalog/syntax/grounding.h"
#include "platform/workload/datalog/syntax/size_limits.h"

namespace joinsim {
namespace {

using syntax::NameSet;
using syntax::Term;

class WitnessFinder {
 public:
  WitnessFinder(Term& body, const Term& user, const NameSet& known, syntax::FreshNames& fresh)
      : body_(body), known_(known), fresh_(fresh), wanted_(variablesInScope(body)) {
    wanted_.merge(variablesInScope(user));
    for (const std::string& name : groundedBy(body, known)) wanted_.erase(name);
  }

  std::vector<Term> added;
  /// The error to report, unless another aggregate binds the same variable.
  std::optional<InputError> refusal;

  /// `between` are the variables of the aggregates between `body` and this term.
  void search(Term& term, const Term* outermost = nullptr, NameSet between = {}) {
    if (wanted_.empty()) return;
    if (term.isAggregate()) {
      if (outermost == nullptr) outermost = &term;
      NameSet around = groundedBy(body_, known_, outermost);
      // An aggregate that was replaced before still has a value.
      if (!results_.empty()) {
        around.insert(results_.begin(), results_.end());
        around = groundedBy(body_, around, outermost);
      }
      NameSet own = groundedBy(term.operands.front(), around);
      std::erase_if(own, [&](const std::string& name) { return around.contains(name); });
      if (const std::string* witness = witnessAmong(own)) {
        if (mayHaveWitness(term, *witness, between)) bindWitnesses(term, around, own);
        return;
      }
      between.merge(own);
    }
    for (Term& operand : term.operands) search(operand, outermost, between);
  }

 private:
  const std::string* witnessAmong(const NameSet& names) const {
    const auto found = std::ranges::find_first_of(names, wanted_);
    return found != names.end() ? &*found : nullptr;
  }

  bool mayHaveWitness(const Term& aggregate, const std::string& witness, const NameSet& between) {
    const std::string name = inQuotes(syntax::FreshNames::asWritten(witness));
    const NameSet used = variablesIn(aggregate);
    std::string cause;
    if (aggregate.text != "min" && aggregate.text != "max") {
      cause = name + " is ungrounded outside this " + aggregate.text +
              "; bind it there too, to group by it";
    } else if (std::ranges::find_first_of(between, used) != between.end()) {
      cause = "the witness " + name +
              " depends on an aggregate around this one, which is not supported; derive it as a "
              "relation";
    }
    if (!cause.empty() && !refusal) refusal.emplace(aggregate.where, cause);
    return cause.empty();
  }

  void bindWitnesses(Term& aggregate, const NameSet& around, const NameSet& own) {
    const Term result = fresh_.variable(aggregate.text, aggregate.where);
    results_.insert(result.text);
    Term original = std::exchange(aggregate, result);
    Term copy = original;
    const NameSet targets = variablesInScope(copy.operands.back());
    const NameSet selfBound = groundedBy(copy.operands.front(), {});
    std::map<std::string, std::string> witnesses;
    std::map<std::string, std::string> locals;
    for (const std::string& name : variablesIn(copy)) {
      if (wanted_.contains(name)) {
        if (own.contains(name)) witnesses[name] = fresh_.after(name);
      } else if (!around.contains(name) || (targets.contains(name) && selfBound.contains(name))) {
        locals[name] = fresh_.after(name);
      }
    }
    renameVariables(original, witnesses);
    renameVariables(copy, locals);
    added.push_back(operation("=", result, original));
    added.push_back(operation("=", copy.operands.back(), result));
    std::ranges::move(copy.operands.front().operands, std::back_inserter(added));
  }

  const Term& body_;
  const NameSet& known_;
  syntax::FreshNames& fresh_;
  NameSet wanted_;
  NameSet results_;
};

}  // namespace

void groundWitnesses(Term& body, Term& user, const NameSet& known, syntax::FreshNames& fresh) {
  // A copy may bring aggregates with witnesses of their own.
  while (true) {
    WitnessFinder finder(body, user, known, fresh);
    finder.search(body);
    finder.search(user);
    if (finder.added.empty() && finder.refusal) throw InputError(*finder.refusal);
    if (finder.added.empty()) return;
    std::ranges::move(finder.added, std::back_inserter(body.operands));
    requireAtMost(termsIn(body), kMostTermsOfRule,
                  "with its witnesses bound, this rule has more terms", body.where);
  }
}

}  // namespace joinsim
