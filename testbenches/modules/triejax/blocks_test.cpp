#include "modules/triejax/cupid.h"
#include "testbenches/support/flat_memory.h"

namespace joinsim::testing {
namespace {

using triejax::ArrayRange;
using triejax::Cupid;
using triejax::Station;
using triejax::ThreadId;

constexpr unsigned kThreads = 3;
constexpr Cycles kStep{3};
constexpr std::uint64_t kLoad = 3 + 10;  // a step, and the memory

/// Notes when each thread comes.
struct Terminus final : Station {
  Terminus(const sc_core::sc_module_name& name, Clock& clock)
      : Station(name, clock, kThreads, 1, 0_cy) {}

  triejax::Hop step(ThreadId /*thread*/, Cycles done) override {
    arrivals.push_back(done.count());
    return {};
  }

  Numbers arrivals;
};

struct CoreBench : Bench {
  explicit CoreBench(Cupid::Multithreading scheme = Cupid::Multithreading::combined,
                     unsigned threads = kThreads, bool isCached = false)
      : cupid("cupid", clock, threads, scheme, kStep,
              {matchMaker, midwives, isCached ? &cache : nullptr, writeBuffer}) {
    lubs[0]->memory().bind(memory.socket);
    for (const auto& midwife : midwives) midwife->memory().bind(memory.socket);
    writeBuffer.memory().bind(memory.socket);
    writeBuffer.setRegion({4096, 4096, [this](std::uint64_t address, std::size_t count) {
                             results = peek(memory, address, count);
                           }});
    elaborate();
  }

  ArrayRange array(std::uint64_t address, const Words& values) {
    poke(memory, address, values);
    return {address, 0, static_cast<std::uint32_t>(values.size())};
  }

  std::uint64_t cyclesOf(const triejax::Query& query) {
    runAsThread([&] {
      cupid.load(query);
      cupid.run(cupid.sharesOf(query));
    });
    return clock.now().count();
  }

  /// The paths of two edges in 1 -> 3, 2 -> 3, 3 -> 4, 3 -> 5.
  triejax::Query paths() {
    const ArrayRange roots = array(0, {1, 2, 3});
    const ArrayRange children = array(64, {3, 3, 4, 5});
    poke(memory, 128, {0, 1, 2, 4});
    using Parent = triejax::Column::Parent;
    return {{{{roots}}},
            {{{children, Parent{0, 0, 128}}, {roots}}},
            {{{children, Parent{1, 1, 128}}}, true, {1}}};
  }

  std::multiset<Words> triples() const {
    std::multiset<Words> all;
    for (auto word = results.begin(); word != results.end(); word += 3) all.emplace(word, word + 3);
    return all;
  }

