#include "platform/engines/plasticine/mapper.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace joinsim::plasticine {
namespace {

bool touches(const Table& first, const Table& second) {
  return !shared(first.variables, second.variables).empty();
}

/// The variables that R and T share and S lacks (the paper's A). They close a cycle.
Variables closingKey(const Table& r, const Table& s, const Table& t) {
  Variables key = shared(r.variables, t.variables);
  std::erase_if(key,
                [&](unsigned variable) { return std::ranges::count(s.variables, variable) > 0; });
  return key;
}

}  // namespace

bool isConnected(std::span<const Table> tables) {
  if (tables.size() == 2) return touches(tables[0], tables[1]);
  if (tables.size() != 3) return false;
  return int{touches(tables[0], tables[1])} + int{touches(tables[1], tables[2])} +
             int{touches(tables[0], tables[2])} >=
         2;
}

std::array<Table, 3> Mapper::inRoles(std::span<const Table> tables) {
  std::optional<std::array<Table, 3>> best;
  // A chain is better than a cycle, and the smallest R is read the least.
  const auto rank = [](const std::array<Table, 3>& roles) {
    return std::pair(!closingKey(roles[0], roles[1], roles[2]).empty(), roles[0].rows);
  };
  std::array<std::size_t, 3> order{0, 1, 2};
  do {
    const std::array roles{tables[order[0]], tables[order[1]], tables[order[2]]};
    if (touches(roles[0], roles[1]) && touches(roles[1], roles[2]) &&
        (!best || rank(roles) < rank(*best))) {
      best = roles;
    }
  } while (std::ranges::next_permutation(order).found);
  return best.value();
}

// Gives up at eight times the buckets that even hashing needs, since the rows of single keys must
// then be too many to fit.
void Mapper::divideUntilItFits(HashJoin& join, std::size_t loop) const {
  const Pmu::Part part = loop == 2 ? Pmu::Part::staged : Pmu::Part::resident;
  unsigned& buckets = join.loops.at(loop).buckets;
  const unsigned most = std::min(8 * buckets, kMostBuckets);
  while (hardware_.buckets.at(loop) == 0 && buckets < most && model_.fillOf(join, part, true) > 1) {
    buckets += buckets / 32 + 1;
  }
}

unsigned Mapper::bucketsOf(std::size_t loop, double wanted) const {
  if (hardware_.buckets.at(loop) > 0) return hardware_.buckets.at(loop);
  return static_cast<unsigned>(std::clamp(std::ceil(wanted), 1.0, double{kMostBuckets}));
}

std::array<Hashing, 2> Mapper::squareGrid(const Variables& rows, const Variables& columns) const {
  const unsigned units = hardware_.chip.grid.units;
  auto side = static_cast<unsigned>(std::sqrt(units));
  while (units % side != 0) --side;
  return {{{rows, side}, {columns, units / side}}};
}

double Mapper::cyclesOf(const HashJoin& join) const {
  std::uint64_t freeAddress = freeAddress_;
  return model_.forecast(join, Output::counted, freeAddress).cycles();
}

HashJoin Mapper::withBestInnerLoop(HashJoin join) const {
  const Grid::Config& grid = hardware_.chip.grid;
  const double half = static_cast<double>(grid.bytes) / 2 / grid.units;
  const double room = half * (join.resident ? 1 - Pmu::kResidentShare : 1);
  const double perPmu = static_cast<double>(join.staged.bytes()) /
                        partsOf(join.staged, join.loops) / partsOf(join.staged, join.grid);
  join.loops[2] = {shared(join.staged.variables, join.streamed.variables),
                   bucketsOf(2, perPmu / room)};
  divideUntilItFits(join, 2);
  HashJoin best = join;
  const double most = std::min({double{kMostBuckets}, model_.keysOf(join.loops[2].key),
                                static_cast<double>(join.staged.rows)});
  while (hardware_.buckets[2] == 0 && (join.loops[2].buckets *= 2) <= most) {
    if (cyclesOf(join) < cyclesOf(best)) best = join;
  }
  return best;
}

