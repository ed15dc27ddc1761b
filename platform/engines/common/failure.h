#pragma once

#include <exception>
#include <string>
#include <utility>
#include <vector>

#include "platform/engines/common/outcome.h"

namespace joinsim {

/// Carries the reason why a run ends short up to the code that has its Outcome.
struct Failure : std::exception {
  Failure(Status itsStatus, std::vector<std::string> itsDiagnosis)
      : status(itsStatus), diagnosis(std::move(itsDiagnosis)) {}

  void recordIn(Outcome& outcome) const {
    outcome.status = status;
    outcome.diagnosis = diagnosis;
  }

  Status status;
  std::vector<std::string> diagnosis;
};

}  // namespace joinsim
