#include "platform/engines/triejax/trie_image.h"

#include <algorithm>

#include "modules/memory/cache.h"
#include "modules/memory/result_cache.h"
#include "platform/workload/relations/trie.h"

namespace joinsim::triejax {

TrieImage::Trie TrieImage::add(const Tuples& sorted) {
  Trie trie;
  const joinsim::Trie arrays(sorted);
  for (const auto& [values, childStarts] : arrays.levels) {
    const std::uint64_t array = append(values);
    trie.push_back({{array, 0, static_cast<std::uint32_t>(values.size())}, append(childStarts)});
  }
  return trie;
}

ArrayRange TrieImage::narrowed(ArrayRange range, native::ValueRange values) const {
  const Value* const array = at(range.array);
  const Value* const first =
      std::lower_bound(array + range.index, array + range.end, values.lowest);
  const Value* const end = std::upper_bound(first, array + range.end, values.highest);
  return {range.array, static_cast<std::uint32_t>(first - array),
          static_cast<std::uint32_t>(end - array)};
}

// As with a thread's share, only the first column is narrowed, and the others follow it by seeks.
Start TrieImage::startOf(const Query& query, const native::JoinPart& part) const {
  Start start{.values = part.prefix};
  for (std::size_t level = 0; level <= part.prefix.size(); ++level) {
    std::vector<ArrayRange> ranges;
    for (const auto& [values, parent] : query[level].columns) {
      ArrayRange& range = ranges.emplace_back(values);
      if (parent) {
        const Value* const ends =
            at(parent->childRanges) + start.ranges[parent->level][parent->column].index;
        range = {values.array, ends[0], ends[1]};
      }
      if (level < part.prefix.size()) range = narrowed(range, {.lowest = part.prefix[level]});
    }
    start.ranges.push_back(ranges);
  }
  ArrayRange& first = start.ranges.back().front();
  first = narrowed(first, part.range);
  return start;
}

std::uint64_t TrieImage::append(const std::vector<Value>& array) {
  constexpr std::size_t kLineWords = memory::kCacheLineBytes / sizeof(Value);
  const std::uint64_t address = base_ + bytes().size();
  words_.insert(words_.end(), array.begin(), array.end());
  words_.resize((words_.size() + kLineWords - 1) / kLineWords * kLineWords);
  return address;
}

Query compileQuery(const std::vector<std::vector<unsigned>>& atomsAt,
                   const std::vector<TrieImage::Trie>& tries) {
  Query query(atomsAt.size());
  std::vector<std::size_t> depths(tries.size());
  std::vector<std::optional<Column::Parent>> parents(tries.size());
  for (unsigned level = 0; level < query.size(); ++level) {
    Variable& variable = query[level];
    // MatchMaker starts from the first range, so put child ranges first: they are shorter than
    // roots.
    std::vector<unsigned> atoms = atomsAt[level];
    std::stable_partition(atoms.begin(), atoms.end(),
                          [&](unsigned atom) { return depths[atom] > 0; });
    for (const unsigned atom : atoms) {
      const auto column = static_cast<unsigned>(variable.columns.size());
      const TrieImage::Level& arrays = tries[atom][depths[atom]++];
      variable.columns.push_back({arrays.values, parents[atom]});
      parents[atom] = Column::Parent{level, column, arrays.childRanges};
      if (depths[atom] < tries[atom].size()) variable.columnsWithChildren.push_back(column);
    }
    variable.key = memory::cacheKeyOf(atomsAt, level);
    variable.isCached = memory::isWorthCaching(atomsAt, level);
  }
  return query;
}

}  // namespace joinsim::triejax
