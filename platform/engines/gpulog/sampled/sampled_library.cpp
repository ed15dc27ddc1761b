#include "platform/engines/gpulog/sampled/sampled_library.h"

#include <algorithm>
#include <bit>

#include "platform/engines/gpulog/native/set_builder.h"
#include "platform/engines/gpulog/sampled/join_sample.h"

namespace joinsim::gpulog {
namespace {

double workOf(std::uint64_t items) {
  return static_cast<double>(items);
}

/// The start of an array of rows, as an array of pointers.
Rows asValues(Rows rows) {
  rows.width = 1;
  return rows;
}

/// Finds a window on first use and keeps it, since finding one is costly and most are never needed.
std::function<Window()> once(std::function<Window()> find) {
  return [find = std::move(find), found = std::make_shared<std::optional<Window>>()] {
    if (!*found) *found = find();
    return **found;
  };
}

/// The Shadow of what is left of `pointers` when only the rows in `set` are kept.
Shadow keeping(const Array& pointers, std::shared_ptr<const PackedRows> set) {
  Shadow shadow = *pointers.shadow;
  const double share = workOf(set->size()) / workOf(pointers.size);
  shadow.window = [all = shadow.window, share] { return thinned(all(), share); };
  shadow.set = std::move(set);
  return shadow;
}

}  // namespace

void SampledLibrary::chargeStream(std::string_view name, std::uint64_t values,
                                  const std::function<void(const Rows&, const Rows&)>& kernel) {
  sampler_.charge({name}, workOf(values), [&](const Measure& measure) {
    const Array first = place(gpu_, std::min(values, sampler_.limitFor(kThreadBlock)));
    const Array second = place(gpu_, first.size);
    measure({workOf(first.size), [&] { kernel(first, second); }});
  });
}

void SampledLibrary::chargePointers(
    const Site& site, const Array& pointers, const std::function<Window()>& window,
    const std::function<void(const SortedIndex&, const Rows&)>& kernel) {
  sampler_.charge(site, workOf(pointers.size), [&](const Measure& measure) {
    Array input = place(gpu_, std::min(pointers.size, windowSize()));
    input.order = pointers.order;
    gpu_.upload(input, resized(window(), input.size));
    const Array output = place(gpu_, input.size, pointers.order.size());
    measure({workOf(input.size), [&] { kernel(input.sorted(), output); }});
  });
}

// All rows of a sample are equal, so its tiles take the pointers in the order in which they lie.
void SampledLibrary::chargeMerge(
    const Site& site, const Array& first, const Array& second,
    const std::function<void(const SortedIndex&, const Rows&, const Rows&)>& kernel) {
  Array both{{}, second.order};
  both.size = first.size + second.size;
  const std::uint64_t size = std::min(both.size, windowSize());
  const std::uint64_t ofFirst = first.size * size / both.size;
  const auto window = [&] {
    return interleaved(ofFirst > 0 ? resized(first.shadow->window(), ofFirst) : Window(),
                       resized(second.shadow->window(), size - ofFirst));
  };
  chargePointers(site, both, window, [&](const SortedIndex& input, const Rows& output) {
    kernel({input.data, input.index.slice(0, ofFirst), input.columns},
           input.index.slice(ofFirst, size - ofFirst), asValues(output));
  });
}

void SampledLibrary::upload(Tuples facts, Array& rows) {
  SetBuilder distinct(facts.arity(), false, 0);
  distinct.add(facts.values());
  rows.shadow = std::make_shared<Shadow>(
      Shadow{++origins_, std::make_shared<HeldRows>(std::move(facts)), distinct.take()});
}

void SampledLibrary::clear(const Rows& array) {
  chargeStream("clear", array.size * array.width,
               [this](const Rows& first, const Rows& /*second*/) { gpulog::clear(gpu_, first); });
}

void SampledLibrary::copy(const Array& from, Array& to) {
  chargeStream("copy", from.size, [this](const Rows& first, const Rows& second) {
    gpulog::copy(gpu_, first, second);
  });
  to.shadow = from.shadow;
}

void SampledLibrary::scan(const Rows& values) {
  chargeStream("scan", values.size,
               [this](const Rows& first, const Rows& /*second*/) { gpulog::scan(gpu_, first); });
}

void SampledLibrary::pointTo(const Array& rows, Array& pointers) {
  chargeStream("point", rows.size,
               [this](const Rows& first, const Rows& second) { kernels_.pointTo(first, second); });
  pointers.shadow = std::make_shared<Shadow>(*rows.shadow);
  pointers.shadow->window = [width = rows.width, size = std::min(rows.size, windowSize())] {
    return pointersInOrder(Region::delta, width, size);
  };
}

void SampledLibrary::flatten(const Array& pointers, Array& rows) {
  const Shadow& from = *pointers.shadow;
  chargePointers(
      {"flatten", from.origin}, pointers, from.window,
      [this](const SortedIndex& input, const Rows& out) { kernels_.flatten(input, out); });
  rows.shadow = std::make_shared<Shadow>(
      Shadow{.origin = from.origin, .rows = from.set, .set = from.set, .full = from.full});
}

Window SampledLibrary::windowOf(const RowStream& rows, const ColumnList& order,
                                std::uint64_t runLength) {
  return windowOfRuns(rows, order, runLength, windowSize(),
                      [this](std::uint64_t bound) { return sampler_.randomBelow(bound); });
}

void SampledLibrary::sort(Array& pointers, Buffer& /*spare*/) {
  Shadow& shadow = *pointers.shadow;
  // An index in another order of columns has rows of the same origin, which lie differently.
  if (!std::ranges::is_sorted(pointers.order)) {
    shadow.origin = originIn(originsOfOrders_, {shadow.origin, pointers.order});
  }
  chargePointers(
      {"sort tiles", 0, static_cast<unsigned>(pointers.order.size())}, pointers, shadow.window,
      [this](const SortedIndex& input, const Rows& /*output*/) { kernels_.sortTiles(input); });
  const auto passes =
      static_cast<unsigned>(std::bit_width((pointers.size - 1) / kPointerTile.items));
  for (unsigned pass = 0; pass < passes; ++pass) chargeSortPass(pointers, pass, passes);
  shadow.window = once([this, rows = shadow.rows, order = pointers.order] {
    return windowOf(*rows, order, 2 * std::bit_ceil(rows->size()));
  });
}

// Consecutive passes cost about the same, so a random one stands for each group of three.
void SampledLibrary::chargeSortPass(const Array& pointers, unsigned pass, unsigned passes) {
  constexpr unsigned kGroup = 3;
  const unsigned first = pass / kGroup * kGroup;
  const std::uint64_t runLength =
      kPointerTile.items << (first + sampler_.randomBelow(std::min(kGroup, passes - first)));
  chargePointers(
      {"sort pass", pointers.shadow->origin, first}, pointers,
      [&] { return windowOf(*pointers.shadow->rows, pointers.order, 2 * runLength); },
      [&](const SortedIndex& input, const Rows& output) {
        kernels_.mergeRuns(input, std::min(runLength, std::bit_floor(input.index.size - 1)),
                           asValues(output));
      });
}

void SampledLibrary::unique(const Array& pointers, Array& kept) {
  const Shadow& from = *pointers.shadow;
  chargePointers({"unique", from.origin}, pointers, from.window,
                 [this](const SortedIndex& input, const Rows& output) {
                   kernels_.unique(input, asValues(output));
                 });
  kept.size = from.set->size();
  kept.shadow = std::make_shared<Shadow>(keeping(pointers, from.set));
}

void SampledLibrary::difference(const Array& fresh, const Array& full, Array& kept) {
  const Shadow& from = *fresh.shadow;
  chargeMerge({"difference", from.origin}, full, fresh,
              [this](const SortedIndex& first, const Rows& second, const Rows& output) {
                kernels_.difference(second, first, output);
              });
  const auto missing = full.size > 0 ? full.shadow->full->takeNew(*from.set) : from.set;
  kept.size = missing->size();
  kept.shadow = std::make_shared<Shadow>(keeping(fresh, missing));
}

void SampledLibrary::merge(const Array& first, const Array& second, Array& merged) {
  const Shadow& from = *first.shadow;
  chargeMerge({"merge", from.origin}, first, second,
              [this](const SortedIndex& left, const Rows& right, const Rows& output) {
                kernels_.merge(left, right, output);
              });
  if (from.full) {
    from.full->append(*second.shadow->rows);
    merged.shadow = first.shadow;
    return;
  }
  Bundles both = from.set->bundles();
  std::ranges::copy(second.shadow->set->bundles(), std::back_inserter(both));
  merged.shadow = std::make_shared<Shadow>(
      Shadow{.origin = from.origin,
             .set = std::make_shared<PackedRows>(first.order.size(), std::move(both)),
             .window = [left = from.window, right = second.shadow->window] {
               return interleaved(left(), right());
             }});
}

void SampledLibrary::makeFull(Array& pointers, bool isProbed) {
  const Shadow& from = *pointers.shadow;
  const std::vector<Value> anyRow = from.rows->rowsFrom(sampler_.randomBelow(pointers.size), 1);
  const auto full = std::make_shared<FullRows>(
      *from.rows, from.set, pointers.order, isProbed,
      WindowFinder(pointers.order, WindowFinder::keyOf(anyRow.data(), pointers.order),
                   windowSize()));
  pointers.shadow = std::make_shared<Shadow>(
      Shadow{.origin = ++origins_, .window = [full] { return full->window(); }, .full = full});
}

void SampledLibrary::insertKeys(const Array& pointers, const HashTable& table) {
  const Shadow& from = *pointers.shadow;
  const Site site{"insert keys", from.origin, static_cast<unsigned>(table.length())};
  sampler_.charge(site, workOf(pointers.size), [&](const Measure& measure) {
    const std::uint64_t size = std::min(pointers.size, sampler_.limitFor({}));
    const std::uint64_t first = sampler_.randomBelow(pointers.size - size + 1);
    const PlacedRows input(gpu_,
                           from.full ? from.full->keysFrom(table.length(), first, size)
                                     : from.set->rowsFrom(first, size),
                           pointers.order);
    // The table has its true size, but no more than a size at which none of it would stay in the
    // L2.
    HashTable sample(tables_, table.length());
    sample.setSlots(gpu_.allocator().place(sample.shapeFor(std::min(pointers.size, 16 * size))));
    measure({.work = workOf(size),
             .run = [&] { sample.insertEachRow(gpu_, input.pointers.sorted()); },
             .prepare = [&] { gpulog::clear(gpu_, sample.slots()); }});
  });
}

Inners SampledLibrary::innersOf(const JoinCall& join) {
  Inners inners;
  for (std::size_t probe = 0; probe < join.inners.size(); ++probe) {
    const Array& full = join.inners[probe].pointers;
    const std::size_t keyLength = join.plan.probes[probe].key.size();
    inners.push_back(full.size > 0 ? full.shadow->full->innerFor(keyLength)
                                   : std::make_shared<InnerRows>(Tuple(), full.order, keyLength));
  }
  return inners;
}

// A sample does not stand for a join whose longest lane is much longer or shorter.
SampledLibrary::Site SampledLibrary::siteOf(std::string_view kernel, const Shadow& counts) {
  constexpr std::uint64_t kShortLane = 32;
  return {kernel, counts.origin,
          static_cast<unsigned>(std::bit_width(counts.join->longestLane() / kShortLane))};
}

std::uint64_t SampledLibrary::countMatches(const JoinCall& join, Array& counts) {
  constexpr std::uint64_t kCallsBetweenYields = 1 << 12;
  std::shared_ptr<const PackedRows> outer;
  if (const Shadow* from = join.outer.shadow.get()) {
    outer = from->full ? from->full->sorted() : from->set;
  }
  SetBuilder distinct(join.plan.output.size(), join.mayRepeat, outer ? outer->bundleCount() : 0);
  std::uint64_t calls = 0;
  const auto addRows = [&](std::span<const Value> rows) {
    if (++calls % kCallsBetweenYields == 0) sampler_.yield();
    distinct.add(rows);
  };
  const auto results =
      std::make_shared<JoinResults>(join.plan, outer, innersOf(join), alu_, addRows);
  counts.shadow = std::make_shared<Shadow>(Shadow{.origin = originIn(originsOfJoins_, &join.plan),
                                                  .rows = results,
                                                  .set = distinct.take(),
                                                  .join = results});
  sampler_.charge(siteOf("count", *counts.shadow), results->work(), [&](const Measure& measure) {
    JoinSample(gpu_, sampler_, *results, join.outer.order, tables_).measureCounting(measure);
  });
  chargeStream("sum", counts.size,
               [this](const Rows& first, const Rows& /*second*/) { sum(gpu_, first); });
  return results->size();
}

void SampledLibrary::writeMatches(const JoinCall& join, const Array& counts,
                                  const Rows& /*offsets*/, Array& rows) {
  const JoinResults& results = *counts.shadow->join;
  sampler_.charge(siteOf("write", *counts.shadow), results.work(), [&](const Measure& measure) {
    JoinSample(gpu_, sampler_, results, join.outer.order, tables_).measureWriting(measure);
  });
  rows.shadow = counts.shadow;
}

// The rows that were written last are the ones that the L2 may still hold.
Cycles SampledLibrary::store(std::span<const Buffer> rows) {
  Array last;
  sampler_.untimed([&] {
    last = place(gpu_, std::min(rows.back().size, windowSize()), rows.back().width);
    gpulog::clear(gpu_, last);
  });
  return gpu_.store(last);
}

void SampledLibrary::deliver(const Array& full, std::span<const Buffer> /*rows*/, unsigned relation,
                             Answer& answer) {
  full.shadow->full->read([&](Tuple rows) { answer.addRows(relation, rows, full.order.size()); });
}

}  // namespace joinsim::gpulog
