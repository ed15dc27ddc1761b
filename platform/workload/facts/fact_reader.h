#pragma once

#include "platform/workload/facts/formats/fact_file.h"
#include "platform/workload/relations/tuples.h"

namespace joinsim {

/// Chooses one format for a fact file, reads it by that format's rules as a set, and says in
/// `notes` what was read. docs/inputs.md gives the rules.
Tuples readFacts(const FactRequest& request, Dictionary& dictionary, const Notes& notes);

}  // namespace joinsim
