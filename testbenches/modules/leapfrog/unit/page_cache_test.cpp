#include "modules/leapfrog/unit/page_cache.h"

#include "modules/leapfrog/unit/shared_mem.h"
#include "testbenches/support/trie_memory.h"

namespace joinsim::testing {
namespace {

constexpr std::uint64_t kPage = 1024;

/// A cache on its SharedMem. A node's value is its global address.
struct CacheBench : Bench {
  CacheBench(unsigned sets, unsigned ways, Timing timing = Timing::accurate)
      : Bench(timing),
        owned(leapfrog::PageCache::make("cache", clock, {sets, ways, kPage, 1_cy}, {.readers = 2})),
        memory("memory", clock, {1_cy, 1_cy}, 2, std::size_t{sets} * ways * kPage) {
    for (unsigned index = 0; index < readers.size(); ++index) {
      readers[index]->port.socket.bind(cache.reader(index));
      cache.memory(index).bind(memory.reader(index));
    }
    arbiter.port.socket.bind(cache.fill());
    cache.store().bind(memory.writer());
    cache.misses(misses.fifo);
    cache.evictions(evictions.fifo);
  }

  void fill(Cycles cycle, unsigned page) {
    arbiter.write(cycle, page * kPage, countingNodes(static_cast<Key>(page * kPage), kPage));
  }

