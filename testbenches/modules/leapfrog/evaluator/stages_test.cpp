#include <numeric>
#include <set>

#include "modules/leapfrog/arbiter/page_mem.h"
#include "modules/leapfrog/evaluator/trie_cursor.h"
#include "modules/leapfrog/evaluator/update_pipeline.h"
#include "testbenches/support/trie_memory.h"

namespace joinsim::testing {
namespace {

using leapfrog::SortedRun;
using leapfrog::StoredTrie;

/// A stage that takes tuples to and from memory for a test.
struct Scribe : leapfrog::Stage {
  Scribe(const sc_core::sc_module_name& name, const leapfrog::StageContext& context)
      : Stage(name, context) {}

  SortedRun runOf(const Bindings& tuples) {
    beginWork();
    leapfrog::RunWriter writer(*this, tuples.front().size());
    for (const auto& tuple : tuples) writer.add(tuple);
    SortedRun run = writer.finish();
    endWork();
    return run;
  }

  template <class Reader>
  Bindings all(Reader reader) {
    Bindings tuples;
    while (reader.advance()) tuples.emplace_back(reader.tuple().begin(), reader.tuple().end());
    return tuples;
  }

  Bindings tuplesOf(const SortedRun& run) { return all(leapfrog::RunReader(*this, run)); }
  Bindings tuplesOf(const StoredTrie& trie) { return all(leapfrog::TrieCursor(*this, trie, 0_cy)); }
};

/// All stages on a PageMem that reads a line, or writes one, in a cycle. A burst is 8 lines, and a
/// call of the allocator takes 2 cycles.
struct StageBench : Bench {
  explicit StageBench(unsigned pageNodes = 1024, const leapfrog::Sorter::Config& sorting = {})
      : allocator("allocator", leapfrog::PageSize(pageNodes), pageNodes, fault),
        context{{}, clock, leapfrog::PageSize(pageNodes), portB.port.socket, allocator, fault},
        sorter("sorter", context, sorting, intake) {
    allocator.reset(0, 1 << 20);
    portA.port.socket.bind(memory.portA(0));
    portB.port.socket.bind(memory.portB(0));
  }

  /// Runs `work` in an SC_THREAD.
  static void inThread(const std::function<void()>& work) {
    bool done = false;
    sc_core::sc_spawn([&] {
      work();
      done = true;
    });
    run();
    REQUIRE(done);
  }

  StoredTrie trieOf(const Bindings& tuples) { return builder.build(scribe.runOf(tuples)); }

  /// Offers results (first, last) until the sorter has taken them all.
  void feed(Key first, const std::vector<Key>& lastValues) {
    const leapfrog::ResultBurst burst{0, {first, 0}, lastValues, {}};
    for (std::size_t taken = 0; taken < lastValues.size(); clock.waitUntil(clock.now() + 1_cy)) {
      taken = sorter.take(0, burst, taken, std::vector{0U, 1U});
    }
  }

