#pragma once

#include <cstddef>
#include <map>
#include <span>
#include <vector>

#include "modules/leapfrog/evaluator/sorted_run.h"

namespace joinsim::leapfrog {

/// An external merge sort: sorts any number of results with fixed on-chip buffers, and drops
/// duplicates at every step (thesis 7.2).
///
/// Results fill one on-chip buffer while the other is sorted and written to global memory, as a
/// SortedRun for each relation. When a relation has `ways` runs, some of them are merged.
///
/// Timing: a buffer is sorted in passes, each of which merges two parts at a time, or `ways` parts
/// with the merge tree. A pass, or a merge of runs, takes one step for every `lanes` tuples. With
/// several lanes, each lane is two keys wide, so wider tuples take longer; a sorting network orders
/// each group of `lanes` tuples before the first pass; and each pass has to fill a pipeline.
/// Sorting overlaps the joins, which wait only if both buffers are full.
class Sorter : public Stage {
 public:
  enum class BufferSort : std::uint8_t { twoWay, mergeTree };

  struct Config {
    unsigned bufferTuples = 4096;
    unsigned ways = 16;
    unsigned lanes = 1;
    BufferSort bufferSort = BufferSort::twoWay;
    Cycles compare{1};
    Cycles merge{1};

    /// One buffer fills while another is sorted. Passes through the merge tree need a third to
    /// write to.
    unsigned buffers() const { return lanes > 1 || bufferSort == BufferSort::mergeTree ? 3 : 2; }
    void declare(Parameters& parameters);
  };

  /// `intake` wakes when there is room again after take() has found none.
  Sorter(const sc_core::sc_module_name& name, const StageContext& context, const Config& config,
         Process& intake);

  /// Takes the results of a burst from `first` on, each with its keys from `levels`. Returns the
  /// index of the first that found no room, or the size of the burst if all did.
  std::size_t take(unsigned relation, const ResultBurst& burst, std::size_t first,
                   std::span<const unsigned> levels);

  // These four are for an SC_THREAD, while no results come.

  /// Everything taken for a relation since the last call, as one sorted run.
  SortedRun resultsOf(unsigned relation);
  /// Sorts the tuples of a trie in another column order, taking the keys from `levels`.
  SortedRun reorder(const StoredTrie& trie, std::span<const unsigned> levels);
  /// Sorts unsorted facts, taking the keys from `columns`.
  SortedRun sort(const UnsortedFacts& facts, std::span<const unsigned> columns);
  /// Drops the results and sorted runs that a halted job has left.
  void discard();

  std::string waitingFor() const override;

 private:
  using Runs = std::vector<SortedRun>;  ///< the oldest first

  struct Rows {
    std::size_t arity = 0;
    std::vector<Key> keys;
  };

  struct Buffer {
    std::map<unsigned, Rows> byRelation;
    std::size_t tuples = 0;
  };

  SC_HAS_PROCESS(Sorter);
  void sortInBackground();
  void writeOut(Buffer& buffer);
  template <class Cursor, class CursorPace>
  SortedRun sortAll(Cursor cursor, CursorPace pace, std::span<const unsigned> places);
  Cycles stepOf(Cycles step, std::size_t arity) const;
  Cycles timeToSort(std::size_t tuples, std::size_t arity) const;
  Cycles timeToFill(std::size_t ways) const;
  void addRun(Rows& rows, Runs& runs);
  void mergeNewest(Runs& runs, std::size_t count);
  SortedRun mergeAll(Runs& runs);

  const Config config_;
  Process& intake_;
  Buffer filling_;
  Buffer sorting_;
  sc_core::sc_event bufferFilled_;
  sc_core::sc_event bufferSorted_;
  std::map<unsigned, Runs> runs_;
  std::vector<Key> scratch_;

  Counter sorted_{*this,
                  {"tuples_sorted", "tuples", "Tuples sorted in the sorter's on-chip buffers"}};
  Counter merged_{*this,
                  {"tuples_merged", "tuples",
                   "Tuples that the sorter read back from sorted runs in global memory to "
                   "merge them"}};
};

}  // namespace joinsim::leapfrog
