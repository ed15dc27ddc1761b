#pragma once

#include <exception>
#include <string>
#include <utility>
#include <vector>

#include "platform/engines/common/outcome.h"

namespace joinsim {

/// An exception that ends a run early. It carries the reason up to the code that holds the Outcome.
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
