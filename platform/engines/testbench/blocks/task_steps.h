#pragma once

#include <string>
#include <vector>

#include "platform/engines/testbench/blocks/rig.h"

// Readers and formats for tasks, results and pages, which the testbenches of several blocks share.
namespace joinsim::testbench {

/// Reads the keys `lowest` and `highest` of a map.
blocks::KeyRange readKeyRange(const Section& section);

/// `otherKeys` may stand beside those of the task.
blocks::Task readTask(const Section& section, const BlockTest& test,
                      std::vector<std::string> otherKeys = {});
blocks::Page readPage(const Section& section, const BlockTest& test);

OutputKind resultOutput();
OutputKind taskOutput(const std::string& name, const std::string& plural);
Fields fieldsOf(const blocks::Task& task);

}  // namespace joinsim::testbench
