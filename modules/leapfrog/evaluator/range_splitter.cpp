#include "modules/leapfrog/evaluator/range_splitter.h"

#include <algorithm>
#include <array>

namespace joinsim::leapfrog {

void RangeSplitter::Config::declare(Parameters& parameters) {
  parameters.add("reads", reads, "reads", {1, 256},
                 "Reads that the evaluator may have in flight while it splits a join into tasks "
                 "(evaluator.splits). Each boundary between two tasks takes one read");
}

std::vector<KeyRange> RangeSplitter::split(const StoredTrie& trie, unsigned parts) {
  const std::uint64_t keys = trie.levelSizes.front();
  const std::uint64_t ranges = std::min<std::uint64_t>(parts, keys);
  std::vector<KeyRange> result(1);
  std::vector<Cycles> arrivals(config_.reads);
  beginWork();
  for (std::uint64_t cut = 1; cut < ranges; ++cut) {
    std::array<Key, 2> node{};
    Cycles& arrival = arrivals[cut % arrivals.size()];
    waitFor(arrival);
    arrival = read(trie.root() + static_cast<std::uint32_t>(1 + cut * keys / ranges), node);
    spend(1_cy);
    if (node.front() <= result.back().lowest) continue;  // only in a corrupt trie
    result.back().highest = node.front() - 1;
    result.push_back({.lowest = node.front()});
  }
  waitFor(std::ranges::max(arrivals));
  endWork();
  return result;
}

}  // namespace joinsim::leapfrog
