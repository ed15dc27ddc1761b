#include "platform/engines/plasticine/performance_model.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>

namespace joinsim::plasticine {
namespace {

double rowsOf(const Table& table) {
  return static_cast<double>(table.rows);
}

double bytesOf(const Table& table) {
  return static_cast<double>(table.bytes());
}

double productOf(std::span<const Hashing> hashings) {
  double product = 1;
  for (const Hashing& hashing : hashings) product *= hashing.buckets;
  return product;
}

/// By how many standard deviations the largest of so many normal values exceeds their mean.
double expectedLead(double count) {
  const double scale = std::sqrt(2 * std::log(count));
  return count < 2 ? 0 : scale - (std::log(std::log(count)) + 1.377) / (2 * scale);
}

/// The largest of so many Poisson counts as a multiple of their mean, by the expansion of Cornish
/// and Fisher. `variance` is relative. Small counts are skewed, so the largest leads by more.
double expectedMaximum(double count, double variance) {
  const double lead = expectedLead(count);
  const double skew = std::max(lead * lead - 1, 0.0) / 6;
  return std::min(1 + lead * std::sqrt(variance) + skew * variance, count);
}

}  // namespace

void Assumptions::declare(Parameters& parameters) {
  parameters.addSwitch(
      "uneven", isUneven,
      "Whether an estimate allows for uneven hashing, and so waits for the slowest compute unit "
      "and the fullest memory unit. The paper's model takes the mean, as off does");
  parameters.addSwitch(
      "vector_partitioning", hasVectorPartitioning,
      "Whether an estimate partitions a row in each lane at once, as fast as memory allows. With "
      "off, as in the paper's model, each of two passes takes a row a cycle, and memory takes no "
      "time");
  parameters.addSwitch(
      "vector_pairing", hasVectorPairing,
      "Whether an estimate of a multiway join compares rows of its first two tables in all lanes "
      "at once. With off, as in the paper's model, it compares one pair a cycle");
  parameters.addSwitch("row_ids", hasRowIds,
                       "Whether an estimate adds a word for a row id to each row of the middle "
                       "table and of the intermediate table, as the paper's model does");
  parameters.addChoice("spill", spill, {"overflow", "whole_table"},
                       "What an estimate puts on the SSD: with overflow, the bytes that lie beyond "
                       "the DRAM. With whole_table, as in the paper's model, all of any table that "
                       "is larger than the DRAM");
  parameters.add("read_back_bytes", readBackBytes, "bytes", {0, std::uint64_t{1} << 50},
                 "Largest table that an estimate reads at the DRAM's speed even if it lies on the "
                 "SSD. The paper's model has 2 TB");
}

double partsOf(const Table& table, std::span<const Hashing> hashings) {
  return static_cast<double>(Buckets(hashings, table.variables, 0).count());
}

PerformanceModel::PerformanceModel(const Chip::Config& config, unsigned megahertz,
                                   std::vector<double> domains, const Assumptions& assumptions)
    : config_(config), domains_(std::move(domains)), assumptions_(assumptions) {
  const memory::DramSpec& dram = config.memory.dram;
  const auto cyclesOf = [&](memory::Picoseconds time) {
    return static_cast<double>(time) * megahertz / 1e6;
  };
  const double refreshing =
      dram.refi > 0 ? std::min(cyclesOf(dram.rfc + dram.rp) / cyclesOf(dram.refi), 0.99) : 0;
  dramBytesPerCycle_ = dram.channels * dram.burstBytes /
                       cyclesOf(std::max<memory::Picoseconds>(dram.burst, 1)) * (1 - refreshing);
  ssdBytesPerCycle_ = static_cast<double>(config.ssd.megabytesPerSecond) / megahertz;
  dramLatency_ = cyclesOf(config.memory.controller + dram.rp + dram.rcd + dram.cas);
  // Banks open rows side by side until one is asked twice, which is the birthday problem.
  rowChangeCycles_ = dram.reorders ? 0
                                   : cyclesOf(dram.rp + dram.rcd + dram.cas + dram.wr) /
                                         std::sqrt(std::numbers::pi * dram.banks / 2);
}

double PerformanceModel::scatterCycles(std::uint64_t address, double bytes, double parts) const {
  const memory::DramSpec& dram = config_.memory.dram;
  const double burst =
      std::clamp(static_cast<double>(config_.grid.bytes) / 2 / parts,
                 double{Partitioner::kShortestBurst}, double{Partitioner::kLongestBurst});
  const double shareOfChannels = std::min((burst / dram.burstBytes + 1) / dram.channels, 1.0);
  // What is left of the parts at the end goes out in the order of its addresses, and changes few
  // rows.
  const double fullBursts = parts * std::floor(bytes / parts / burst);
  return transferCycles(address, bytes, Way::writing) +
         fullBursts * shareOfChannels * rowChangeCycles_;
}

double PerformanceModel::keysOf(const Variables& key) const {
  double keys = 1;
  for (const unsigned variable : key) keys *= std::max(domains_[variable], 1.0);
  return keys;
}

double PerformanceModel::transferCycles(std::uint64_t address, double bytes, Way way) const {
  const auto capacity = static_cast<double>(config_.memory.bytes);
  double inDram = std::clamp(capacity - static_cast<double>(address), 0.0, bytes);
  if (assumptions_.spill == Assumptions::Spill::wholeTable) inDram = bytes > capacity ? 0 : bytes;
  if (way == Way::reading && bytes <= static_cast<double>(assumptions_.readBackBytes)) {
    inDram = bytes;
  }
  return inDram / dramBytesPerCycle_ + (bytes - inDram) / ssdBytesPerCycle_;
}

void PerformanceModel::addPartitioning(std::span<const Hashing> loops, Table& table,
                                       std::uint64_t& freeAddress, Forecast& forecast) const {
  const double parts = partsOf(table, loops);
  if (parts == 1) return;
  if (!assumptions_.hasVectorPartitioning) {
    forecast.partitioning += 2 * rowsOf(table);
    forecast.bytesMoved += 3 * bytesOf(table);
    return;
  }
  const double reads = 1 + std::ceil(parts * Partitioner::kShortestBurst * 2 /
                                     static_cast<double>(config_.grid.bytes));
  forecast.partitioning += std::max(reads * transferCycles(table.address, bytesOf(table)) +
                                        scatterCycles(freeAddress, bytesOf(table), parts),
                                    reads * rowsOf(table) / config_.grid.lanes) +
                           3 * dramLatency_;
  forecast.bytesMoved += (reads + 1) * bytesOf(table);
  table.address = std::exchange(freeAddress, freeAddress + table.bytes());
}

double PerformanceModel::fullestBytes(const HashJoin& join, Pmu::Part part, bool ofAllParts) const {
  const bool isResident = part == Pmu::Part::resident;
  const Table& table = isResident ? join.resident.value() : join.staged;
  std::vector<Hashing> hashings(join.loops.begin(), join.loops.end() - (isResident ? 1 : 0));
  hashings.insert(hashings.end(), join.grid.begin(), join.grid.end());
  const double cells = partsOf(table, hashings);
  if (!assumptions_.isUneven || table.rows == 0) return bytesOf(table) / cells;
  std::map<Variables, double> bucketsByKey;
  for (const Hashing& hashing : hashings) {
    if (hashing.divides(table.variables)) {
      bucketsByKey.try_emplace(hashing.key, 1).first->second *= hashing.buckets;
    }
  }
  // The variance is relative, as in computeCycles().
  double variance = cells / rowsOf(table);
  for (const auto& [key, buckets] : bucketsByKey) variance += buckets / keysOf(key);
  constexpr double kOdds = 100;
  const double lead =
      expectedLead(ofAllParts && cells > 1 ? cells * kOdds : partsOf(table, join.grid));
  return bytesOf(table) / cells * (1 + lead * std::sqrt(variance));
}

double PerformanceModel::fillOf(const HashJoin& join, Pmu::Part part, bool ofAllParts) const {
  const double half = static_cast<double>(config_.grid.bytes) / 2 / config_.grid.units;
  const double residentRoom = Pmu::kResidentShare * half;
  const double resident = join.resident ? fullestBytes(join, Pmu::Part::resident, ofAllParts) : 0;
  if (part == Pmu::Part::resident) return resident / residentRoom;
  return fullestBytes(join, part, ofAllParts) / (half - std::min(resident, residentRoom));
}

// The cycles for one piece of one bucket.
double PerformanceModel::computeCycles(const HashJoin& join, double pieces) const {
  const auto inPmu = [&](const Table& table) {
    return std::max(
        rowsOf(table) /
            partsOf(table, &table == &join.staged || &table == &join.streamed ? join.loops
                                                                              : join.outerLoops()) /
            partsOf(table, join.grid),
        1e-9);
  };
  const auto vectorsOf = [&](double rows) {
    return std::max(rows / config_.grid.lanes + 0.5, 1.0) * std::min(rows, 1.0);
  };
  // The relative variance of a count over the PMUs: that of its rows, and that of its keys.
  const auto varianceOf = [&](const Table& table, double rows) {
    return partsOf(table, join.grid) > 1 ? 1 / rows : 0;
  };
  double ofKeys = 0;
  for (const Hashing& hashing : join.grid) {
    const bool isLooped = std::ranges::count(join.loops, hashing.key, &Hashing::key) > 0;
    const double loops =
        isLooped ? std::ranges::find(join.loops, hashing.key, &Hashing::key)->buckets : 1;
    if (hashing.buckets > 1) ofKeys += hashing.buckets * loops / keysOf(hashing.key);
  }

  const double units = productOf(join.grid);
  const double staged = inPmu(join.staged);
  const double streamed = inPmu(join.streamed) / pieces;
  const bool pairsSingly = join.resident && !assumptions_.hasVectorPairing;
  double cycles = (pairsSingly ? streamed : vectorsOf(streamed)) * staged;
  double variance =
      cycles * cycles * (varianceOf(join.staged, staged) + varianceOf(join.streamed, streamed));
  if (join.resident) {
    const double pairs = rowsOf(join.staged) * rowsOf(join.streamed) /
                         keysOf(shared(join.staged.variables, join.streamed.variables)) /
                         productOf(join.loops) / pieces / units;
    const double scan = vectorsOf(inPmu(*join.resident));
    // A single pair that matches starts its scan in the cycle in which it is compared.
    const double both = cycles + pairs * (pairsSingly ? std::max(scan - 1, 0.0) : scan);
    variance =
        both * both * (varianceOf(join.staged, staged) + varianceOf(join.streamed, streamed)) +
        pairs * scan * scan * (1 + pairs * varianceOf(*join.resident, inPmu(*join.resident)));
    cycles = both;
  }
  if (!assumptions_.isUneven) return cycles;
  // A key brings rows of two tables, so it counts twice.
  return cycles * expectedMaximum(units, variance / (cycles * cycles) + 4 * ofKeys);
}

Forecast PerformanceModel::forecast(const HashJoin& given, Output output,
                                    std::uint64_t& freeAddress) const {
  Forecast forecast;
  HashJoin join = given;
  if (join.resident) addPartitioning(join.outerLoops(), *join.resident, freeAddress, forecast);
  addPartitioning(join.loops, join.staged, freeAddress, forecast);
  addPartitioning(join.loops, join.streamed, freeAddress, forecast);

  const Variables pairKey = shared(join.staged.variables, join.streamed.variables);
  forecast.results = rowsOf(join.staged) * rowsOf(join.streamed) / keysOf(pairKey);
  if (join.resident) {
    const Variables bound = HashJoin{{}, join.staged, join.streamed}.variables();
    forecast.results *= rowsOf(*join.resident) / keysOf(shared(join.resident->variables, bound));
    forecast.waiting += transferCycles(join.resident->address, bytesOf(*join.resident));
    forecast.bytesMoved += bytesOf(*join.resident);
  }

  const double buckets = productOf(join.loops);
  const double written =
      output != Output::counted
          ? forecast.results * static_cast<double>(join.variables().size() * sizeof(Value))
          : 0;
  double memory = output == Output::materialised
                      ? transferCycles(freeAddress, written, Way::writing)
                      : written / dramBytesPerCycle_;
  forecast.bytesMoved += written;
  const auto passesFor = [&](Pmu::Part part) {
    return std::max(std::ceil(fillOf(join, part, false)), 1.0);
  };
  const double residentPasses = passesFor(Pmu::Part::resident);
  const double passes = residentPasses * passesFor(Pmu::Part::staged);
  for (const auto& [table, repeats] :
       {std::pair(&join.staged, residentPasses), {&join.streamed, passes}}) {
    const double reads = repeats * buckets / partsOf(*table, join.loops);
    memory += reads * std::max(transferCycles(table->address, bytesOf(*table)),
                               rowsOf(*table) / config_.grid.lanes);
    forecast.bytesMoved += reads * bytesOf(*table);
  }
  const double pieces = std::max(
      rowsOf(join.streamed) / partsOf(join.streamed, join.loops) / config_.grid.pieceRows, 1.0);
  const double steps = passes * buckets * pieces;
  HashJoin onePass = join;
  if (join.resident) {
    onePass.resident->rows = static_cast<std::uint64_t>(rowsOf(*join.resident) / residentPasses);
  }
  onePass.staged.rows = static_cast<std::uint64_t>(rowsOf(join.staged) * residentPasses / passes);
  forecast.computing =
      steps * computeCycles(onePass, pieces) +
      passes * buckets *
          static_cast<double>((config_.grid.network + config_.grid.pipeline).count());
  // Two buffers overlap fetching with computing, except for the first piece of whichever takes less
  // time.
  const double overlapped = std::max(
      {memory, forecast.computing, (memory + forecast.computing + steps * dramLatency_) / 2});
  forecast.waiting +=
      overlapped - forecast.computing + std::min(memory, forecast.computing) / steps;
  return forecast;
}

}  // namespace joinsim::plasticine
