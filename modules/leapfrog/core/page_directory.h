#pragma once

#include <algorithm>
#include <cstdint>

#include "modules/leapfrog/types/trie_node.h"
#include "tlm_sockets/clock/port_calendar.h"
#include "tlm_sockets/extensions.h"

// The types through which an iterator reads a page cache in fast timing: a form of DMI that stays
// valid as pages are filled and evicted.
namespace joinsim::leapfrog {

/// How an entry of a cache has been used.
struct EntryUse {
  Cycles last;
  std::uint64_t hits = 0;
};

/// What a slot of the cache holds.
struct ResidentPage {
  NodeAddress first;
  std::uint32_t size = 0;  ///< in nodes; none if the slot is empty
  const TrieNode* nodes = nullptr;
  Cycles landedAt = Cycles::never();
  EntryUse use;

  bool has(NodeAddress address) const { return address - first < size; }
  const TrieNode* at(NodeAddress address) const { return nodes + (address - first); }
  void noteHits(std::uint64_t hits, Cycles time) {
    use.last = std::max(use.last, time);
    use.hits += hits;
  }
};

/// The read ports of a SharedMem.
struct ReadPorts {
  PortCalendar* banks = nullptr;
  unsigned bankMask = 0;
  Cycles before;          ///< from a read until it asks for its port
  Cycles after;           ///< from its turn there until its data
  bool areShared = true;  ///< by several joins

  /// Books the bank of `address` for a read in cycle `at`. Returns the cycle in which the read gets
  /// the port.
  Cycles book(NodeAddress address, Cycles at) const {
    return banks->book(at + before, address.index() / kLineNodes & bankMask);
  }
  /// As book(), for the replay of a read that has been counted already.
  Cycles bookAgain(NodeAddress address, Cycles at) const {
    return banks->bookUncounted(at + before, address.index() / kLineNodes & bankMask);
  }
};

/// Lets an iterator find the resident pages of a cache without a transaction.
class PageDirectory {
 public:
  /// Null if the page is absent.
  virtual ResidentPage* find(NodeAddress address) = 0;

  /// Reads from this cycle on must wait, or they could find pages that are gone by then.
  Cycles horizon() const { return horizon_; }
  /// Moves the horizon along with the clock.
  virtual void advanceHorizon() = 0;

 protected:
  ~PageDirectory() = default;

  Cycles horizon_;
};

/// An extension of a DMI request. A SharedMem fills in its ports, and a PageCache in front of it
/// adds its directory.
struct DirectReads : CopyableExtension<DirectReads> {
  ReadPorts ports;
  PageDirectory* directory = nullptr;
};

}  // namespace joinsim::leapfrog
