#include "platform/engines/testbench/blocks/memory_contents.h"

#include <iterator>

#include <fmt/format.h>

#include "platform/support/wording.h"

namespace joinsim::testbench {
namespace {

std::vector<std::vector<blocks::Key>> rowsOf(const Section& trie) {
  const Section values = trie["values"];
  const Section tuples = trie["tuples"];
  if (values.isGiven() == tuples.isGiven()) {
    trie.refuse("a trie has either values, such as [1, 4], or tuples, such as [[1, 2], [1, 3]]");
  }
  std::vector<std::vector<blocks::Key>> rows;
  for (const blocks::Key value : wordsIn(values)) rows.push_back({value});
  for (const Section& tuple : tuples.items()) {
    if (rows.emplace_back(wordsIn(tuple)).size() != rows.front().size() || rows.back().empty()) {
      tuple.refuse("the tuples of a trie must be of one length, and not empty");
    }
  }
  if (rows.empty()) trie.refuse("a trie needs at least one value or tuple");
  return rows;
}

}  // namespace

std::vector<std::uint32_t> wordsIn(const Section& list) {
  if (!list.isGiven()) return {};
  const std::vector<std::uint64_t> numbers = list.numbers(kAnyWord);
  return {numbers.begin(), numbers.end()};
}

MemoryContents::MemoryContents(const Section& section, std::uint64_t capacity) {
  for (const Section& trie : section.items()) addTrie(trie, capacity);
}

void MemoryContents::addTrie(const Section& section, std::uint64_t capacity) {
  constexpr std::size_t kMostColumns = 256;
  section.allow({"address", "values", "tuples"});
  const auto root = static_cast<blocks::Address>(section["address"].number({0, capacity - 1}));
  const std::vector<std::vector<blocks::Key>> rows = rowsOf(section);
  if (rows.front().size() > kMostColumns) {
    section.refuse(fmt::format("a trie has at most {} columns", kMostColumns));
  }
  std::vector<blocks::Node> nodes = blocks::trieOf(rows, root);
  const std::uint64_t end = std::uint64_t{root} + nodes.size();
  const std::string extent = fmt::format("this trie takes the addresses {} to {}", root, end - 1);
  if (end > capacity) {
    section.refuse(fmt::format("{}, but memory ends at {}; move it", extent, capacity - 1));
  }
  for (const auto& [other, itsNodes] : tries_) {
    if (end <= other || other + itsNodes.size() <= root) continue;
    section.refuse(fmt::format("{}, but an earlier one takes {} to {}; move one of them", extent,
                               other, other + itsNodes.size() - 1));
  }
  tries_[root] = std::move(nodes);
  noteSlices(root, root, rows.front().size());
}

void MemoryContents::noteSlices(blocks::Address root, blocks::Address header, std::size_t levels) {
  levelsAt_[header] = levels;
  const std::span slice = std::span(tries_.at(root)).subspan(header - root);
  for (std::size_t index = 1; levels > 1 && index <= slice.front().value; ++index) {
    noteSlices(root, slice[index].childStart, levels - 1);
  }
}

void MemoryContents::requireSlice(const Section& blamed, blocks::Address header,
                                  std::size_t levels) const {
  if (levelsAt_.empty()) blamed.refuse("there is nothing to read; add testbench.memory");
  const auto after = levelsAt_.upper_bound(header);
  const auto& [nearest, itsLevels] = after == levelsAt_.begin() ? *after : *std::prev(after);
  if (nearest != header) {
    blamed.refuse(fmt::format("no slice of testbench.memory starts at address {}; one starts at {}",
                              header, nearest));
  }
  if (itsLevels < levels) {
    blamed.refuse(
        fmt::format("the trie from address {} on has {}, but its clause has {} left to "
                    "bind",
                    header, counted(itsLevels, "level"), counted(levels, "variable")));
  }
}

}  // namespace joinsim::testbench
