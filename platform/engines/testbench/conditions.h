#pragma once

#include <functional>
#include <string>
#include <vector>

#include "platform/engines/testbench/script.h"

namespace joinsim::testbench {

/// Reads a value from the hardware, and changes nothing.
using Probe = std::function<std::uint64_t(Bench&)>;

/// Whether `expected` is a number, or a map with at_least or at_most.
bool isAmount(const Section& expected);

Condition amountIs(const Section& expected, const std::string& subject,
                   Discrepancy::Outlook outlook, Probe probe);

/// `probe` gives an index into `names`.
Condition nameIs(const Section& expected, const std::vector<std::string>& names,
                 Discrepancy::Outlook outlook, Probe probe);

}  // namespace joinsim::testbench
