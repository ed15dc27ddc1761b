#pragma once

#include <functional>
#include <memory>

#include "modules/base/block.h"
#include "modules/leapfrog/core/match_handler.h"
#include "modules/leapfrog/core/pe_owner.h"

namespace joinsim::leapfrog {

/// The interface of a core, as its unit sees it. LeapfrogTriejoinCore implements it, and so does
/// the wrapper of a user's core.
class CoreBase : public Block, public IdleSignal, public PeOwner {
 public:
  sc_core::sc_fifo_in<Task> tasks{"tasks"};
  sc_core::sc_fifo_out<ResultBurst> results{"results"};
  sc_core::sc_fifo_out<Task> spills{"spills"};
  sc_core::sc_port<SpillRule> spillRule{"spill_rule"};

  virtual unsigned readers() const = 0;
  virtual InitiatorSocket& memory(unsigned reader) = 0;

 protected:
  using Block::Block;
};

using CoreFactory = std::function<std::unique_ptr<CoreBase>(const char* name, Clock&)>;

}  // namespace joinsim::leapfrog
