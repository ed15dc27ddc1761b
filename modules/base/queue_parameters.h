#pragma once

#include <string>

#include "modules/base/parameters.h"
#include "tlm_sockets/fifo/timed_fifo.h"

namespace joinsim {

/// Declares the depth and latency of a queue that holds `contents`.
inline void declareQueue(Parameters& parameters, const std::string& name, FifoConfig& queue,
                         const std::string& contents) {
  parameters.add("queues." + name + ".depth", queue.depth, "entries", {1, 65'536},
                 "Entries in the queue of " + contents);
  parameters.add("queues." + name + ".latency", queue.latency, kAtLeastOneCycle,
                 "Cycles from write to earliest read in the queue of " + contents);
}

}  // namespace joinsim
