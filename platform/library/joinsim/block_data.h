#pragma once

#include <cstdint>
#include <iosfwd>
#include <optional>
#include <vector>

// The data that the blocks of joinsim/blocks.h read from memory and send each other.
namespace joinsim::blocks {

/// A value in a trie. Keys compare as unsigned numbers.
using Key = std::uint32_t;
/// The index of a Node in global memory. Multiply by eight for the byte address.
using Address = std::uint32_t;
/// The number of a page: an Address divided by Setup::pageNodes.
using Page = std::uint32_t;

/// Nodes in one line. Memory is read in lines of 512 bits.
inline constexpr unsigned kLineNodes = 8;

/// One word of a trie. Siblings lie side by side in sorted order, and form a *slice*. Each slice
/// starts with a header: a node whose value is the number of siblings.
struct Node {
  Key value = 0;
  Address childStart = 0;  ///< the header of the slice that holds this node's children
};

/// Builds a trie of `rows`, and returns its nodes, to be stored from address `root` on. The rows
/// may come in any order. Throws std::invalid_argument unless they all have one length.
std::vector<Node> trieOf(const std::vector<std::vector<Key>>& rows, Address root);

/// The keys from `lowest` to `highest`, both included.
struct KeyRange {
  Key lowest = 0;
  Key highest = ~Key{0};
};

/// The position of an iterator within its slice.
struct Cursor {
  Address address = 0;
  Address last = 0;  ///< the last node of the slice
  Node node = {};    ///< the node at `address`
};

/// A command to an iterator.
struct IteratorRequest {
  enum class Operation : std::uint8_t {
    open,  ///< go to the first node of `slice`
    next,
    seek,  ///< advance to the first node that is at least `target`; it may be the current one
  };
  Operation operation = Operation::open;
  Address slice = 0;  ///< for an open: the address of the slice's header
  Key target = 0;
  /// For a next or a seek: an earlier position to return to first.
  std::optional<Cursor> from = {};
};

struct IteratorResponse {
  bool atEnd = false;
  Cursor cursor = {};  ///< valid unless `atEnd`
};

/// A join's reply: either a match, which is a value that all slices hold, or the end of the
/// intersection.
struct JoinResponse {
  bool atEnd = false;
  std::vector<Cursor> cursors = {};  ///< one for each slice, all at the matching value
  unsigned turn = 0;  ///< for the join's own use; joinsim's join keeps the iterator to move next
};

/// A command to a join.
struct JoinRequest {
  enum class Operation : std::uint8_t {
    start,  ///< find the least value of `range` that all `slices` have
    next,   ///< find the first common value after the last match
  };
  Operation operation = Operation::start;
  std::vector<Address> slices = {};       ///< the address of each slice's header
  KeyRange range = {};                    ///< for a start, and for a next with `from`
  std::optional<JoinResponse> from = {};  ///< for a next: an earlier match to return to first
};

/// A unit of work for a PE: the rest of a rule's join, given values for its first variables. A
/// *clause* is one atom of the rule's body, such as edge(a, b). docs/blocks.md has an example.
struct Task {
  unsigned rule = 0;  ///< identifies the rule; copy it to the task's children and results
  /// For each variable, the clauses that contain it.
  std::vector<std::vector<unsigned>> clausesAt = {};
  /// For each clause, the address of the slice for its next variable. If the clause is negated or
  /// aggregated and its relation is empty, the address has all bits set and must not be read.
  std::vector<Address> starts = {};
  std::vector<Key> values = {};  ///< one for each bound variable; their count is the task's level
  KeyRange range = {};           ///< limits the values of the next variable
  bool isCounted = false;        ///< only the number of its results is wanted
};

/// One or more result tuples that differ only in their last variable.
struct Result {
  unsigned rule = 0;
  std::vector<Key> values = {};      ///< of all variables but the last
  std::vector<Key> lastValues = {};  ///< one for each result
  bool isCounted = false;            ///< the hardware carries only the number of these results
};

// sc_fifo requires an output operator for its element type.
std::ostream& operator<<(std::ostream& out, const IteratorRequest& request);
std::ostream& operator<<(std::ostream& out, const IteratorResponse& response);
std::ostream& operator<<(std::ostream& out, const JoinRequest& request);
std::ostream& operator<<(std::ostream& out, const JoinResponse& response);
std::ostream& operator<<(std::ostream& out, const Task& task);
std::ostream& operator<<(std::ostream& out, const Result& result);

}  // namespace joinsim::blocks
