#pragma once

#include <algorithm>
#include <bit>
#include <compare>
#include <cstdint>
#include <ostream>

namespace joinsim::leapfrog {

/// A value in a trie. Keys compare as unsigned numbers, and none is reserved.
using Key = std::uint32_t;

/// The position of a node in global memory, counted in nodes.
class NodeAddress {
 public:
  constexpr NodeAddress() = default;
  constexpr explicit NodeAddress(std::uint32_t index) : index_(index) {}

  constexpr std::uint32_t index() const { return index_; }

  friend constexpr NodeAddress operator+(NodeAddress a, std::uint32_t nodes) {
    return NodeAddress(a.index_ + nodes);
  }
  friend constexpr std::uint32_t operator-(NodeAddress a, NodeAddress b) {
    return a.index_ - b.index_;
  }
  friend constexpr auto operator<=>(NodeAddress, NodeAddress) = default;
  friend std::ostream& operator<<(std::ostream& out, NodeAddress a) { return out << a.index_; }

 private:
  std::uint32_t index_ = 0;
};

/// Stands for an empty slice. No node follows the last address, so no other slice can start there.
inline constexpr NodeAddress kNoSlice{~0U};

/// The keys from `lowest` to `highest`, both included.
struct KeyRange {
  Key lowest = 0;
  Key highest = ~Key{0};
};

/// One 64-bit word of a trie (thesis 3.1). The children of one node form a slice: a sorted list
/// that starts with a header node whose value is the length of the slice.
struct TrieNode {
  Key value = 0;
  NodeAddress childStart;  ///< the header of this node's children

  friend bool operator==(const TrieNode&, const TrieNode&) = default;
};

inline constexpr unsigned kNodeBytes = 8;
inline constexpr unsigned kLineNodes = 8;
inline constexpr unsigned kLineBytes = kLineNodes * kNodeBytes;
static_assert(sizeof(TrieNode) == kNodeBytes);

constexpr std::uint64_t byteAddress(NodeAddress address) {
  return std::uint64_t{address.index()} * kNodeBytes;
}

constexpr NodeAddress nodeAt(std::uint64_t byte) {
  return NodeAddress(static_cast<std::uint32_t>(byte / kNodeBytes));
}

/// How many of the `most` nodes from `address` on lie in the same 512-bit line.
constexpr unsigned nodesInLine(NodeAddress address, unsigned most) {
  return std::min(most, kLineNodes - address.index() % kLineNodes);
}

/// The number of 512-bit lines that a range of bytes touches.
constexpr std::uint64_t linesSpanned(std::uint64_t address, std::uint64_t bytes) {
  return (address % kLineBytes + bytes + kLineBytes - 1) / kLineBytes;
}

/// The number of a page of global memory. Each trie starts on a new page, so a tag needs no trie
/// id.
enum class PageTag : std::uint32_t {};

inline std::ostream& operator<<(std::ostream& out, PageTag page) {
  return out << "page " << static_cast<std::uint32_t>(page);
}

/// The pages from `first` up to, but without, `end`.
struct PageRange {
  PageTag first{};
  PageTag end{};

  bool contains(PageTag page) const { return first <= page && page < end; }
};

/// How global memory divides into pages.
class PageSize {
 public:
  constexpr explicit PageSize(unsigned nodes)
      : byteBits_(static_cast<unsigned>(std::countr_zero(nodes * kNodeBytes))) {}

  constexpr unsigned bytes() const { return 1U << byteBits_; }
  constexpr unsigned nodes() const { return bytes() / kNodeBytes; }
  constexpr unsigned lines() const { return bytes() / kLineBytes; }

  constexpr PageTag pageAt(std::uint64_t byte) const {
    return static_cast<PageTag>(byte >> byteBits_);
  }
  constexpr PageTag pageOf(NodeAddress address) const { return pageAt(byteAddress(address)); }
  constexpr std::uint64_t firstByte(PageTag page) const {
    return std::uint64_t{static_cast<std::uint32_t>(page)} << byteBits_;
  }

 private:
  unsigned byteBits_;
};

}  // namespace joinsim::leapfrog
