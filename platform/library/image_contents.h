#pragma once

#include <joinsim/image.h>
#include <vector>

#include "platform/engines/leapfrog/program_image.h"
#include "platform/library/resolved_config.h"

namespace joinsim {

struct Image::Contents {
  Contents(const WorkloadSpec& spec, ResolvedConfig& config);

  Row rowOf(unsigned relation, Tuple tuple) const;

  const Program program;
  const leapfrog::ProgramImage image;
  /// With what the host has made since. Null if the program makes no host calls.
  const std::shared_ptr<Dictionary> grown;
  WorkloadSpec workload;  ///< without the rows of its tuples, which were the caller's
  std::vector<unsigned char> bytes;
};

}  // namespace joinsim
