#pragma once

#include <string>

#include "modules/base/block.h"
#include "modules/base/parameters.h"
#include "modules/leapfrog/types/task.h"
#include "tlm_sockets/fifo/fifo_merge.h"

namespace joinsim::leapfrog {

/// The part of the arbiter that gathers the units' results (thesis 5.2.3).
///
/// Ports: `results` from each unit; `output`.
/// Timing: each result takes `collect` cycles. Units take turns round robin, one burst per turn. A
/// burst from a PE that streams moves `width` results at a time, and a count moves as one result.
class ResultCollector : public Block, public IdleSignal {
  Process collect_;

 public:
  struct Config {
    Cycles collect{1};
    unsigned width = 1;

    void declare(Parameters& parameters);
  };

  FifoMerge<ResultBurst> results;
  FifoOut<ResultBurst> output{"output", collect_};

  ResultCollector(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                  unsigned units);

  void restart() override { results.restart(); }
  bool isIdle(Process& watcher) override;
  std::string waitingFor() const override;

 private:
  void collect();

  Clock& clock_;
  const Config config_;
  Cycles workDoneAt_;

  Track activity_{*this, "work", Track::Kind::state, {"", "moving results"}};
  Counter busyCycles_{*this,
                      {"busy_cycles", "cycles",
                       "Cycles that the arbiter spent moving results from the units to "
                       "the output queue"}};
  Counter collected_{*this,
                     {"results", "tuples", "Results that the arbiter moved to the output queue"}};
};

}  // namespace joinsim::leapfrog
