#include "modules/leapfrog/evaluator/trie_builder.h"

#include "modules/leapfrog/evaluator/trie_writer.h"

namespace joinsim::leapfrog {

void TrieBuilder::Config::declare(Parameters& parameters) {
  parameters.add("node_cycles", node, kAtLeastOneCycle,
                 "Cycles that the evaluator's trie builder takes to write one node of a trie, "
                 "such as DELTA, the trie of an iteration's new tuples");
}

StoredTrie TrieBuilder::build(const SortedRun& run) {
  if (run.tuples() == 0) return {};
  beginWork();
  TrieWriter writer(*this, run.levelSizes, config_.node);
  for (RunReader reader(*this, run); reader.advance();) writer.add(reader.tuple());
  StoredTrie trie = writer.finish();
  endWork();
  return trie;
}

}  // namespace joinsim::leapfrog
