#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "modules/base/block.h"
#include "modules/leapfrog/core/node_reader.h"

namespace joinsim::leapfrog {

/// The registers that put an iterator back where it was.
struct TrieReprSnapshot {
  NodeAddress position;
  NodeAddress last;
  TrieNode node;
};

/// The interface of an iterator over one slice, as its join sees it. TrieRepr implements it, and so
/// does the wrapper of a user's iterator.
class IteratorBase : public Block {
 public:
  struct Response {
    bool atEnd = false;
    Cycles at;
    MemoryWait wait;
  };
  /// Is called for each operation that did not finish within its call.
  using Listener = std::function<void(const Response&)>;

  virtual InitiatorSocket& memory() = 0;

  // Each operation starts in cycle `at`, and returns its response if that is already known.
  // Otherwise the Listener gets it later. After a response with `atEnd`, only open() and
  // restorePosition() may follow.
  /// Goes to the first node of the slice with this header: the thesis's configureSlice and first
  /// next.
  virtual std::optional<Response> open(NodeAddress header, Cycles at) = 0;
  virtual std::optional<Response> next(Cycles at) = 0;
  virtual std::optional<Response> seek(Key target, Cycles at) = 0;

  virtual void restorePosition(const TrieReprSnapshot& snapshot) = 0;

  /// Says that these pages have changed. A TrieRepr keeps nothing from one slice to the next.
  virtual void invalidate(PageRange /*pages*/) {}

  const TrieReprSnapshot& getSnapshot() const { return registers_; }
  const TrieNode& data() const { return registers_.node; }

 protected:
  using Block::Block;

  TrieReprSnapshot registers_;
};

using IteratorFactory =
    std::function<std::unique_ptr<IteratorBase>(const char* name, Clock&, IteratorBase::Listener)>;

}  // namespace joinsim::leapfrog
