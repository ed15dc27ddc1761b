#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <vector>

#include "modules/base/block.h"
#include "modules/leapfrog/types/trie_node.h"
#include "tlm_sockets/extensions.h"
#include "tlm_sockets/sockets.h"

namespace joinsim::leapfrog {

class PageStream;

/// A unit's fill port. One stream holds it at a time, in order of request.
struct FillPort {
  FillPort(const char* name, Clock& clock);

  InitiatorPort port;
  std::deque<PageStream*> claims;
};

/// Moves one page at a time from global memory to a unit.
///
/// Ports: `memory()` reads a page as one burst.
/// Timing: the stream asks the unit for a cache slot when it asks memory for the page, or else in
/// the cycle after another stream has left the unit's port. Until the unit has a slot, the lines
/// wait in the stream's buffer. A line can leave the buffer in the cycle after it arrives.
class PageStream : public Block {
 public:
  struct Request {
    PageTag page{};
    unsigned unit = 0;
    bool isPrefetch = false;
  };

  /// `owner` wakes whenever it is worth calling advance().
  PageStream(const sc_core::sc_module_name& name, Process& owner, PageSize pageSize);

  InitiatorSocket& memory() { return memory_.socket; }

  bool isIdle() const { return state_ == State::idle; }
  const Request& request() const { return request_; }

  /// Starts a page, which is requested from memory in cycle `at`.
  void start(const Request& request, FillPort& fill, Cycles at);
  /// Returns true once, when the unit has the whole page.
  bool advance();

  std::string waitingFor() const override;

 private:
  friend FillPort;
  enum class State : std::uint8_t { idle, asking, waitingForPort, reserving, filling };

  bool hasPort() const { return fill_->claims.front() == this; }
  void bufferLines();
  void sendToUnit(ReusedPayload& payload, tlm::tlm_command command, Cycles at);
  void onMemoryResponse(Cycles at);
  void onFillResponse(Cycles at);

  Process& owner_;
  const PageSize pageSize_;
  std::vector<TrieNode> page_;
  ReusedPayload reservation_;
  ReusedPayload payload_;
  Beats& beats_ = payload_.attach<Beats>();
  Loan& loan_ = payload_.attach<Loan>();
  InitiatorPort memory_;

  State state_ = State::idle;
  Request request_;
  FillPort* fill_ = nullptr;
  Cycles startedAt_;
  Cycles askedAt_;
  Cycles readAt_;
  Cycles answeredAt_;  ///< by the unit

  enum class Cause : std::uint8_t { none, miss, prefetch };
  Track activity_{*this, "stream", Track::Kind::state, {"", "miss", "prefetch"}};
  enum class Event : std::uint8_t { read, deliver };
  Track events_{*this, "events", Track::Kind::event, {"read page {}", "delivered to unit{}"}};
  Counter busyCycles_{*this,
                      {"busy_cycles", "cycles",
                       "Cycles in which the stream was moving a page from global memory "
                       "to a unit"}};
};

}  // namespace joinsim::leapfrog
