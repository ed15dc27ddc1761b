#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>
#include <vector>

#include "tlm_sockets/clock/clock.h"

namespace joinsim {

/// A round-robin arbiter: grants one resource to its clients in turn, and wakes the Process that
/// serves them. Clients may ask ahead of time.
class RoundRobin {
 public:
  struct Turn {
    unsigned client = 0;
    Cycles askedAt;
  };

  RoundRobin(unsigned clients, Process& server)
      : server_(server), asking_(clients / kWordBits + 1), askingFrom_(clients, Cycles::never()) {}

  void request(unsigned client, Cycles from) {
    note(client, from);
    server_.wakeAt(std::max(from, freeAt_));
  }

  /// As request(), without waking the server, which must call occupyUntil() afterwards.
  void note(unsigned client, Cycles from) {
    if (std::exchange(askingFrom_[client], from) == Cycles::never()) toggle(client, +1);
  }

  void withdraw(unsigned client) {
    if (std::exchange(askingFrom_[client], Cycles::never()) != Cycles::never()) toggle(client, -1);
  }

  /// The client whose turn it is in this cycle. If there is none, the server wakes when there is.
  std::optional<unsigned> grant() {
    if (requests_ == 0 || !server_.reached(freeAt_)) return std::nullopt;
    const Turn turn = turnAt(server_.clock().now());
    if (turn.askedAt > server_.clock().now()) {
      server_.wakeAt(turn.askedAt);
      return std::nullopt;
    }
    take(turn);
    return turn.client;
  }

  /// The client that would be granted in `cycle`. If none asks by then, the one that asks first. If
  /// none asks at all, `askedAt` is never().
  Turn turnAt(Cycles cycle) const {
    Turn earliest{0, Cycles::never()};
    unsigned client = lastGranted_;
    for (int left = requests_; left > 0; --left) {
      client = requests_ == 1 ? xorOfAskingClients_ : nextAsking(client + 1);
      const Cycles from = askingFrom_[client];
      if (from <= cycle) return {client, from};
      if (from < earliest.askedAt) earliest = {client, from};
    }
    return earliest;
  }

  void take(const Turn& turn) {
    askingFrom_[turn.client] = Cycles::never();
    toggle(turn.client, -1);
    askedAt_ = turn.askedAt;
    lastGranted_ = turn.client;
  }

  /// Ends a grant: the next can be made in cycle `freeAt`.
  void occupyUntil(Cycles freeAt) {
    freeAt_ = freeAt;
    if (requests_ > 0) server_.wakeAt(freeAt);
  }

  /// Gives the next turn to the first client.
  void restart() { lastGranted_ = kNobody; }

  bool hasRequests() const { return requests_ > 0; }
  /// The cycle from which the client that was granted last had been asking.
  Cycles askedAt() const { return askedAt_; }

 private:
  static constexpr unsigned kWordBits = 64;
  static constexpr unsigned kNobody = ~0U;  ///< the client before client 0
  static std::uint64_t bit(unsigned client) { return std::uint64_t{1} << client % kWordBits; }

  void toggle(unsigned client, int change) {
    asking_[client / kWordBits] ^= bit(client);
    xorOfAskingClients_ ^= client;
    requests_ += change;
  }

  unsigned nextAsking(unsigned from) const {
    unsigned word = from / kWordBits;
    std::uint64_t candidates = asking_[word] & ~(bit(from) - 1);
    while (candidates == 0) {
      word = word + 1 == asking_.size() ? 0 : word + 1;
      candidates = asking_[word];
    }
    return word * kWordBits + static_cast<unsigned>(std::countr_zero(candidates));
  }

  Process& server_;
  std::vector<std::uint64_t> asking_;  ///< a bit per client
  std::vector<Cycles> askingFrom_;
  int requests_ = 0;
  unsigned xorOfAskingClients_ = 0;  ///< so that a client that asks alone needs no search
  unsigned lastGranted_ = kNobody;
  Cycles askedAt_;
  Cycles freeAt_;
};

}  // namespace joinsim
