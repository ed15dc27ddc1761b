#include "modules/leapfrog/core/trie_repr.h"

#include <algorithm>
#include <limits>
#include <numeric>

#include "testbenches/support/trie_memory.h"

namespace joinsim::testing {
namespace {

using leapfrog::TrieRepr;

/// An iterator on a memory of one cycle, so that with no latencies of its own a cycle is a read.
struct IteratorBench : Bench {
  explicit IteratorBench(const TrieRepr::Config& config = {0_cy, 0_cy, 0_cy, 0_cy})
      : iterator("iterator", clock, config, [this](const auto& late) { response = late; }) {
    iterator.memory().bind(memory.newPort());
    elaborate();
  }

  // Each gives the cycles that it took.
  std::uint64_t open(NodeAddress header) { return finish(iterator.open(header, response.at)); }
  std::uint64_t next() { return finish(iterator.next(response.at)); }
  std::uint64_t seek(Key target) { return finish(iterator.seek(target, response.at)); }

  std::optional<Key> value() const {
    return response.atEnd ? std::nullopt : std::optional(iterator.data().value);
  }

  std::uint64_t finish(const std::optional<TrieRepr::Response>& atOnce) {
    const Cycles start = response.at;
    if (atOnce) response = *atOnce;
    run();
    return (response.at - start).count();
  }

