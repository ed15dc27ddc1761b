#include <deque>

#include "modules/base/memory_full.h"
#include "modules/gpulog/hisa.h"
#include "modules/gpulog/kernels/join.h"
#include "modules/gpulog/kernels/pointers.h"
#include "modules/gpulog/kernels/sets.h"
#include "testbenches/support/flat_memory.h"
#include "testbenches/support/random_program.h"

namespace joinsim::testing {
namespace {

using gpulog::Buffer;
using gpulog::PerLane;
using gpulog::Routine;
using gpulog::Warp;
using RowSet = std::set<Words>;

/// One multiprocessor with one scheduler. A launch takes 500 cycles, and the pool 100.
struct GpuBench : Bench {
  GpuBench()
      : gpu("gpu", clock,
            {.multiprocessor = {.warps = 8, .schedulers = 1}, .memory = {.bytes = 1 << 22}}) {}

  template <class RowRange>
  Buffer upload(const RowRange& rows) {
    Buffer buffer = gpu.allocate(rows.size(), rows.begin()->size());
    std::uint64_t place = 0;
    for (const Words& row : rows) gpu.upload(buffer.slice(place++, 1), row);
    return buffer;
  }

  std::vector<Words> download(const gpulog::Rows& rows) {
    std::vector<Words> all;
    for (std::uint64_t row = 0; row < rows.size; ++row) {
      gpu.download(rows.slice(row, 1), all.emplace_back(rows.width));
    }
    return all;
  }

  Cycles timeOf(const std::function<void()>& work) const {
    const Cycles start = clock.now();
    work();
    return clock.now() - start;
  }

  static std::uint64_t count(std::string_view name) {
    return counterOf(blockNamed("gpu.sm0"), name);
  }

  gpulog::Gpu gpu;
};

/// Rows of three 64-bit columns, and pointers to them.
struct PointerBench : GpuBench {
  Buffer wide(std::uint64_t rows, std::size_t width = 1) {
    return gpu.allocator().place({.width = width, .size = rows, .valueWords = gpulog::kWide});
  }

  gpulog::SortedIndex through(const gpulog::Rows& pointers) const {
    return {gpulog::Rows::heap(3), pointers, order};
  }

  /// Uploads rows, and returns sorted pointers to them.
  Buffer sorted(const std::vector<Words>& rows) {
    const Buffer& data = held.emplace_back(wide(rows.size(), 3));
    for (std::size_t row = 0; row < rows.size(); ++row) gpu.upload(data.slice(row, 1), rows[row]);
    Buffer pointers = wide(rows.size());
    Buffer spare = wide(rows.size());
    kernels.pointTo(data, pointers);
    kernels.sortTiles(through(pointers));
    for (std::uint64_t run = gpulog::kPointerTile.items; run < rows.size(); run *= 2) {
      kernels.mergeRuns(through(pointers), run, spare);
      std::swap(pointers, spare);
    }
    return pointers;
  }

  Buffer distinct(const std::vector<Words>& rows) {
    Buffer kept = wide(rows.size());
    kept.size = kernels.unique(through(sorted(rows)), kept);
    return kept;
  }

  std::vector<Words> rowsOf(const gpulog::Rows& pointers) {
    const Buffer flat = wide(pointers.size, 3);
    kernels.flatten(through(pointers), flat);
    return download(flat);
  }