  leapfrog::PageMem memory{"memory", clock, {}, {1 << 23}};
  Driver<TrieNode> portA{"port_a", *this};
  Driver<TrieNode> portB{"port_b", *this};
  Process intake{clock, Phase::update, [] {}};
  leapfrog::Fault fault;
  leapfrog::PageAllocator allocator;
  leapfrog::StageContext context;
  Scribe scribe{"scribe", context};
  leapfrog::Sorter sorter;
  leapfrog::Deduplicator deduplicator{"deduplicator", context, {}};
  leapfrog::TrieBuilder builder{"builder", context, {}};
  leapfrog::TrieMerger merger{"merger", context, {}};
  leapfrog::TrieMerger fused{"fused", context, {.node = 100_cy, .lanes = 4, .isFused = true}};
};

const Bindings kFigureTuples{{1, 2}, {1, 5}, {3, 4}};

Bindings multiplesOf(Key step, Key offset) {
  Bindings tuples;
  for (Key number = offset; number < 3000; number += step) {
    tuples.push_back({number / 1000, number / 7 % 143, number});
  }
  std::ranges::sort(tuples);
  return tuples;
}

/// With four lanes and eight ways.
std::uint64_t stepsToSort128(leapfrog::Sorter::BufferSort sort) {
  StageBench bench(1024, {.ways = 8, .lanes = 4, .bufferSort = sort, .compare = 1000_cy});
  StageBench::inThread([&] {
    std::vector<Key> lasts(128);
    std::iota(lasts.rbegin(), lasts.rend(), 0);
    bench.feed(7, lasts);
    CHECK(bench.scribe.tuplesOf(bench.sorter.resultsOf(0)).back() == std::vector<Key>{7, 127});
  });
  return counterOf(bench.sorter, "busy_cycles") / 1000;
}

}  // namespace

TEST_CASE("TrieBuilder writes the trie of Figure 3.1") {
  StageBench bench;
  StoredTrie trie;
  StageBench::inThread([&] { trie = bench.trieOf(kFigureTuples); });
  // Taking a page, a burst of 8, freeing the run, 8 nodes, and two read-modify-writes.
  CHECK(counterOf(bench.builder, "busy_cycles") == 2 + 8 + 2 + 8 + 2 * 2);
  std::vector<TrieNode> nodes(8);
  bench.portB.port.socket->transport_dbg(bench.portB.payload.prepare(
      tlm::TLM_READ_COMMAND, byteAddress(trie.root()), std::span(nodes)));
  CHECK(nodes == std::vector<TrieNode>{{2, {}},
                                       {1, trie.root() + 3},
                                       {3, trie.root() + 6},
                                       {2, {}},
                                       {2, {}},
                                       {5, {}},
                                       {1, {}},
                                       {4, {}}});
}

TEST_CASE("Deduplicator drops what NEW or FULL holds") {
  StageBench bench;
  StageBench::inThread([&] {
    const StoredTrie full = bench.trieOf(kFigureTuples);
    const Bindings results{{1, 2}, {1, 3}, {3, 4}, {9, 9}};
    const SortedRun unknown = bench.deduplicator.newTuplesOf(bench.scribe.runOf(results), {}, full);
    // Three bursts, one of them behind a read-ahead for 6 more; 4 tuples and 8 nodes; freeing one
    // run and starting another; one line written.
    CHECK(counterOf(bench.deduplicator, "busy_cycles") == 3 * 8 + 6 + 4 + 8 + 2 * 2 + 1);
    CHECK(bench.scribe.tuplesOf(unknown) == Bindings{{1, 3}, {9, 9}});

    const StoredTrie recent = bench.trieOf({{1, 3}});
    CHECK(bench.scribe.tuplesOf(bench.deduplicator.newTuplesOf(bench.scribe.runOf(results), recent,
                                                               full)) == Bindings{{9, 9}});
  });
}

TEST_CASE("Deduplicator seeks past the part of FULL that does not matter") {
  StageBench bench;
  StageBench::inThread([&] {
    Bindings evens;
    for (Key key = 0; key < 200'000; key += 2) evens.push_back({key});
    const SortedRun results = bench.scribe.runOf({{77'776}, {77'777}, {199'998}, {300'000}});
    const SortedRun unknown = bench.deduplicator.newTuplesOf(results, {}, bench.trieOf(evens));
    CHECK(bench.scribe.tuplesOf(unknown) == Bindings{{77'777}, {300'000}});
    CHECK(counterOf(bench.deduplicator, "busy_cycles") < 1000);
  });
}

TEST_CASE("TrieMerger writes the union a node a cycle, across bursts and pages") {
  StageBench bench(128);
  StageBench::inThread([&] {
    const StoredTrie all =
        bench.merger.unionOf(bench.trieOf(multiplesOf(2, 0)), bench.trieOf(multiplesOf(2, 1)));
    CHECK(bench.scribe.tuplesOf(all) == multiplesOf(1, 0));
    const auto nodes = static_cast<double>(leapfrog::levelOffsets(all.levelSizes).back());
    CHECK(counterOf(bench.merger, "busy_cycles") == Approx(nodes * 1.025).margin(nodes * 0.025));
  });
}

TEST_CASE("A fused TrieMerger gives DELTA and the union, in steps that end with each slice") {
  StageBench bench(8);
  StageBench::inThread([&] {
    const StoredTrie known = bench.trieOf({{1, 1}, {1, 2}, {1, 3}, {3, 4}});
    const auto [delta, all] =
        bench.fused.absorb(bench.scribe.runOf({{1, 2}, {2, 7}, {3, 1}}), known);
    CHECK(bench.scribe.tuplesOf(delta) == Bindings{{2, 7}, {3, 1}});
    CHECK(bench.scribe.tuplesOf(all) == Bindings{{1, 1}, {1, 2}, {1, 3}, {2, 7}, {3, 1}, {3, 4}});
    // The slice of 1 has a header and four inputs, and so takes two steps.
    CHECK(counterOf(bench.fused, "busy_cycles") / 100 == 2 + 1 + 1);

    const auto again = bench.fused.absorb(bench.scribe.runOf({{2, 7}}), all);
    CHECK(again.delta.empty());
    for (const StoredTrie& trie : {known, delta, all, again.all}) {
      bench.allocator.release(trie.extent);
    }
    CHECK(bench.allocator.allocate(1 << 20).first == NodeAddress(0));  // nothing has leaked
  });
}

TEST_CASE("A wide Sorter takes a step for its lanes in each pass over a buffer") {
  CHECK(stepsToSort128(leapfrog::Sorter::BufferSort::twoWay) == 5 * 128 / 4);
}

TEST_CASE("A Sorter needs fewer passes over a buffer with all the ways of its tree") {
  CHECK(stepsToSort128(leapfrog::Sorter::BufferSort::mergeTree) == 2 * 128 / 4);
}

TEST_CASE("Sorter takes n log n comparisons for a buffer") {
  StageBench bench;
  StageBench::inThread([&] {
    bench.feed(7, {4, 3, 4, 1});
    CHECK(bench.scribe.tuplesOf(bench.sorter.resultsOf(0)) == Bindings{{7, 1}, {7, 3}, {7, 4}});
    CHECK(counterOf(bench.sorter, "busy_cycles") == 4 * 2 + 2 + 1);
    CHECK(bench.sorter.resultsOf(0).tuples() == 0);
  });
}

TEST_CASE("Sorter merges its runs, and its memory follows the distinct tuples") {
  StageBench bench(8, {.bufferTuples = 16, .ways = 3});
  StageBench::inThread([&] {
    std::set<std::vector<Key>> expected;
    for (Key index = 0; index < 2000; ++index) {
      const std::vector<Key> lasts{index * index % 11, ~(index % 5), index % 3};
      bench.feed(index % 7, lasts);
      for (const Key last : lasts) expected.insert({index % 7, last});
    }
    CHECK(bench.scribe.tuplesOf(bench.sorter.resultsOf(0)) ==
          Bindings(expected.begin(), expected.end()));
    CHECK(counterOf(bench.sorter, "tuples_sorted") == 6000);
    CHECK(counterOf(bench.allocator, "peak_nodes") < 4 * expected.size());
    CHECK(bench.allocator.allocate(1 << 20).first == NodeAddress(0));  // nothing has leaked
  });
}

TEST_CASE("Sorter gives a trie's tuples in another column order") {
  StageBench bench(8, {.bufferTuples = 2});
  StageBench::inThread([&] {
    const SortedRun turned = bench.sorter.reorder(bench.trieOf(kFigureTuples), std::vector{1U, 0U});
    CHECK(bench.scribe.tuplesOf(turned) == Bindings{{2, 1}, {4, 3}, {5, 1}});
  });
}

}  // namespace joinsim::testing
