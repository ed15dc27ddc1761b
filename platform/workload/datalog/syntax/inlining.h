#pragma once

#include "platform/workload/datalog/syntax/terms.h"

namespace joinsim {

/// Replaces the atoms of inline relations with the bodies of their clauses, where that keeps the
/// meaning. Returns the relations that nothing reads any more, and removes their clauses. The atoms
/// must have the right numbers of arguments.
syntax::NameSet inlineRelations(syntax::Program& program, syntax::FreshNames& fresh);

}  // namespace joinsim
