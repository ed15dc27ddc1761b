#include "modules/leapfrog/core/trie_repr.h"

#include <algorithm>
#include <utility>

namespace joinsim::leapfrog {

void TrieRepr::Config::declare(Parameters& parameters) {
  parameters.add("request_cycles", request, kAnyLatency,
                 "Cycles that an iterator takes to accept a next or seek request from its join "
                 "(state IDLE)");
  parameters.add("probe_cycles", probe, kAnyLatency,
                 "Cycles that an iterator takes to compute each address that a seek probes "
                 "(states SEEK_EXP and SEEK_BIN)");
  parameters.add("load_cycles", load, kAnyLatency,
                 "Cycles that an iterator takes to register the trie nodes that a read returns "
                 "(state LOAD)");
  parameters.add("response_cycles", response, kAnyLatency,
                 "Cycles that an iterator takes to return the outcome of a next or a seek to its "
                 "join");
  parameters.add("lookahead_nodes", lookaheadNodes, "nodes", {1, kLineNodes, true},
                 "Trie nodes that an iterator fetches in one read: the node it needs and those "
                 "after it, up to the end of the 512-bit line");
  parameters.addSwitch("line_compare", lineCompare,
                       "With on, an iterator's seek compares all nodes of a read "
                       "(lookahead_nodes) with its target in one step. With off, it compares only "
                       "the first");
  parameters.add("compare_cycles", compare, kAnyLatency,
                 "Cycles that an iterator takes to compare all nodes of a read with the seek "
                 "target, when line_compare is on");
  parameters.addSwitch(
      "interpolation", interpolates,
      "With on, each PE's join has an interpolator, which lets a long seek estimate its target's "
      "position from the key values. With off, seeks use only exponential and binary search");
}

std::unique_ptr<IteratorBase> TrieRepr::make(const char* name, Clock& clock, const Config& config,
                                             Listener onResponse) {
  if (config.replacement) return config.replacement(name, clock, std::move(onResponse));
  return std::make_unique<TrieRepr>(name, clock, config, std::move(onResponse));
}

TrieRepr::TrieRepr(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                   Listener onResponse)
    : IteratorBase(name),
      config_(config),
      reader_(*this, clock, resume_, config.lookaheadNodes),
      resume_(clock, Phase::request, [this] { resume(); }),
      onResponse_(std::move(onResponse)) {}

std::optional<TrieRepr::Response> TrieRepr::open(NodeAddress header, Cycles at) {
  events_.post(at, Event::open);
  return logged(startOpen(header, at));
}

std::optional<TrieRepr::Response> TrieRepr::next(Cycles at) {
  events_.post(at, Event::next);
  return logged(startNext(at));
}

std::optional<TrieRepr::Response> TrieRepr::seek(Key target, Cycles at) {
  events_.post(at, Event::seek, target);
  return logged(startSeek(target, at));
}

std::optional<TrieRepr::Response> TrieRepr::logged(const std::optional<Response>& response) {
  if (response) {
    events_.post(response->at, response->atEnd ? Event::end : Event::found, data().value);
  }
  return response;
}

std::optional<TrieRepr::Response> TrieRepr::startOpen(NodeAddress header, Cycles at) {
  ++nexts_;
  return execute({State::loadHeader, at + config_.request, header});
}

std::optional<TrieRepr::Response> TrieRepr::startNext(Cycles at) {
  ++nexts_;
  Operation operation{State::loadCurrent, at + config_.request, registers_.position + 1};
  if (registers_.position == registers_.last) {
    operation.state = State::atEnd;
  } else if (registers_.position != heldUntil_) {
    ++lookaheadHits_;
    registers_.position = operation.probe;
    registers_.node = lookahead_[operation.probe.index() % kLineNodes];
    operation.state = State::found;
  }
  return execute(operation);
}

std::optional<TrieRepr::Response> TrieRepr::startSeek(Key target, Cycles at) {
  ++seeks_;
  Operation operation{State::found, at + config_.request, registers_.position, target};
  if (data().value >= target) return execute(operation);
  if (mayGuess_) (interpolation_ = {}).note(data().value, target);
  if (config_.lineCompare && registers_.position != std::min(heldUntil_, registers_.last)) {
    operation.state = State::seekExponential;
    operation.below = std::exchange(operation.probe, operation.probe + 1);
    compareLine(operation,
                std::span(lookahead_)
                    .subspan(operation.probe.index() % kLineNodes, heldUntil_ - operation.below));
    lookaheadHits_ += operation.state == State::found ? 1U : 0U;
  } else {
    probeFurther(operation);
  }
  return execute(operation);
}

// Reads and steps until there is a response, or a read is in flight.
std::optional<TrieRepr::Response> TrieRepr::execute(Operation operation) {
  while (operation.state < State::found) {
    ++reads_;
    const TrieNode* nodes = reader_.read(operation.probe, operation.time, operation.wait);
    if (nodes == nullptr) {
      suspended_ = operation;
      return std::nullopt;
    }
    load(operation, nodes);
  }
  return Response{operation.state == State::atEnd, operation.time + config_.response,
                  operation.wait};
}

[[gnu::flatten]] void TrieRepr::resume() {
  Operation operation = suspended_;
  const TrieNode* nodes = reader_.resume(operation.probe, operation.time, operation.wait);
  if (nodes == nullptr) return;
  load(operation, nodes);
  if (const auto response = logged(execute(operation))) onResponse_(*response);
}

// LOAD: takes in the nodes of a read.
void TrieRepr::load(Operation& operation, const TrieNode* first) {
  operation.time += config_.load;
  const Nodes nodes(first, nodesInLine(operation.probe, config_.lookaheadNodes));
  if (operation.state == State::loadHeader) return loadHeader(operation, nodes);
  if (operation.state == State::loadCurrent) return stopAtProbe(operation, nodes);
  if (config_.lineCompare) return compareLine(operation, nodes);
  compareProbe(operation, nodes);
}

void TrieRepr::loadHeader(Operation& operation, Nodes nodes) {
  const NodeAddress header = std::exchange(operation.probe, operation.probe + 1);
  registers_.last = header + nodes.front().value;
  operation.state = nodes.front().value == 0 ? State::atEnd : State::loadCurrent;
  if (nodes.front().value > 0 && nodes.size() > 1) stopAtProbe(operation, nodes.subspan(1));
}

// Moves the probe past those of `nodes` that are below the target, but not beyond the last of them.
void TrieRepr::compareLine(Operation& operation, Nodes nodes) {
  operation.time += config_.compare;
  const NodeAddress last = operation.state == State::seekBinary ? operation.above : registers_.last;
  const std::uint32_t most =
      std::min(static_cast<std::uint32_t>(nodes.size() - 1), last - operation.probe);
  std::uint32_t skipped = 0;
  for (std::uint32_t index = 0; index < most; ++index) {
    skipped += nodes[index].value < operation.target ? 1U : 0U;
  }
  if (skipped > 0) operation.below = operation.probe + (skipped - 1);
  operation.probe = operation.probe + skipped;
  nodes = nodes.subspan(skipped);
  compareProbe(operation, nodes);
}

// Ends a seek at the probe, or chooses its next read.
void TrieRepr::compareProbe(Operation& operation, Nodes nodes) {
  const Key key = nodes.front().value;
  if (mayGuess_) interpolation_.note(key, operation.target);
  if (key < operation.target) {
    if (operation.state == State::seekExponential) return probeFurther(operation);
    operation.below = operation.probe;
  } else if (operation.probe - operation.below == 1) {
    return stopAtProbe(operation, nodes);
  } else if (mayGuess_ && key == operation.target) {
    operation.time += config_.probe;  // in which it sees that there is no gap
    return stopAtProbe(operation, nodes);
  } else {
    operation.above = operation.probe;
  }
  bisect(operation);
}

// SEEK_EXP: the probe fell short, so the next is twice as far from the current position. It stops
// at the last node, or matches would be lost.
void TrieRepr::probeFurther(Operation& operation) {
  if (operation.probe == registers_.last) {
    operation.state = State::atEnd;
    return;
  }
  const std::uint32_t left = registers_.last - operation.probe;
  std::uint32_t ahead = std::max(operation.probe - registers_.position, 1U);
  if (mayGuess_ && interpolation_.isWorthBounding(left)) {
    ahead = follow(operation, interpolation_.bound());
  }
  operation.below = operation.probe;
  probeAt(operation, operation.probe + std::min(ahead, left), State::seekExponential);
}

// SEEK_BIN: narrows the bracket. Only the address of a candidate is kept, so it is read again.
void TrieRepr::bisect(Operation& operation) {
  const std::uint32_t span = operation.above - operation.below;
  if (span <= 1) {
    operation.probe = operation.above;
    operation.state = State::loadCurrent;
    return;
  }
  const std::uint32_t ahead = mayGuess_ && interpolation_.isWorthDividing(span)
                                  ? follow(operation, interpolation_.divide(span))
                                  : span / 2;
  probeAt(operation, operation.below + ahead, State::seekBinary);
}

std::uint32_t TrieRepr::follow(Operation& operation, const Interpolation::Guess& guess) {
  ++guesses_;
  operation.time += guess.time;
  return guess.ahead;
}

// With line compare, a probe moves back to the start of its aligned group of nodes, but not onto
// nodes that are already ruled out.
void TrieRepr::probeAt(Operation& operation, NodeAddress address, State state) const {
  if (config_.lineCompare) {
    address =
        std::max(operation.below + 1, NodeAddress(address.index() & ~(config_.lookaheadNodes - 1)));
  }
  operation.probe = address;
  operation.time += config_.probe;
  operation.state = state;
}

void TrieRepr::stopAtProbe(Operation& operation, Nodes nodes) {
  registers_.position = operation.probe;
  registers_.node = nodes.front();
  heldUntil_ = operation.probe + static_cast<std::uint32_t>(nodes.size() - 1);
  keepLookahead(operation.probe, nodes);
  operation.state = State::found;
}

}  // namespace joinsim::leapfrog
