#pragma once

#include <vector>

#include "platform/workload/datalog/syntax/terms.h"

namespace joinsim {

/// How many conjunctions a body multiplies out into. Refuses too many.
std::size_t alternativesIn(const syntax::Term& body);

/// A rule for each head and each such conjunction. A fact has one, with no literals.
std::vector<syntax::Rule> rulesOf(const syntax::Clause& clause);

}  // namespace joinsim
