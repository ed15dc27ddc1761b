#include "modules/leapfrog/evaluator/deduplicator.h"

#include "modules/leapfrog/evaluator/trie_cursor.h"

namespace joinsim::leapfrog {

void Deduplicator::Config::declare(Parameters& parameters) {
  parameters.add("step_cycles", step, kAtLeastOneCycle,
                 "Cycles that the evaluator's deduplicator takes for each result, and for each "
                 "trie node that it examines to see whether the result is already known");
}

SortedRun Deduplicator::newTuplesOf(const SortedRun& run, const StoredTrie& recent,
                                    const StoredTrie& full) {
  if (run.tuples() == 0 || (recent.empty() && full.empty())) return run;
  beginWork();
  TrieCursor inRecent(*this, recent, config_.step);
  TrieCursor inFull(*this, full, config_.step);
  RunWriter unknown(*this, run.arity());
  for (RunReader reader(*this, run); reader.advance();) {
    spend(config_.step);
    if (inRecent.contains(reader.tuple()) || inFull.contains(reader.tuple())) {
      ++dropped_;
    } else {
      unknown.add(reader.tuple());
    }
  }
  SortedRun result = unknown.finish();
  endWork();
  return result;
}

}  // namespace joinsim::leapfrog
