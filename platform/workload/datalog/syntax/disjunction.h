#pragma once

#include <vector>

#include "platform/workload/datalog/syntax/terms.h"

namespace joinsim {

/// How many conjunctions a body has once its disjunctions are multiplied out. Throws InputError if
/// there are too many.
std::size_t alternativesIn(const syntax::Term& body);

/// Splits a clause into one rule for each head and each conjunction. A fact gives one rule, with an
/// empty body.
std::vector<syntax::Rule> rulesOf(const syntax::Clause& clause);

}  // namespace joinsim
