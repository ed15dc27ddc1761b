#pragma once

#include "platform/engines/dbmesh/hardware.h"
#include "platform/workload/datalog/program.h"

namespace joinsim::dbmesh {

/// How the columns of a rule's two atoms lie in packets. The variables that the rule compares come
/// first.
struct RecordLayout {
  static constexpr unsigned kPadding = ~0U;

  /// Throws Unsupported.
  RecordLayout(const Rule& rule, const Atom& probeAtom, const Atom& buildAtom,
               const Hardware& hardware);

  // The variable of each column of a probe record and of a build record.
  std::vector<unsigned> probe;
  std::vector<unsigned> build;
  /// The variable of each word of a result, or kPadding.
  std::vector<unsigned> result;
  /// Complete except for its tables, which the testbed fills in.
  MeshJoin join;
};

}  // namespace joinsim::dbmesh
