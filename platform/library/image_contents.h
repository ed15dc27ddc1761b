#pragma once

#include <joinsim/image.h>
#include <vector>

#include "platform/engines/leapfrog/program_image.h"
#include "platform/library/resolved_config.h"

namespace joinsim {

/// The state behind an Image, which the installed header hides.
struct Image::Contents {
  Contents(const WorkloadSpec& spec, ResolvedConfig& config);

  Row rowOf(unsigned relation, Tuple tuple) const;

  const Program program;
  const leapfrog::ProgramImage image;
  /// The program's dictionary, plus the symbols and records that host calls have created. Null if
  /// the program makes no host calls.
  const std::shared_ptr<Dictionary> grown;
  WorkloadSpec workload;  ///< without the rows of `tuples`, which the caller owns
  std::vector<unsigned char> bytes;
};

}  // namespace joinsim
