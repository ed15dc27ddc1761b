#include "modules/leapfrog/evaluator/trie_merger.h"

#include <bit>
#include <optional>

#include "modules/leapfrog/evaluator/pace.h"
#include "modules/leapfrog/evaluator/trie_cursor.h"
#include "modules/leapfrog/evaluator/trie_writer.h"

namespace joinsim::leapfrog {
namespace {

std::vector<std::uint64_t> sumOfSizes(std::vector<std::uint64_t> sizes, const StoredTrie& trie) {
  for (std::size_t depth = 0; depth < sizes.size(); ++depth) sizes[depth] += trie.levelSizes[depth];
  return sizes;
}

}  // namespace

void TrieMerger::Config::declare(Parameters& parameters) {
  parameters.add("node_cycles", node, kAtLeastOneCycle,
                 "Cycles that the evaluator's trie merger takes for one step (merger.lanes nodes) "
                 "of merging two tries");
  parameters.add("lanes", lanes, "nodes", {1, 64, true},
                 "Trie nodes that the evaluator's trie merger handles in one step. They must be "
                 "siblings on the trie's last level");
  parameters.addSwitch("fused", isFused,
                       "With on, the trie merger drops known results, builds the trie of new "
                       "tuples (DELTA) and merges it, all in one pass. With off, these are three "
                       "passes");
}

// Calls `visit` with each tuple of the union, and with whether `known` lacks it.
template <class Cursor, class Visit>
void TrieMerger::forEachInOrder(const StoredTrie& known, Cursor more, Visit visit) {
  // A shifter, a bitonic network, and a shifter that packs the lanes, with registers around them.
  if (config_.isPaced()) spend(Cycles(4 + 3 * std::bit_width(config_.lanes - 1)));
  TriePace pace(*this, config_.lanes, config_.node);
  TrieCursor old(*this, known, 0_cy);
  bool hasOld = old.advance();
  bool hasMore = more.advance();
  while (hasOld || hasMore) {
    const bool isNew = !hasOld || (hasMore && precedes(more.tuple(), old.tuple()));
    const bool takesMore =
        isNew || (config_.isFused && hasMore && !precedes(old.tuple(), more.tuple()));
    const KeyTuple tuple = isNew ? more.tuple() : old.tuple();
    if (config_.isPaced()) pace.take(tuple);
    if (takesMore && !isNew) pace.take(tuple);
    visit(tuple, isNew);
    if (!isNew) hasOld = old.advance();
    if (takesMore) hasMore = more.advance();
  }
}

StoredTrie TrieMerger::unionOf(const StoredTrie& first, const StoredTrie& second) {
  if (first.empty() || second.empty()) return first.empty() ? second : first;
  beginWork();
  TrieWriter writer(*this, sumOfSizes(first.levelSizes, second),
                    config_.isPaced() ? 0_cy : config_.node);
  forEachInOrder(first, TrieCursor(*this, second, 0_cy),
                 [&](KeyTuple tuple, bool /*isNew*/) { writer.add(tuple); });
  StoredTrie trie = writer.finish();
  merged_ += trie.tuples();
  endWork();
  return trie;
}

TrieMerger::Absorbed TrieMerger::absorb(const SortedRun& run, const StoredTrie& known) {
  if (run.tuples() == 0) return {{}, known};
  beginWork();
  TrieWriter delta(*this, run.levelSizes, 0_cy);
  std::optional<TrieWriter> all;
  if (!known.empty()) all.emplace(*this, sumOfSizes(run.levelSizes, known), 0_cy);
  forEachInOrder(known, RunReader(*this, run), [&](KeyTuple tuple, bool isNew) {
    if (isNew) delta.add(tuple);
    if (all) all->add(tuple);
  });
  Absorbed absorbed{delta.finishTrimmed(), {}};
  absorbed.all = all ? all->finishTrimmed() : absorbed.delta;
  if (all) merged_ += absorbed.all.tuples();
  endWork();
  return absorbed;
}

}  // namespace joinsim::leapfrog
