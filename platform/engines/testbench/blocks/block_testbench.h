#pragma once

#include <memory>
#include <string>
#include <vector>

#include "platform/engines/testbench/blocks/rig.h"

namespace joinsim::testbench {

/// The parsed and checked testbench of a single block, such as the arbiter.
class BlockTestbench {
 public:
  /// The blocks that testbench.block can name.
  static std::vector<std::string> blockNames();

  /// Throws InputError. `config` and `choices` must outlive this object.
  BlockTestbench(const std::string& block, const Section& testbench,
                 const leapfrog::Accelerator::Config& config,
                 const leapfrog::BlockChoices& choices);
  BlockTestbench(const BlockTestbench&) = delete;
  BlockTestbench& operator=(const BlockTestbench&) = delete;

  const std::string& block() const { return block_; }
  std::unique_ptr<Bench> elaborate(const char* name, Clock& clock) const;

 private:
  const std::string block_;
  BlockTest test_;
  BlockKind kind_;
  Script script_;
};

}  // namespace joinsim::testbench
