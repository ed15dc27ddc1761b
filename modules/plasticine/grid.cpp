#include "modules/plasticine/grid.h"

#include <algorithm>
#include <utility>

namespace joinsim::plasticine {
namespace {

constexpr unsigned kGridSeed = 100;

}  // namespace

void Grid::Config::declare(Parameters& parameters) {
  parameters.add("units", units, "pairs", {1, 4096},
                 "Pairs of a PMU (memory unit) and a PCU (compute unit) in the grid (the paper's "
                 "U)");
  parameters.add("lanes", lanes, "lanes", {1, 1024},
                 "SIMD lanes of each PCU (compute unit), and rows that the on-chip network carries "
                 "in a cycle (the paper's L)");
  parameters.add("on_chip_bytes", bytes, "bytes", {256, std::uint64_t{1} << 32},
                 "Total size of all PMUs (memory units). A join works in half of each, since the "
                 "other half prefetches the next rows");
  parameters.add("network_cycles", network, kAnyLatency,
                 "Cycles that a row takes to cross the on-chip network");
  parameters.add("pipeline_cycles", pipeline, kAnyLatency,
                 "Cycles that a row takes to pass through the pipeline of a PCU (compute unit)");
  parameters.add("piece_rows", pieceRows, "rows", {1, 1 << 20},
                 "Rows in each of the two buffers through which a table is streamed onto the chip");
}

Grid::Grid(const sc_core::sc_module_name& name, Clock& clock, const Config& config)
    : Block(name),
      clock_(clock),
      config_(config),
      memory_("memory", clock),
      pmus_(makeNumbered<Pmu>("pmu", config.units, config.bytes / config.units)) {
  for (unsigned unit = 0; unit < config.units; ++unit) {
    pcus_.push_back(
        std::make_unique<Pcu>(numbered("pcu", unit).c_str(), config.lanes, *pmus_[unit]));
  }
}

Grid::Routes::Routes(const HashJoin& join, const Table& table)
    : buckets(join.grid, table.variables, kGridSeed), units(buckets.count()) {
  const unsigned columns = join.grid[1].buckets;
  for (unsigned unit = 0; unit < join.grid[0].buckets * columns; ++unit) {
    units[buckets.indexAt(std::array{unit / columns, unit % columns})].push_back(unit);
  }
}

std::uint64_t Grid::join(const HashJoin& join, const Inputs& inputs, memory::WriteBuffer* output) {
  const Job job{JoinKernel(join),
                join.resident ? std::optional(Routes(join, *join.resident)) : std::nullopt,
                {join, join.staged},
                {join, join.streamed},
                output};
  arrivedAt_ = doneAt_ = clock_.now();
  for (const auto& pmu : pmus_) pmu->rows(Pmu::Part::resident).reset(1, {});
  for (unsigned first = 0; first < join.loops[0].buckets; ++first) {
    for (unsigned second = 0; second < join.loops[1].buckets; ++second) {
      const std::array place{first, second, 0U};
      if (!inputs.resident) {
        joinResident(job, inputs, place, join.loops[2].buckets);
        continue;
      }
      for (Table rest = inputs.resident->at(place); rest.rows > 0;) {
        ++residentParts_;
        load(rest, Pmu::Part::resident, *job.kernel.resident, *job.resident);
        joinResident(job, inputs, place, join.loops[2].buckets);
      }
    }
  }
  doneAt_ = std::max(doneAt_, arrivedAt_);
  clock_.waitUntil(output != nullptr ? output->flush(doneAt_) : doneAt_);
  resultsOfEndedPieces_ = 0;
  return std::exchange(results_, 0);
}

void Grid::joinResident(const Job& job, const Inputs& inputs, std::array<unsigned, 3> place,
                        unsigned buckets) {
  for (; place[2] < buckets; ++place[2]) {
    for (Table rest = inputs.staged.at(place); rest.rows > 0;) {
      load(rest, Pmu::Part::staged, job.kernel.staged, job.staged);
      stream(inputs.streamed.at(place), job);
    }
  }
}

Row Grid::fetch(const Table& table) {
  const std::uint64_t rows = std::min<std::uint64_t>(table.rows, config_.pieceRows);
  piece_.resize(rows * table.variables.size());
  rowsRead_ += rows;
  arrivedAt_ = std::max(memory_.read(table.address, std::span(piece_), clock_.now()),
                        arrivedAt_ + Cycles((rows + config_.lanes - 1) / config_.lanes));
  return piece_;
}

void Grid::load(Table& table, Pmu::Part part, const JoinKernel::Probe& probe,
                const Routes& routes) {
  const std::size_t width = table.variables.size();
  for (const auto& pmu : pmus_) pmu->rows(part).reset(width, probe.key);
  bool isFull = false;
  std::vector<Value>& waiting = waiting_[static_cast<std::size_t>(part)];
  while (table.rows > 0 && !isFull) {
    if (waiting.empty()) {
      const Row fetched = fetch(table);
      waiting.assign(fetched.begin(), fetched.end());
    }
    const Row piece = waiting;
    std::uint64_t taken = 0;
    for (; taken * width < piece.size(); ++taken) {
      const Row row = piece.subspan(taken * width, width);
      const std::vector<unsigned>& units = routes.units[routes.buckets.indexOf(row)];
      isFull = !std::ranges::all_of(
          units, [&](unsigned unit) { return pmus_[unit]->hasRoom(part, width); });
      if (isFull) break;
      for (const unsigned unit : units) pmus_[unit]->add(part, row);
    }
    waiting.erase(waiting.begin(), waiting.begin() + static_cast<std::ptrdiff_t>(taken * width));
    table = table.slice(taken, table.rows - taken);
  }
  if (isFull) ++extraPasses_;
  for (const auto& pmu : pmus_) pmu->rows(part).seal();
}

void Grid::stream(Table table, const Job& job) {
  const std::size_t width = table.variables.size();
  routed_.resize(job.streamed.units.size());
  Cycles latency = config_.network + config_.pipeline;
  while (table.rows > 0) {
    const Row piece = fetch(table);
    for (std::vector<Value>& rows : routed_) rows.clear();
    for (std::size_t word = 0; word < piece.size(); word += width) {
      const Row row = piece.subspan(word, width);
      std::vector<Value>& rows = routed_[job.streamed.buckets.indexOf(row)];
      rows.insert(rows.end(), row.begin(), row.end());
    }

    const Cycles start = std::max(arrivedAt_, doneAt_);
    const std::uint64_t resultsBefore = results_;
    Cycles writtenAt = start;
    const std::function<void(Row)> emit = [&](Row result) {
      ++results_;
      if (job.output != nullptr) writtenAt = job.output->put(result, writtenAt);
    };
    Cycles slowest;
    for (std::size_t bucket = 0; bucket < routed_.size(); ++bucket) {
      for (const unsigned unit : job.streamed.units[bucket]) {
        slowest =
            std::max(slowest, pcus_[unit]->join(job.kernel, routed_[bucket], width, start, emit));
      }
    }
    slowest += std::exchange(latency, 0_cy);
    computeCycles_ += slowest;
    // Double buffering: the next piece is fetched as soon as the previous one has left its buffer.
    clock_.waitUntil(std::exchange(doneAt_, std::max(start + slowest, writtenAt)));
    resultsOfEndedPieces_ = resultsBefore;
    table = table.slice(piece.size() / width, table.rows - piece.size() / width);
  }
}

}  // namespace joinsim::plasticine
