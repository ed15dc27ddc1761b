#pragma once

#include <array>

#include "modules/triejax/query.h"
#include "modules/triejax/station.h"
#include "tlm_sockets/annotated_port.h"

namespace joinsim::triejax {

/// Loads the index range of a trie node's children (the paper's Figure 11).
///
/// Ports: `memory()`, for its loads.
/// Timing: a step to load both ends of a range, and one to pass it on or to load the next.
class Midwife final : public Station {
 public:
  Midwife(const sc_core::sc_module_name& name, Clock& clock, unsigned threads, Cycles latency);

  InitiatorSocket& memory() { return memory_.socket; }

  /// Queues a request to set `children` to the range of node `parent`, from the array at address
  /// `childRanges`. The requests are served when the thread arrives, and it then goes to `next`.
  void ask(ThreadId thread, std::uint64_t childRanges, std::uint32_t parent, ArrayRange& children,
           Station& next) {
    store_[thread].requests.push_back(
        {childRanges + std::uint64_t{parent} * sizeof parent, &children});
    store_[thread].next = &next;
  }

 private:
  struct Request {
    std::uint64_t address;
    ArrayRange* children;
  };

  struct State {
    std::vector<Request> requests;
    Station* next = nullptr;
    bool hasLoaded = false;
    std::array<std::uint32_t, 2> ends{};
  };

  Hop step(ThreadId thread, Cycles done) override;

  AnnotatedPort memory_;
  std::vector<State> store_;
  Counter loads_{*this,
                 {"loads", "loads", "Ranges of a trie node's children that the Midwife loaded"}};
  Counter memoryCycles_{
      *this, {"memory_cycles", "cycles", "Cycles that threads waited for the Midwife's loads"}};
};

}  // namespace joinsim::triejax