  FlatMemory memory{"memory", clock};
  Terminus terminus{"terminus", clock};
  std::vector<std::unique_ptr<triejax::Lub>> lubs =
      makeNumbered<triejax::Lub>("lub", 1, clock, kThreads, kStep, true);
  std::vector<std::unique_ptr<triejax::Midwife>> midwives =
      makeNumbered<triejax::Midwife>("midwife", 2, clock, kThreads, kStep);
  triejax::MatchMaker matchMaker{"match_maker", clock, kThreads, 2, kStep, lubs};
  memory::ResultCache cache{"cache", {.bytes = 4096}};
  memory::WriteBuffer writeBuffer{"write_buffer", clock, {}};
  Cupid cupid;
  Words results;
};

const std::multiset<Words> kPaths{{1, 3, 4}, {1, 3, 5}, {2, 3, 4}, {2, 3, 5}};

}  // namespace

TEST_CASE("Lub: a search takes a load for each halving, and other threads step meanwhile") {
  CoreBench bench;
  std::array<ArrayRange, kThreads> ranges;
  ranges.fill(bench.array(0, {2, 4, 6, 8, 10, 12, 14}));
  const std::array<Value, kThreads> targets{7, 15, 8};
  for (ThreadId thread = 0; thread < kThreads; ++thread) {
    Station::follow(thread, bench.lubs[0]->search(thread, ranges[thread], targets[thread],
                                                  bench.terminus, 0_cy));
  }
  Bench::run();

  CHECK(bench.terminus.arrivals == Numbers{2 + kLoad + 3, 3 * kLoad + 3, 1 + 3 * kLoad + 3});
  CHECK(bench.lubs[0]->found(0) == 8);
  CHECK(ranges[0].index == 3);
  CHECK(ranges[1].empty());
  CHECK(ranges[2].index == 3);
}

TEST_CASE("Midwife: each child range takes a load") {
  CoreBench bench;
  poke(bench.memory, 0, {0, 2, 5, 9});
  ArrayRange first;
  ArrayRange second;
  bench.midwives[0]->ask(0, 0, 1, first, bench.terminus);
  bench.midwives[0]->ask(0, 0, 2, second, bench.terminus);
  Station::follow(0, {bench.midwives[0].get(), 0_cy});
  Bench::run();

  CHECK(bench.terminus.arrivals == Numbers{2 * kLoad + 3});
  CHECK(Words{first.index, first.end, second.index, second.end} == Words{2, 5, 5, 9});
}

TEST_CASE("MatchMaker: two ranges leapfrog to their first common value") {
  CoreBench bench;
  std::array ranges{bench.array(0, {1, 3, 5}), bench.array(64, {2, 5})};
  bench.matchMaker.expect(0, ranges, 1, bench.terminus);
  Station::follow(0, {&bench.matchMaker, 0_cy});
  Bench::run();

  // Four searches find 2, 3, 5 and 5 in eight loads, with a step of its own around each.
  CHECK(bench.matchMaker.match(0) == 5U);
  CHECK(bench.terminus.arrivals == Numbers{8 * kLoad + (4 + 5) * kStep.count()});
}

TEST_CASE("MatchMaker: a value that only two of three ranges share is no match") {
  CoreBench bench;
  std::array ranges{bench.array(0, {1, 3}), bench.array(64, {1, 2}), bench.array(128, {2, 3})};
  bench.matchMaker.expect(0, ranges, 1, bench.terminus);
  Station::follow(0, {&bench.matchMaker, 0_cy});
  Bench::run();

  CHECK(bench.terminus.arrivals.size() == 1);
  CHECK_FALSE(bench.matchMaker.match(0));
}

// A match is Cupid, MatchMaker, a load, LUB and MatchMaker. The end is three steps and a write.
constexpr std::uint64_t kMatch = kLoad + 4 * kStep.count();
constexpr std::uint64_t kEnd = 3 * kStep.count() + 10;

TEST_CASE("Cupid: one thread takes the matches in turn") {
  CoreBench bench(Cupid::Multithreading::statically, 1);

  CHECK(bench.cyclesOf({{{{bench.array(0, {4, 5, 6})}}}}) == 3 * kMatch + kEnd);
  CHECK(bench.results == Words{4, 5, 6});
}

TEST_CASE("Cupid: static threads divide the first range, and follow each other by a cycle") {
  CoreBench bench(Cupid::Multithreading::statically);

  CHECK(bench.cyclesOf({{{{bench.array(0, {4, 5, 6})}}}}) == 2 + kMatch + kEnd);
  CHECK(bench.results == Words{4, 5, 6});
}

TEST_CASE("Cupid: a second path to a key reads its matches from the cache") {
  CoreBench bench(Cupid::Multithreading::statically, 1, true);
  bench.cyclesOf(bench.paths());

  CHECK(bench.triples() == kPaths);
  CHECK(counterOf(bench.cache, "hits") == 1);
  CHECK(counterOf(*bench.midwives[0], "loads") == 3 + 1);
}

TEST_CASE("Cupid: two paths that meet at an unfinished entry each find all its matches") {
  CoreBench bench(Cupid::Multithreading::dynamically, kThreads, true);
  bench.cyclesOf(bench.paths());

  CHECK(bench.triples() == kPaths);
  CHECK(counterOf(bench.cupid, "spawns") >= 2);
  CHECK(counterOf(bench.cache, "other_paths") == 1);
  CHECK(counterOf(bench.cache, "insertions") == 1);
}

}  // namespace joinsim::testing