  std::unique_ptr<leapfrog::PageCache> owned;
  leapfrog::PageCache& cache = *owned;
  leapfrog::SharedMem memory;
  std::vector<std::unique_ptr<Driver<TrieNode>>> readers =
      makeNumbered<Driver<TrieNode>>("reader", 2, *this);
  Driver<TrieNode> arbiter{"arbiter", *this};
  Sink<PageTag> misses{"misses", clock};
  Sink<PageTag> evictions{"evictions", clock};
};

}  // namespace

TEST_CASE(
    "PageCache: a miss costs 128 line writes and a read, and a hit only the read (Table 3.1)") {
  CacheBench bench(4, 2);
  auto& reader = *bench.readers[0];
  const auto& stall = reader.payload.attach<MissStall>();
  reader.read(10_cy, 5 * kPage + 3);
  bench.fill(20_cy, 5);
  reader.read(200_cy, 5 * kPage + 900);
  Bench::run();
  CHECK(bench.misses.entries == std::vector{PageTag{5}});
  CHECK(bench.misses.cycles == Numbers{10 + 1 + 3 + 1});
  // Two cycles to place the page, and one to wake the reader.
  CHECK(reader.respondedAt == Numbers{20 + 2 + 128 + 1 + 2, 202});
  CHECK(reader.data[0].value == 5 * kPage + 900);
  CHECK(stall.cycles == 141_cy);
  CHECK(counterOf(bench.memory, "line_writes") == 128);
  CHECK(counterOf(bench.memory, "reads") == 2);
}

TEST_CASE("PageCache: a miss blocks its own reader alone") {
  CacheBench bench(4, 2);
  bench.fill(0_cy, 1);
  bench.readers[0]->read(200_cy, 2 * kPage);
  bench.readers[1]->read(201_cy, 1 * kPage);
  Bench::run();
  CHECK(bench.readers[0]->respondedAt.empty());
  CHECK(bench.readers[1]->respondedAt == Numbers{203});
  CHECK(bench.cache.waitingFor() == "page 2 for reader 0");
}

TEST_CASE("PageCache: readers that miss on one page ask for it once") {
  CacheBench bench(4, 2);
  bench.readers[0]->read(10_cy, 7);
  bench.readers[1]->read(11_cy, 9);
  bench.fill(20_cy, 0);
  Bench::run();
  CHECK(bench.misses.entries.size() == 1);
  CHECK(bench.readers[0]->respondedAt == Numbers{153});
  CHECK(bench.readers[1]->respondedAt == Numbers{154});
}

TEST_CASE("PageCache looks up one read a cycle, in round-robin order, be it a hit or a miss") {
  CacheBench bench(4, 2);
  bench.fill(0_cy, 0);
  bench.readers[0]->read(200_cy, 3);
  for (const auto& reader : bench.readers) reader->read(210_cy, 9);
  bench.readers[0]->read(220_cy, 9);
  bench.readers[1]->read(220_cy, 7 * kPage);
  Bench::run();
  CHECK(bench.readers[0]->respondedAt == Numbers{202, 213, 223});
  CHECK(bench.readers[1]->respondedAt == Numbers{212});
  CHECK(bench.cache.waitedForPorts() == 2_cy);
}

TEST_CASE("PageCache evicts the least recently used page of the set, and gives notice") {
  CacheBench bench(4, 2);
  bench.fill(0_cy, 1);
  bench.fill(200_cy, 5);
  bench.fill(400_cy, 2);
  bench.readers[0]->read(600_cy, 1 * kPage);
  bench.fill(700_cy, 9);
  Bench::run();
  CHECK(bench.evictions.entries == std::vector{PageTag{5}});
  CHECK(bench.evictions.cycles == Numbers{702});
  CHECK(bench.cache.holds(PageTag{1}));
  CHECK(bench.cache.holds(PageTag{9}));
}

TEST_CASE("PageCache gives every way of every set a slot of its own") {
  CacheBench bench(2, 3);  // set × sets + way would overlap here
  for (unsigned page = 0; page < 6; ++page) bench.fill(200_cy * page, page);
  for (unsigned page = 0; page < 6; ++page) {
    bench.readers[0]->read(2000_cy + 10_cy * page, page * kPage + 1);
    Bench::run();
    CHECK(bench.readers[0]->data[0].value == page * kPage + 1);
  }
  CHECK(bench.evictions.entries.empty());
}

TEST_CASE("PageCache: a waiting reader gets its page before the next fill evicts it") {
  CacheBench bench(1, 1);
  bench.readers[0]->read(0_cy, 1 * kPage + 4);
  bench.readers[1]->read(0_cy, 2 * kPage + 4);
  bench.fill(10_cy, 1);
  bench.fill(141_cy, 2);
  Bench::run();
  CHECK(bench.readers[0]->respondedAt == Numbers{143});
  CHECK(bench.readers[0]->data[0].value == 1 * kPage + 4);
  // The second fill waited a cycle for that read.
  CHECK(bench.readers[1]->respondedAt == Numbers{144 + 128 + 3});
  CHECK(bench.readers[1]->data[0].value == 2 * kPage + 4);
}

TEST_CASE("PageCache forgets the pages that are invalidated, and no others") {
  CacheBench bench(4, 2);
  for (const unsigned page : {4U, 5U, 6U, 7U}) bench.fill(200_cy * page, page);
  Bench::run();
  bench.cache.invalidate({PageTag{5}, PageTag{7}});
  for (const unsigned page : {4U, 5U, 6U, 7U}) {
    CHECK(bench.cache.holds(PageTag{page}) == (page == 4 || page == 7));
  }
  CHECK(bench.evictions.entries.empty());
}

TEST_CASE("PageCache in fast timing gives a miss and a hit the cycles of accurate timing") {
  CacheBench bench(4, 2, Timing::fast);
  const auto& stall = bench.readers[0]->payload.attach<MissStall>();
  bench.readers[0]->read(10_cy, 5 * kPage + 3);
  bench.readers[1]->read(11_cy, 5 * kPage + 9);
  bench.fill(20_cy, 5);
  bench.readers[0]->read(200_cy, 5 * kPage + 900);
  Bench::run();
  CHECK(bench.misses.entries == std::vector{PageTag{5}});
  CHECK(bench.misses.cycles == Numbers{15});
  CHECK(bench.readers[0]->respondedAt == Numbers{153, 202});
  CHECK(bench.readers[1]->respondedAt == Numbers{154});
  CHECK(bench.readers[0]->data[0].value == 5 * kPage + 900);
  CHECK(bench.readers[1]->data[0].value == 5 * kPage + 9);
  CHECK(stall.cycles == 141_cy);
  CHECK(counterOf(bench.memory, "reads") == 3);
}

TEST_CASE("PageCache in fast timing has a directory that follows its pages") {
  CacheBench bench(1, 1, Timing::fast);
  bench.fill(0_cy, 6);
  Bench::run();
  auto& reader = *bench.readers[0];
  const auto& offer = reader.payload.attach<leapfrog::DirectReads>();
  tlm::tlm_dmi dmi;
  CHECK_FALSE(reader.port.socket->get_direct_mem_ptr(reader.payload, dmi));
  REQUIRE(offer.directory != nullptr);
  CHECK(offer.ports.before + offer.ports.after == 2_cy);

  const NodeAddress sixth(6 * kPage + 5);
  CHECK(offer.directory->find(sixth + kPage) == nullptr);
  const leapfrog::ResidentPage* page = offer.directory->find(sixth);
  REQUIRE(page != nullptr);
  CHECK(page->at(sixth)->value == sixth.index());

  bench.fill(400_cy, 7);
  Bench::run();
  CHECK_FALSE(page->has(sixth));
  CHECK(page->has(sixth + kPage));
  bench.cache.invalidate({PageTag{7}, PageTag{8}});
  CHECK_FALSE(page->has(sixth + kPage));
}

}  // namespace joinsim::testing
