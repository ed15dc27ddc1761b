#pragma once

#include <span>
#include <utility>
#include <vector>

#include "modules/leapfrog/core/page_directory.h"
#include "modules/leapfrog/types/trie_node.h"
#include "tlm_sockets/clock/track.h"
#include "tlm_sockets/extensions.h"
#include "tlm_sockets/sockets.h"

namespace joinsim::leapfrog {

/// Time spent waiting for memory.
struct MemoryWait {
  Cycles total;
  Cycles onMisses;

  MemoryWait& operator+=(const MemoryWait& other) {
    total += other.total;
    onMisses += other.onMisses;
    return *this;
  }
};

/// Makes `payload` read a node into `nodes`, with as many after it as fit there and are in its
/// line.
inline Payload& prepareNodeRead(ReusedPayload& payload, NodeAddress address,
                                std::span<TrieNode> nodes) {
  return payload.prepare(tlm::TLM_READ_COMMAND, byteAddress(address),
                         nodes.first(nodesInLine(address, static_cast<unsigned>(nodes.size()))));
}

/// An iterator's memory port: reads a node and those after it in the same line.
///
/// The timing modes differ here. An accurate read is a non-blocking transaction. A fast read of a
/// resident page takes the nodes in place, through a pointer into the cache, and ahead of time as
/// far as the cache allows.
class NodeReader {
 public:
  NodeReader(Traced& owner, Clock& clock, Process& client, unsigned nodesPerRead);

  InitiatorSocket& socket() { return port_.socket; }

  /// Reads in cycle `time`. Returns the nodes, moves `time` to their arrival and adds to `wait`,
  /// or returns null and wakes the client when it is worth calling resume().
  const TrieNode* read(NodeAddress address, Cycles& time, MemoryWait& wait) {
    if (!isInPlace(address, time) && !turnTo(address, time)) {
      return state_ == State::arrived ? takeArrival(time, wait) : nullptr;
    }
    page_->noteHits(1, time);
    const Cycles arrival = ports_.book(address, time) + ports_.after;
    wait.total += arrival - std::exchange(time, arrival);
    return page_->at(address);
  }

  /// Takes up a read that returned null, once the client has been woken.
  const TrieNode* resume(NodeAddress address, Cycles& time, MemoryWait& wait) {
    return state_ == State::idle ? read(address, time, wait) : takeArrival(time, wait);
  }

  /// Whether a read in cycle `time` would find the node in page().
  bool isInPlace(NodeAddress address, Cycles time) const {
    return page_->has(address) && time >= page_->landedAt && time < horizon();
  }
  // These are for a reader that has read in place.
  ResidentPage& page() const { return *page_; }
  const ReadPorts& ports() const { return ports_; }
  Cycles horizon() const { return directory_->horizon(); }

 private:
  enum class State : std::uint8_t { idle, sending, sent, arrived };

  const TrieNode* takeArrival(Cycles& time, MemoryWait& wait) {
    state_ = State::idle;
    wait.total += arrival_ - std::exchange(time, arrival_);
    wait.onMisses += missStall_.cycles;
    stall_.hold(arrival_ - missStall_.cycles, arrival_, true);
    return buffer_.data();
  }
  /// Returns whether the read can be made in place. If not, it has been sent as a transaction, or
  /// postponed.
  [[gnu::noinline]] bool turnTo(NodeAddress address, Cycles time);
  void askForDirectory();
  void onResponse(Cycles at);

  ResidentPage noPage_;
  ResidentPage* page_ = &noPage_;
  PageDirectory* directory_ = nullptr;
  ReadPorts ports_;
  Clock& clock_;
  Process& client_;
  bool mayGetDirectory_;
  State state_ = State::idle;
  Cycles arrival_;
  std::vector<TrieNode> buffer_;
  ReusedPayload payload_;
  MissStall& missStall_ = payload_.attach<MissStall>();
  InitiatorPort port_;
  Track stall_;
};

}  // namespace joinsim::leapfrog
