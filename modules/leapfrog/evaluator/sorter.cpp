#include "modules/leapfrog/evaluator/sorter.h"

#include <algorithm>
#include <bit>
#include <deque>
#include <utility>

#include "modules/base/row_sort.h"
#include "modules/leapfrog/evaluator/fact_reader.h"
#include "modules/leapfrog/evaluator/pace.h"
#include "modules/leapfrog/evaluator/trie_cursor.h"

namespace joinsim::leapfrog {
namespace {

/// Merges sorted runs, with a heap of their readers ordered by current tuple.
class Tournament {
 public:
  Tournament(Stage& stage, std::span<const SortedRun> runs) {
    for (const SortedRun& run : runs) readers_.emplace_back(stage, run);
    for (RunReader& reader : readers_) {
      if (reader.advance()) heap_.push_back(entryOf(reader));
    }
    std::ranges::sort(heap_, isBefore);
  }

  bool empty() const { return heap_.empty(); }
  KeyTuple least() const { return heap_.front().reader->tuple(); }

  // One sift down, where std::priority_queue would pop and then push.
  void advance() {
    RunReader& reader = *heap_.front().reader;
    const bool goesOn = reader.advance();
    const Entry moved = goesOn ? entryOf(reader) : heap_.back();
    if (!goesOn) heap_.pop_back();
    if (heap_.empty()) return;
    std::size_t place = 0;
    for (std::size_t child = 1; child < heap_.size(); child = 2 * place + 1) {
      if (child + 1 < heap_.size()) child += isBefore(heap_[child + 1], heap_[child]) ? 1U : 0U;
      if (!isBefore(heap_[child], moved)) break;
      heap_[std::exchange(place, child)] = heap_[child];
    }
    heap_[place] = moved;
  }

 private:
  struct Entry {
    std::uint64_t firstKeys;  ///< which decide most comparisons
    RunReader* reader;
  };

  static Entry entryOf(RunReader& reader) {
    const KeyTuple tuple = reader.tuple();
    return {std::uint64_t{tuple[0]} << 32 | (tuple.size() > 1 ? tuple[1] : 0), &reader};
  }

  static bool isBefore(const Entry& first, const Entry& second) {
    if (first.firstKeys != second.firstKeys) return first.firstKeys < second.firstKeys;
    return precedes(first.reader->tuple(), second.reader->tuple());
  }

