#pragma once

#include <cstdint>
#include <iosfwd>
#include <optional>
#include <vector>

// What the blocks of joinsim/blocks.h read from memory and send each other.
namespace joinsim::blocks {

/// A value in a trie. Keys compare as unsigned numbers.
using Key = std::uint32_t;
/// The place of a Node in global memory. Its byte address is eight times this.
using Address = std::uint32_t;
/// An Address divided by the nodes of a page.
using Page = std::uint32_t;

/// Memory is read in lines of 512 bits.
inline constexpr unsigned kLineNodes = 8;

/// One word of a trie. Siblings form a sorted slice, which opens with a header: a node whose value
/// is their number.
struct Node {
  Key value = 0;
  Address childStart = 0;  ///< the header of this node's children
};

/// The nodes of a trie that holds `rows`, for a memory in which they start at `root`. The rows must
/// be of one length, and may come in any order. Throws std::invalid_argument otherwise.
std::vector<Node> trieOf(const std::vector<std::vector<Key>>& rows, Address root);

/// Both ends are included.
struct KeyRange {
  Key lowest = 0;
  Key highest = ~Key{0};
};

/// Where an iterator stands.
struct Cursor {
  Address address = 0;
  Address last = 0;  ///< of its slice
  Node node = {};    ///< at `address`
};

struct IteratorRequest {
  enum class Operation : std::uint8_t {
    open,  ///< go to the first node of `slice`
    next,
    seek,  ///< go on to the first node that is at least `target`, which may be the present one
  };
  Operation operation = Operation::open;
  Address slice = 0;  ///< its header
  Key target = 0;
  std::optional<Cursor> from = {};  ///< an earlier response, to go back to before a next or a seek
};

struct IteratorResponse {
  bool atEnd = false;
  Cursor cursor = {};  ///< unless it is at the end
};

/// A value that all slices have, or the end of their intersection.
struct JoinResponse {
  bool atEnd = false;
  std::vector<Cursor> cursors = {};  ///< one for each slice, all at that value
  unsigned turn = 0;  ///< for the join's own use; ours keeps which iterator moves next
};

struct JoinRequest {
  enum class Operation : std::uint8_t {
    start,  ///< find the least value of `range` that all `slices` have
    next,   ///< find the one after the last match
  };
  Operation operation = Operation::start;
  std::vector<Address> slices = {};       ///< their headers
  KeyRange range = {};                    ///< for a start, and for a next with `from`
  std::optional<JoinResponse> from = {};  ///< an earlier match, to go back to before a next
};

/// A join from one of its variables on, under the values of the variables before that one.
struct Task {
  unsigned rule = 0;  ///< is copied to its children and results
  std::vector<std::vector<unsigned>> clausesAt =
      {};  ///< for each variable, the clauses that have it
  /// For each clause, the slice of its next variable. That of an empty relation that is negated or
  /// aggregated has all bits set, and must not be read.
  std::vector<Address> starts = {};
  std::vector<Key> values = {};  ///< of the bound variables, so their number is the task's level
  KeyRange range = {};           ///< of the next variable
  bool isCounted = false;        ///< only the number of its results is wanted
};

/// Results that differ in their last variable alone.
struct Result {
  unsigned rule = 0;
  std::vector<Key> values = {};      ///< of all variables but the last
  std::vector<Key> lastValues = {};  ///< one for each result
  bool isCounted = false;            ///< the hardware carries only how many they are
};

// An sc_fifo needs these.
std::ostream& operator<<(std::ostream& out, const IteratorRequest& request);
std::ostream& operator<<(std::ostream& out, const IteratorResponse& response);
std::ostream& operator<<(std::ostream& out, const JoinRequest& request);
std::ostream& operator<<(std::ostream& out, const JoinResponse& response);
std::ostream& operator<<(std::ostream& out, const Task& task);
std::ostream& operator<<(std::ostream& out, const Result& result);

}  // namespace joinsim::blocks