// More parts leave less to compare in each, but read the streamed table more often.
HashJoin Mapper::withBestOuterLoop(HashJoin join, std::size_t loop) const {
  HashJoin best = withBestInnerLoop(join);
  double least = cyclesOf(best);
  unsigned& buckets = join.loops.at(loop).buckets;
  // With fewer keys in a part than PMUs to spread them over, some PMUs would get none.
  const Variables& key = join.loops.at(loop).key;
  const double pmus = std::ranges::find(join.grid, key, &Hashing::key)->buckets;
  const double most = std::min(double{kMostBuckets}, model_.keysOf(key) / pmus);
  for (double cycles = least; hardware_.buckets.at(loop) == 0 && cycles < 1.5 * least;) {
    buckets += buckets / 6 + 1;
    if (buckets > most) break;
    const HashJoin candidate = withBestInnerLoop(join);
    cycles = cyclesOf(candidate);
    if (cycles < least) std::tie(best, least) = std::pair(candidate, cycles);
  }
  return best;
}

HashJoin Mapper::lastJoin(std::span<const Table> tables,
                          const std::function<Table(const HashJoin&)>& materialise) {
  const auto reserve = [&](const Table& table) {
    freeAddress_ = std::max(freeAddress_, table.address + table.bytes());
    return table;
  };
  std::ranges::for_each(tables, reserve);
  if (tables.size() == 2) return binary(tables[0], tables[1]);
  const std::array<Table, 3> roles = inRoles(tables);
  if (hardware_.algorithm == Hardware::Algorithm::multiway) return multiway(roles);
  return binary(reserve(materialise(binary(roles[0], roles[1]))), roles[2]);
}

HashJoin Mapper::binary(const Table& first, const Table& second) const {
  const bool isFirstSmaller = first.bytes() <= second.bytes();
  HashJoin join{{}, isFirstSmaller ? first : second, isFirstSmaller ? second : first};
  join.grid[0] = {shared(join.staged.variables, join.streamed.variables),
                  hardware_.chip.grid.units};
  return withBestInnerLoop(join);
}

std::optional<HashJoin> Mapper::star(const std::array<Table, 3>& roles) const {
  const auto& [r, s, t] = roles;
  HashJoin join{
      r, t, s, {}, squareGrid(shared(r.variables, s.variables), shared(s.variables, t.variables))};
  const auto fitsIn = [&](const HashJoin& grid) {
    return model_.fillOf(grid, Pmu::Part::resident, true) <= 1 &&
           model_.fillOf(grid, Pmu::Part::staged, true) <= 1;
  };
  const unsigned units = hardware_.chip.grid.units;
  for (unsigned rows = 1; rows <= units; ++rows) {
    if (units % rows != 0) continue;
    HashJoin other = join;
    other.grid[0].buckets = rows;
    other.grid[1].buckets = units / rows;
    if (fitsIn(other) && (!fitsIn(join) || cyclesOf(other) < cyclesOf(join))) join = other;
  }
  const bool fits = fitsIn(join);
  const bool hasOwnBuckets = hardware_.buckets != decltype(hardware_.buckets){};
  if (hardware_.star == Hardware::Star::always ||
      (fits && !hasOwnBuckets && hardware_.star == Hardware::Star::whereFaster)) {
    return join;
  }
  return std::nullopt;
}

HashJoin Mapper::multiway(const std::array<Table, 3>& roles) const {
  const Table& r = roles[0];
  const Table& s = roles[1];
  const Table& t = roles[2];
  const Variables a = closingKey(r, s, t);
  const Variables b = shared(r.variables, s.variables);
  const double parts = static_cast<double>(r.bytes()) /
                       (Pmu::kResidentShare * static_cast<double>(hardware_.chip.grid.bytes) / 2);
  HashJoin join{r, s, t};
  if (!a.empty()) {
    const double best =
        std::sqrt(parts * static_cast<double>(t.rows) / std::max(static_cast<double>(s.rows), 1.0));
    join.loops[0] = {a, bucketsOf(0, std::min(std::round(best), parts))};
    join.loops[1] = {b, bucketsOf(1, parts / join.loops[0].buckets)};
    join.grid = squareGrid(a, b);
    divideUntilItFits(join, 1);
    return withBestOuterLoop(withBestOuterLoop(join, 0), 1);
  }
  join.loops[0] = {b, bucketsOf(0, parts)};
  join.grid[0] = {b, hardware_.chip.grid.units};
  divideUntilItFits(join, 0);
  join = withBestOuterLoop(join, 0);
  const std::optional<HashJoin> asStar = star(roles);
  return asStar && (hardware_.star == Hardware::Star::always || cyclesOf(*asStar) < cyclesOf(join))
             ? *asStar
             : join;
}

}  // namespace joinsim::plasticine