  TrieMemory memory{clock};
  TrieRepr iterator;
  TrieRepr::Response response;
};

/// 10, 20, 30 and so on.
std::vector<Key> tens(unsigned count) {
  std::vector<Key> values;
  for (Key index = 1; index <= count; ++index) values.push_back(10 * index);
  return values;
}

void checkSeeksAmongSkewedKeys(const TrieRepr::Config& config) {
  IteratorBench bench(config);
  std::vector<Key> keys;
  for (Key index = 0; index < 1024; ++index) keys.push_back(index + (1U << index / 32) / 2 * 3);
  keys.back() = std::numeric_limits<Key>::max();
  const NodeAddress slice = bench.memory.addSlice(3, keys);
  for (const Key key : keys) {
    for (const Key target : {key - 1, key}) {
      CAPTURE(target);
      bench.open(slice);
      bench.memory.accessed.clear();
      bench.seek(target);
      REQUIRE(bench.value() == *std::ranges::lower_bound(keys, target));
      REQUIRE(bench.memory.accessed.size() <= 10 + 6);
    }
  }
}

}  // namespace

TEST_CASE("TrieRepr: next costs one read, or none on a lookahead hit (Table 3.1)") {
  IteratorBench bench;
  CHECK(bench.open(bench.memory.addSlice(0, tens(9))) == 1);
  Numbers costs;
  for (Key expected = 20; expected <= 90; expected += 10) {
    costs.push_back(bench.next());
    CHECK(bench.value() == expected);
  }
  CHECK(costs == Numbers{1, 0, 1, 0, 1, 0, 1, 0});
  CHECK(bench.next() == 0);
  CHECK_FALSE(bench.value());
  CHECK(counterOf(bench.iterator, "lookahead_hits") == 4);
}

TEST_CASE("TrieRepr: the lookahead does not reach across a line") {
  IteratorBench bench;
  CHECK(bench.open(bench.memory.addSlice(7, tens(3))) == 2);
  CHECK(bench.open(bench.memory.addSlice(21, tens(3))) == 1);
  CHECK(bench.next() == 1);  // node 23, the last of its line
  CHECK(bench.next() == 1);
  CHECK(bench.value() == 30);
}

TEST_CASE("TrieRepr: seek gallops, then bisects, and is free if already there (Table 3.1)") {
  IteratorBench bench;
  bench.open(bench.memory.addSlice(0, tens(100)));
  CHECK(bench.seek(10) == 0);
  bench.memory.accessed.clear();
  CHECK(bench.seek(135) == 8);
  CHECK(bench.value() == 140);
  CHECK(bench.memory.accessed == Numbers{2, 3, 5, 9, 17, 13, 15, 14});
}

TEST_CASE("TrieRepr: a seek of distance d costs O(log d) reads (Table 3.1)") {
  IteratorBench bench;
  const NodeAddress run = bench.memory.addSlice(0, tens(4000));
  for (unsigned bits = 2; bits <= 11; ++bits) {
    bench.open(run);
    // bits + 1 to get there, bits - 1 to bisect, and one to read the candidate again
    CHECK(bench.seek(10 + (10U << bits)) == 2 * bits + 1);
  }
}

TEST_CASE("TrieRepr: seek finds the lower bound for every length, alignment and target") {
  IteratorBench bench;
  for (unsigned length = 0; length <= 19; ++length) {
    const std::vector<Key> values = tens(length);
    for (unsigned header = 0; header < 8; ++header) {
      for (Key target = 5; target <= 10 * length + 5; target += 5) {
        CAPTURE(length, header, target);
        bench.open(bench.memory.addSlice(header, values));
        if (length > 0) bench.seek(target);
        const auto expected = std::ranges::lower_bound(values, target);
        REQUIRE(bench.value() ==
                (expected == values.end() ? std::nullopt : std::optional(*expected)));
      }
    }
  }
}

TEST_CASE("TrieRepr: with interpolation, dense keys take one read and evenly spread ones two") {
  IteratorBench bench(
      {.lookaheadNodes = 8, .lineCompare = true, .compare = 0_cy, .interpolates = true});
  std::vector<Key> dense(4000);
  std::iota(dense.begin(), dense.end(), 1);
  bench.open(bench.memory.addSlice(0, dense));
  CHECK(bench.seek(3005) == 2 + 1);
  CHECK(bench.seek(3200) == 2 + 1);  // the first of its line, which no other read need confirm
  CHECK(bench.value() == 3200);

  // The bound is the last line. A bracket of 3,993 nodes then takes 11 steps to divide.
  bench.open(bench.memory.addSlice(0, tens(4000)));
  bench.memory.accessed.clear();
  CHECK(bench.seek(30'035) == (2 + 1) + (2 + 11 + 1));
  CHECK(bench.value() == 30'040);
  CHECK(bench.memory.accessed == Numbers{4000, 3000});
}

TEST_CASE("TrieRepr: with interpolation, skewed keys take at most six reads more than bisecting") {
  checkSeeksAmongSkewedKeys({.interpolates = true});
}

TEST_CASE("TrieRepr: with interpolation and line compare, skewed keys take no more reads") {
  checkSeeksAmongSkewedKeys({.lookaheadNodes = 4, .lineCompare = true, .interpolates = true});
}

TEST_CASE("TrieRepr: the smallest and the largest key are ordinary keys") {
  constexpr Key kLargest = std::numeric_limits<Key>::max();
  IteratorBench bench;
  bench.open(bench.memory.addSlice(0, {0, 1, 2, kLargest}));
  CHECK(bench.value() == 0);
  bench.seek(kLargest);
  CHECK(bench.value() == kLargest);
}

TEST_CASE("TrieRepr: a snapshot restores the position without a read") {
  IteratorBench bench;
  bench.open(bench.memory.addSlice(0, tens(6)));
  bench.seek(20);
  const leapfrog::TrieReprSnapshot snapshot = bench.iterator.getSnapshot();
  bench.open(bench.memory.addSlice(16, {1, 2, 3}));
  bench.next();
  bench.iterator.restorePosition(snapshot);
  CHECK(bench.value() == 20);
  CHECK(bench.next() == 1);  // the other run's lookahead is gone
  CHECK(bench.value() == 30);
}

TEST_CASE("TrieRepr: each step takes its latency") {
  IteratorBench bench({.request = 1000_cy, .probe = 100_cy, .load = 10_cy, .response = 10'000_cy});
  CHECK(bench.open(bench.memory.addSlice(0, tens(6))) == 11'011);
  CHECK(bench.seek(30) == 11'222);
  CHECK(bench.response.wait.total == 2_cy);
  CHECK(bench.next() == 11'000);
}

}  // namespace joinsim::testing