  const gpulog::ColumnList order{0, 1, 2};
  const gpulog::PointerKernels kernels{gpu, {}};
  std::deque<Buffer> held;
};

std::vector<Words> randomRows(Dice& dice, std::size_t count) {
  std::vector<Words> rows(count);
  for (Words& row : rows) {
    row = {dice.between(0, 9) << 28, dice.between(0, 40), dice.between(0, 9) * 257};
  }
  return rows;
}

void insert(gpulog::Hisa& relation, Buffer rows) {
  relation.append(std::move(rows));
  relation.sortDelta();
  relation.mergeDelta();
  relation.buildTables();
}

}  // namespace

TEST_CASE("Gpu: a warp pays for its idle lanes, and warps hide each other's latency") {
  GpuBench bench;
  const auto timeOf = [&](unsigned warps, gpulog::Mask active) {
    return bench.timeOf([&] {
      bench.gpu.launch(warps, {.items = 1}, [&](Warp& warp, std::uint64_t, std::size_t) -> Routine {
        warp.execute(100, active);
        co_return;
      });
    });
  };
  runAsThread([&] {
    CHECK(timeOf(1, 0b1) == Cycles(500 + 400));
    CHECK(timeOf(1, ~0U) == Cycles(500 + 400));
    CHECK(timeOf(4, ~0U) == Cycles(500 + 400));
    CHECK(timeOf(8, ~0U) == Cycles(500 + 800));
  });
  CHECK(GpuBench::count("active_lanes") == 100 + 13 * 100 * 32);
}

TEST_CASE("Gpu: the schedulers of a multiprocessor translate one page at a time") {
  Bench bench;
  gpulog::Gpu gpu("gpu", bench.clock,
                  {.multiprocessor = {.warps = 64, .schedulers = 4}, .memory = {.bytes = 1 << 22}});
  runAsThread([&] {
    gpu.launch(64, {.items = 1}, [](Warp& warp, std::uint64_t, std::size_t) -> Routine {
      warp.translate(2);
      co_return;
    });
    CHECK(bench.clock.now() == Cycles(500 + 64 * 2 * 25));
  });
}

TEST_CASE("Gpu: lanes that read the same line share its access") {
  GpuBench bench;
  const auto linesAt = [&](Value stride) {
    const std::uint64_t before = GpuBench::count("lines");
    bench.gpu.launch(1, {}, [&](Warp& warp, std::uint64_t, std::size_t) -> Routine {
      PerLane rows{};
      PerLane into{};
      for (unsigned lane = 0; lane < gpulog::kLanes; ++lane) rows[lane] = lane * stride;
      warp.gather({.size = 1024}, rows, ~0U, into);
      co_return;
    });
    return GpuBench::count("lines") - before;
  };
  runAsThread([&] {
    CHECK(Numbers{linesAt(0), linesAt(1), linesAt(4), linesAt(16)} == Numbers{1, 2, 8, 32});
  });
}

TEST_CASE("Allocator: the driver is slower than the pool, and freed memory is used again") {
  GpuBench bench;
  runAsThread([&] {
    CHECK(bench.timeOf([&] { bench.gpu.allocate(750'000); }) == 100_cy);
    CHECK(bench.timeOf([&] {
      bench.gpu.allocate(750'000, 1, gpulog::Allocator::Source::driver);
    }) == Cycles(30'000 + 3 * 200));
    const Buffer held = bench.gpu.allocate(750'000);
    CHECK_THROWS_AS(bench.gpu.allocate(750'000), MemoryFull);
  });
}

TEST_CASE(
    "PointerKernels: sort, unique, difference and merge agree with sets, over several tiles") {
  PointerBench bench;
  Dice dice(2);
  const std::vector<Words> old = randomRows(dice, 5000);
  const std::vector<Words> fresh = randomRows(dice, 7000);
  RowSet all(old.begin(), old.end());
  runAsThread([&] {
    const Buffer full = bench.distinct(old);
    CHECK(bench.rowsOf(full) == std::vector(all.begin(), all.end()));

    Buffer delta = bench.wide(fresh.size());
    delta.size = bench.kernels.difference(bench.distinct(fresh), bench.through(full), delta);
    all.insert(fresh.begin(), fresh.end());
    REQUIRE(full.size + delta.size == all.size());

    const Buffer merged = bench.wide(all.size());
    bench.kernels.merge(bench.through(full), delta, merged);
    CHECK(bench.rowsOf(merged) == std::vector(all.begin(), all.end()));
  });
}

TEST_CASE("Hisa: merges keep each index in order, and keys whose hashes collide stay apart") {
  GpuBench bench;
  Dice dice(1);
  runAsThread([&] {
    gpulog::Hisa relation(bench.gpu, {.table = {.hashBits = 3}}, 3);
    const gpulog::Hisa::Access byTwo = relation.accessBy({0, 2});
    RowSet expected;
    for (const std::size_t count : {900U, 1U, 900U}) {
      const std::vector<Words> rows = randomRows(dice, count);
      expected.insert(rows.begin(), rows.end());
      const Buffer unsorted = bench.upload(rows);
      const gpulog::ColumnList columns{0, 1, 2};
      const Buffer index = sortRows(bench.gpu, unsorted, 0, columns);
      insert(relation, subtract(bench.gpu, distinctRows(bench.gpu, {unsorted, index, columns}),
                                relation.sorted(byTwo)));
    }
    REQUIRE(relation.full().size == expected.size());

    const gpulog::Join plan{3,
                            {{{0, 0}, {1, 2}}},
                            {{.key = {0, 2},
                              .binding = {{{1, 1}}},
                              .sorted = relation.sorted(byTwo),
                              .table = byTwo.table}},
                            {0, 1, 2}};
    const Buffer keys = bench.upload(RowSet{{0, 257}, {0, 258}, {9U << 28, 0}});
    std::erase_if(expected, [](const Words& row) {
      return !(row[0] == 0 && row[2] == 257) && !(row[0] == 9U << 28 && row[2] == 0);
    });
    CHECK(expected.size() > 20);
    CHECK(bench.download(join(bench.gpu, plan, keys)) ==
          std::vector(expected.begin(), expected.end()));
  });
}

}  // namespace joinsim::testing
