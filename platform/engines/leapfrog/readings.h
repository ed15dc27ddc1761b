#pragma once

#include "modules/leapfrog/accelerator.h"
#include "platform/engines/common/job_report.h"
#include "platform/engines/common/monitor.h"

// What the statistics say of an Accelerator, whichever host drives it.

namespace joinsim::leapfrog {

/// Says that global memory is full, and what would hold `needed` nodes.
std::string describeShortage(std::uint64_t needed, GlobalMemory::Capacity capacity);

/// Why a job has failed.
std::string describeFault(const Fault& fault, GlobalMemory::Capacity capacity);

/// The status of a job that has ended, with or without a fault.
JobReport::Status jobStatusAfter(const Fault& fault);

/// The iterations of the latest job, which must have reached its first task.
std::vector<IterationReport> iterationsOf(const Accelerator& accelerator);

/// Divides up the cycles of all PEs in all jobs so far, which together took `elapsed`.
std::vector<TimeSpent> breakdownOf(const Accelerator& accelerator, Cycles elapsed);

}  // namespace joinsim::leapfrog
