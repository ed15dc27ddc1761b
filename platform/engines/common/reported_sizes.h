#pragma once

#include "platform/engines/common/outcome.h"
#include "platform/workload/datalog/program.h"

namespace joinsim {

/// The name and size of each .output or .printsize relation. `sizeOf` takes a relation's index.
template <class SizeOf>
NamedCounts reportedSizes(const Program& program, SizeOf sizeOf) {
  NamedCounts sizes;
  for (unsigned index = 0; index < program.relations.size(); ++index) {
    const Relation& relation = program.relations[index];
    if (relation.isReported()) sizes.emplace_back(relation.name, sizeOf(index));
  }
  return sizes;
}

}  // namespace joinsim