  std::deque<RunReader> readers_;
  std::vector<Entry> heap_;
};

// How many of the newest runs to merge. An older run is included once the newer ones have grown to
// its size, so a tuple is merged only a few times. All runs are merged once the newer ones match
// the oldest, so duplicates never take most of the memory.
std::size_t runsWorthMerging(std::span<const SortedRun> runs) {
  std::size_t count = 1;
  std::uint64_t newer = 0;
  for (std::size_t age = 1; age < runs.size(); ++age) {
    newer += runs[runs.size() - age].tuples();
    const bool hasCaughtUp = newer >= runs[runs.size() - age - 1].tuples();
    if (age == 1 || (hasCaughtUp && (count == age || age + 1 == runs.size()))) count = age + 1;
  }
  return count;
}

}  // namespace

void Sorter::Config::declare(Parameters& parameters) {
  parameters.add("buffer_tuples", bufferTuples, "tuples", {1, 1 << 24},
                 "Results that each on-chip buffer of the evaluator's sorter holds. A full buffer "
                 "is sorted and written to global memory as a sorted run");
  parameters.add("ways", ways, "runs", {2, 256},
                 "Inputs of the sorter's merge tree: the sorted runs that it can merge at once, "
                 "and the most that it keeps for a relation");
  parameters.add("lanes", lanes, "tuples", {1, 64, true},
                 "Tuples that pass each level of the sorter's merge tree in one step");
  parameters.addChoice("buffer_sort", bufferSort, {"two_way", "merge_tree"},
                       "How the sorter sorts a full buffer: two_way merges two sorted parts at a "
                       "time; merge_tree merges as many as sorter.ways at a time, and so needs "
                       "fewer passes");
  parameters.add("compare_cycles", compare, kAtLeastOneCycle,
                 "Cycles that the sorter takes for one step (sorter.lanes tuples) of a pass over "
                 "its on-chip buffer");
  parameters.add("merge_cycles", merge, kAtLeastOneCycle,
                 "Cycles that the sorter takes for one step (sorter.lanes tuples) of merging "
                 "sorted runs from global memory");
}

Sorter::Sorter(const sc_core::sc_module_name& name, const StageContext& context,
               const Config& config, Process& intake)
    : Stage(name, context), config_(config), intake_(intake) {
  SC_THREAD(sortInBackground);
}

std::size_t Sorter::take(unsigned relation, const ResultBurst& burst, std::size_t first,
                         std::span<const unsigned> levels) {
  while (first < burst.lastValues.size()) {
    if (filling_.tuples == config_.bufferTuples) {
      if (sorting_.tuples > 0) break;
      std::swap(filling_, sorting_);
      intake_.clock().notify(bufferFilled_);
    }
    const std::size_t count =
        std::min(burst.lastValues.size() - first, config_.bufferTuples - filling_.tuples);
    Rows& rows = filling_.byRelation[relation];
    rows.arity = levels.size();
    const std::size_t filled = rows.keys.size();
    rows.keys.resize(filled + count * rows.arity);
    burst.copyRows(first, count, levels, &rows.keys[filled], rows.arity);
    filling_.tuples += count;
    first += count;
  }
  return first;
}

void Sorter::sortInBackground() {
  while (true) {
    wait(bufferFilled_);
    try {
      beginWork();
      writeOut(sorting_);
      endWork();
    } catch (const Halted&) {
      sorting_.byRelation.clear();
    }
    sorting_.tuples = 0;
    intake_.clock().catchUp();
    intake_.wake();
    bufferSorted_.notify();
  }
}

void Sorter::discard() {
  while (sorting_.tuples > 0) wait(bufferSorted_);
  filling_ = {};
  runs_.clear();
}

void Sorter::writeOut(Buffer& buffer) {
  for (auto& [relation, rows] : buffer.byRelation) addRun(rows, runs_[relation]);
}

Cycles Sorter::stepOf(Cycles step, std::size_t arity) const {
  return config_.lanes == 1 ? step : step * ((arity + 1) / 2);
}

Cycles Sorter::timeToSort(std::size_t tuples, std::size_t arity) const {
  const std::size_t steps = (tuples + config_.lanes - 1) / config_.lanes;
  const std::size_t ways = config_.bufferSort == BufferSort::mergeTree ? config_.ways : 2;
  std::uint64_t passes = steps == 1 && tuples > 1 ? 1 : 0;
  for (std::size_t merged = 1; merged < steps; merged *= ways) ++passes;
  return (stepOf(config_.compare, arity) * steps + timeToFill(ways)) * passes;
}

// Each level of the tree has a queue, a selector and a bitonic network.
Cycles Sorter::timeToFill(std::size_t ways) const {
  if (config_.lanes == 1) return 0_cy;
  return Cycles(std::bit_width(ways - 1) * (3 + std::bit_width(config_.lanes - 1)));
}

void Sorter::addRun(Rows& rows, Runs& runs) {
  if (rows.keys.empty()) return;
  const std::size_t tuples = rows.keys.size() / rows.arity;
  sorted_ += tuples;
  spend(timeToSort(tuples, rows.arity));
  sortRows(rows.keys, rows.arity, scratch_);
  RunWriter writer(*this, rows.arity);
  for (std::size_t row = 0; row < tuples; ++row) {
    writer.add(KeyTuple(rows.keys).subspan(row * rows.arity, rows.arity));
  }
  rows.keys.clear();
  runs.push_back(writer.finish());
  if (runs.size() == config_.ways) mergeNewest(runs, runsWorthMerging(runs));
}

void Sorter::mergeNewest(Runs& runs, std::size_t count) {
  RunWriter writer(*this, runs.back().arity());
  Pace pace(*this, config_.lanes, stepOf(config_.merge, runs.back().arity()));
  spend(timeToFill(config_.ways));
  for (Tournament tuples(*this, std::span(runs).last(count)); !tuples.empty(); tuples.advance()) {
    ++merged_;
    pace.take();
    writer.add(tuples.least());
  }
  runs.resize(runs.size() - count);
  runs.push_back(writer.finish());
}

SortedRun Sorter::mergeAll(Runs& runs) {
  if (runs.size() > 1) mergeNewest(runs, runs.size());
  return runs.empty() ? SortedRun() : std::exchange(runs, {}).front();
}

SortedRun Sorter::resultsOf(unsigned relation) {
  while (sorting_.tuples > 0) wait(bufferSorted_);
  fault().haltIfRaised();
  beginWork();
  writeOut(filling_);
  filling_.tuples = 0;
  SortedRun run = mergeAll(runs_[relation]);
  endWork();
  return run;
}

template <class Cursor, class CursorPace>
SortedRun Sorter::sortAll(Cursor cursor, CursorPace pace, std::span<const unsigned> places) {
  Rows rows{places.size(), {}};
  Runs runs;
  while (cursor.advance()) {
    pace.take(cursor.tuple());
    for (const unsigned place : places) rows.keys.push_back(cursor.tuple()[place]);
    if (rows.keys.size() == config_.bufferTuples * rows.arity) addRun(rows, runs);
  }
  addRun(rows, runs);
  return mergeAll(runs);
}

// With one lane, the cursor takes the time: a step for each node.
SortedRun Sorter::reorder(const StoredTrie& trie, std::span<const unsigned> levels) {
  const bool isWide = config_.lanes > 1;
  const Cycles step = stepOf(config_.merge, levels.size());
  beginWork();
  SortedRun run = sortAll(TrieCursor(*this, trie, isWide ? 0_cy : step),
                          TriePace(*this, config_.lanes, isWide ? step : 0_cy), levels);
  endWork();
  return run;
}

SortedRun Sorter::sort(const UnsortedFacts& facts, std::span<const unsigned> columns) {
  beginWork();
  SortedRun run =
      sortAll(FactReader(*this, facts, columns.size()),
              Pace(*this, config_.lanes, stepOf(config_.merge, columns.size())), columns);
  endWork();
  return run;
}

std::string Sorter::waitingFor() const {
  return sorting_.tuples > 0 ? "global memory, to write a sorted run" : "";
}

}  // namespace joinsim::leapfrog
