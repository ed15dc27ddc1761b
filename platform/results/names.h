#pragma once

#include <string_view>

#include "platform/engines/common/outcome.h"
#include "tlm_sockets/clock/timing.h"

namespace joinsim {

// As the summary and the statistics write them.
std::string_view nameOf(Status status);
std::string_view nameOf(JobReport::Status status);
std::string_view nameOf(Check check);
std::string_view nameOf(Timing timing);

}  // namespace joinsim
