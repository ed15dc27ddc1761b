#pragma once

#include <vector>

#include "platform/workload/datalog/checking/types.h"
#include "platform/workload/datalog/program.h"

namespace joinsim {

/// The types as declared, which the checked program does not keep.
struct DeclaredTypes {
  TypeSystem system;
  std::vector<std::vector<TypeSystem::Branches>> ofColumns;  ///< per relation
};

/// Gives `program` its relations, their files, and its constructors. Both arguments must outlive
/// the result.
DeclaredTypes declareRelations(const syntax::Program& written, Program& program);

/// The relation of an atom. Refuses an unknown one, and the wrong number of arguments.
unsigned relationOf(const syntax::Term& atom, const Program& program);

}  // namespace joinsim
