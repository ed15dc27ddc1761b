#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>

#include "modules/base/parameters.h"
#include "modules/leapfrog/core/interpolation.h"
#include "modules/leapfrog/core/iterator_base.h"

namespace joinsim::leapfrog {

/// An iterator over one slice of a trie, that is, one sorted list of siblings (thesis 3.2). It
/// steps to the next key, or seeks a target by exponential and then binary search.
///
/// Ports: `memory()` reads a node and its neighbours, which are kept as the lookahead.
/// Timing: an operation takes request + response cycles, plus, for each read, the memory's latency
/// and the load cycles. Each probe of a seek takes the probe cycles before its read. With line
/// compare, a seek takes the compare cycles for the lookahead, and again after each read. The time
/// of an Interpolation's guess adds to the probe cycles.
class TrieRepr final : public IteratorBase {
 public:
  struct Config {
    Cycles request{0};
    Cycles probe{0};
    Cycles load{0};
    Cycles response{0};
    unsigned lookaheadNodes = 2;
    bool lineCompare = false;
    Cycles compare{1};
    bool interpolates = false;
    IteratorFactory replacement = {};  ///< if set, makes a user's iterator instead

    void declare(Parameters& parameters);
  };

  /// The iterator's operations without their log events, for a caller that has checked that nothing
  /// is logged.
  struct Unlogged {
    TrieRepr& iterator;

    std::optional<Response> open(NodeAddress header, Cycles at) {
      return iterator.startOpen(header, at);
    }
    std::optional<Response> next(Cycles at) { return iterator.startNext(at); }
    std::optional<Response> seek(Key target, Cycles at) { return iterator.startSeek(target, at); }
  };

  /// Makes a TrieRepr, or the user's replacement for it.
  static std::unique_ptr<IteratorBase> make(const char* name, Clock& clock, const Config& config,
                                            Listener onResponse);

  TrieRepr(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
           Listener onResponse);

  InitiatorSocket& memory() override { return reader_.socket(); }
  /// Sets whether the next seeks may use the interpolator, which the iterators of a join share.
  void setMayGuess(bool mayGuess) { mayGuess_ = mayGuess; }
  bool isLogged() const { return events_.hasListener(); }

  std::optional<Response> open(NodeAddress header, Cycles at) override;
  std::optional<Response> next(Cycles at) override;
  std::optional<Response> seek(Key target, Cycles at) override;
  void restorePosition(const TrieReprSnapshot& snapshot) override {
    registers_ = snapshot;
    heldUntil_ = snapshot.position;
  }

 private:
  friend class InPlaceIterator;

  /// The purpose of the pending read (Figure 3.2), or how the operation has ended.
  enum class State : std::uint8_t {
    loadHeader,
    loadCurrent,
    seekExponential,
    seekBinary,
    found,
    atEnd,
  };

  /// An operation under way. Its answer lies in (below, above], and `probe` is being read.
  struct Operation {
    State state = State::atEnd;
    Cycles time;
    NodeAddress probe = {};
    Key target = 0;
    NodeAddress below = {};
    NodeAddress above = {};
    MemoryWait wait = {};
  };

  /// The node that was probed, and those after it that came with it.
  using Nodes = std::span<const TrieNode>;

  std::optional<Response> startOpen(NodeAddress header, Cycles at);
  std::optional<Response> startNext(Cycles at);
  std::optional<Response> startSeek(Key target, Cycles at);
  std::optional<Response> logged(const std::optional<Response>& response);
  std::optional<Response> execute(Operation operation);
  void resume();
  void load(Operation& operation, const TrieNode* first);
  void loadHeader(Operation& operation, Nodes nodes);
  void compareLine(Operation& operation, Nodes nodes);
  void compareProbe(Operation& operation, Nodes nodes);
  void probeAt(Operation& operation, NodeAddress address, State state) const;
  void probeFurther(Operation& operation);
  void bisect(Operation& operation);
  std::uint32_t follow(Operation& operation, const Interpolation::Guess& guess);
  void stopAtProbe(Operation& operation, Nodes nodes);
  void keepLookahead(NodeAddress first, Nodes nodes) {
    // Store the last node first: with the default lookahead of two, the loop below never runs.
    lookahead_[heldUntil_.index() % kLineNodes] = nodes.back();
    for (std::uint32_t index = 1; index + 1 < nodes.size(); ++index) {
      lookahead_[(first + index).index() % kLineNodes] = nodes[index];
    }
  }

  const Config config_;
  std::array<TrieNode, kLineNodes> lookahead_;  ///< each node at its place in the line
  NodeAddress heldUntil_;
  bool mayGuess_ = config_.interpolates;
  Interpolation interpolation_;

  Counter nexts_{*this,
                 {"nexts", "operations",
                  "Steps of the iterator to the next node, including the step to the "
                  "first node of each list"}};
  Counter seeks_{*this,
                 {"seeks", "operations",
                  "Seeks of the iterator: searches for the first key at or above a target"}};
  Counter reads_{
      *this,
      {"reads", "reads", "Reads that the iterator made, each of up to lookahead_nodes trie nodes"}};
  Counter guesses_{
      *this,
      {"guesses", "reads", "Reads of the iterator whose address the interpolator estimated"}};
  Counter lookaheadHits_{
      *this,
      {"lookahead_hits", "operations",
       "Nexts and seeks that needed no read, because the iterator's last read had fetched their "
       "node"}};

  enum class Event : std::uint8_t { open, next, seek, found, end };
  Track events_{
      *this, "events", Track::Kind::event, {"open", "next", "seek {key}", "found {key}", "end"}};

  Operation suspended_;
  NodeReader reader_;
  Process resume_;
  const Listener onResponse_;
};

}  // namespace joinsim::leapfrog
