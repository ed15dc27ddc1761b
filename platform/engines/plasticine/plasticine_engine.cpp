#include "platform/engines/plasticine/plasticine_engine.h"

#include <fmt/format.h>

#include "modules/base/memory_full.h"
#include "platform/engines/common/configured_engine.h"
#include "platform/engines/plasticine/domains.h"
#include "platform/engines/plasticine/testbed.h"
#include "platform/engines/plasticine/verdict.h"
#include "platform/support/wording.h"

namespace joinsim::plasticine {
namespace {

constexpr std::uint64_t kMost = 1'000'000'000'000'000'000;

std::uint64_t wholeOf(double value) {
  return static_cast<std::uint64_t>(std::min(value + 0.5, double{kMost}));
}

class PlasticineEngine final : public ConfiguredEngine<Hardware> {
 public:
  PlasticineEngine() : ConfiguredEngine(1000) {}

  std::string shape() const override {
    return fmt::format("{} on {}",
                       config_.algorithm == Hardware::Algorithm::cascade ? "cascade" : "multiway",
                       counted(config_.chip.grid.units, "PCU"));
  }

  bool followsJoinPlan() const override { return false; }

  std::string explainMemory() const override {
    std::string text;
    for (const Rule& rule : program().rules) {
      text += "  " + program().textOf(rule) + "\n";
      if (readsDerived(rule)) continue;
      forEachForecast(rule, [&](const HashJoin& join, const Forecast& /*forecast*/) {
        text += describe(rule, join);
      });
    }
    return text;
  }

  std::optional<std::string> memoryShortage() const override {
    if (config_.method == Hardware::Method::simulate) return std::nullopt;
    const std::uint64_t capacity = config_.chip.memory.bytes + config_.chip.ssd.bytes;
    for (const Rule& rule : program().rules) {
      const std::uint64_t needed =
          forEachForecast(rule, [](const HashJoin& /*join*/, const Forecast& /*forecast*/) {});
      if (needed > capacity) return MemoryFull(needed, capacity, "hardware.ssd.bytes").what();
    }
    return std::nullopt;
  }

  std::optional<Estimate> estimate() const override {
    if (config_.method == Hardware::Method::simulate) return std::nullopt;
    Forecast sum;
    for (const Rule& rule : program().rules) {
      double results = 0;
      forEachForecast(rule, [&](const HashJoin& /*join*/, const Forecast& forecast) {
        sum.partitioning += forecast.partitioning;
        sum.computing += forecast.computing;
        sum.waiting += forecast.waiting;
        sum.bytesMoved += forecast.bytesMoved;
        results = forecast.results;
      });
      sum.results += results;
    }
    return Estimate{
        Cycles(wholeOf(sum.cycles())),
        wholeOf(sum.results),
        wholeOf(sum.bytesMoved),
        {{"compute", sum.computing}, {"memory", sum.waiting}, {"partition", sum.partitioning}}};
  }

  std::optional<memory::DramKind> dramKind() const override { return config_.chip.memory.kind; }

  bool onlyCountsSizes() const override { return config_.counts; }

  Assessment assess(const CounterReader& run) const override {
    const Chip::Config& chip = config_.chip;
    const std::uint64_t ssdCycles = run.sum("ssd.bytes") * megahertz_ / chip.ssd.megabytesPerSecond;
    const CostPart pmus{.name = "pmus",
                        .onChipBytes = chip.grid.bytes,
                        .caches = {(run.sum("pmu.words_written") + run.sum("pcu.words_read")) / 2,
                                   chip.grid.bytes / chip.grid.units}};
    // A row of a stream's buffer is taken to be two words.
    const std::uint64_t pieceBytes = std::uint64_t{chip.grid.pieceRows} * 8;
    const std::uint64_t writeBufferBytes =
        std::uint64_t{chip.writeBuffer.lines} * memory::kCacheLineBytes;
    const CostPart streams{
        .name = "streams",
        .onChipBytes = 2 * pieceBytes + writeBufferBytes,
        .buffers = {2 * (run.dramBytes(chip.memory.dram) + run.sum("ssd.bytes")) / 8,
                    std::max(pieceBytes, writeBufferBytes)}};
    return {{{"the PCUs", 0, run.share(run.sum("grid.compute_cycles"))},
             run.dramLoad(chip.memory.dram, 1),
             {"the SSD", 1, run.share(ssdCycles)}},
            verdictOn(config_, run),
            {{.name = "pcus", .operations = run.sum("pcu.comparisons")},
             pmus,
             streams,
             run.dramCost(chip.memory.dram)},
            run.dramBytes(chip.memory.dram) + run.sum("ssd.bytes")};
  }

  std::unique_ptr<Testbed> elaborate(const char* name, Clock& clock,
                                     Answer& answer) const override {
    return std::make_unique<PlasticineTestbed>(name, clock, config_, megahertz_, program(), plan(),
                                               answer);
  }

 private:
  void check(const Settings& settings) override {
    requirePlainJoins(program(), "plasticine");
    const bool estimates = config_.method == Hardware::Method::estimate;
    for (const Rule& rule : program().rules) {
      std::vector<Table> tables;
      for (const Atom& atom : joinedAtoms(rule)) tables.push_back({variablesOf(atom)});
      if (tables.size() < 2 || tables.size() > 3) {
        throw Unsupported(rule.where, "the plasticine engine does not support a join of " +
                                          counted(tables.size(), "atom") +
                                          ", only of two or three");
      }
      if (!isConnected(tables)) {
        throw Unsupported(rule.where, "the plasticine engine does not support a cross product");
      }
      if (estimates && readsDerived(rule)) {
        throw Unsupported(rule.where,
                          "an estimate does not support a rule that reads a derived relation");
      }
    }
    checkSizes(settings);
  }

  void checkSizes(const Settings& settings) const {
    const bool estimates = config_.method == Hardware::Method::estimate;
    const auto given = settings.within("hardware.estimate");
    if (!estimates && (config_.records + config_.dimensionRecords + config_.keys > 0 ||
                       config_.assumptions != Assumptions())) {
      throw InputError(given.front()->where, "hardware.estimate needs hardware.method: estimate");
    }
    if (config_.records + config_.dimensionRecords > 0 && config_.keys == 0) {
      throw InputError(given.front()->where,
                       "an estimate with hardware.estimate.records or dimension_records also needs "
                       "hardware.estimate.keys");
    }
    if (estimates &&
        std::max(estimate().value().cycles.count(), estimate().value().results) >= kMost) {
      throw InputError(settings.find("hardware.method")->where,
                       "the estimate is out of range: the limit is 10^18 cycles or results");
    }
    if (constexpr unsigned kLeastBytes = 64;
        config_.chip.grid.bytes / config_.chip.grid.units < kLeastBytes) {
      throw InputError(
          settings.find("hardware.on_chip_bytes")->where,
          fmt::format("hardware.on_chip_bytes is out of range: each of hardware.units needs at "
                      "least {} bytes",
                      kLeastBytes));
    }
    double parts = 1;
    for (const unsigned buckets : config_.buckets) parts *= std::max(buckets, 1U);
    if (!estimates && parts > 1 << 24) {
      throw InputError(settings.within("hardware.buckets").front()->where,
                       "hardware.buckets is out of range: the limit for the product of its three "
                       "counts is 16777216");
    }
  }

  bool readsDerived(const Rule& rule) const {
    return std::ranges::any_of(
        rule.body, [&](const Atom& atom) { return program().isDerived(atom.relation); });
  }

  /// Calls `visit` with each join that a rule would take if its facts were uniform. Returns the
  /// memory that those joins need.
  std::uint64_t forEachForecast(
      const Rule& rule, const std::function<void(const HashJoin&, const Forecast&)>& visit) const {
    std::vector<Table> tables;
    Domains ofFacts(rule.variables.size());
    for (const Atom& atom : joinedAtoms(rule)) {
      const Tuples tuples =
          projectionOf(program().relations[atom.relation].facts, rule, atom, variablesOf(atom));
      tables.push_back(
          {variablesOf(atom), 0, config_.records > 0 ? config_.records : tuples.size()});
      ofFacts.add(tuples, tables.back().variables);
    }
    std::vector<double> domains = ofFacts.sizes();
    if (config_.keys > 0) std::ranges::fill(domains, static_cast<double>(config_.keys));
    if (tables.size() == 3 && (config_.dimensionRecords > 0 || config_.assumptions.hasRowIds)) {
      const std::array<Table, 3> roles = Mapper::inRoles(tables);
      tables.assign(roles.begin(), roles.end());
      if (config_.dimensionRecords > 0) tables[0].rows = tables[2].rows = config_.dimensionRecords;
      if (config_.assumptions.hasRowIds) {
        tables[1].variables.push_back(static_cast<unsigned>(domains.size()));
        domains.push_back(static_cast<double>(tables[1].rows));
      }
    }
    std::uint64_t freeAddress = 0;
    for (Table& table : tables) {
      table.address = std::exchange(freeAddress, freeAddress + table.bytes());
    }

    const PerformanceModel model(config_.chip, megahertz_, domains, config_.assumptions);
    const HashJoin last = Mapper(config_, model).lastJoin(tables, [&](const HashJoin& first) {
      const Forecast forecast = model.forecast(first, Output::materialised, freeAddress);
      visit(first, forecast);
      Table table{first.variables(), freeAddress, 0};
      table.rows = wholeOf(
          std::min(forecast.results, double{kMost} / static_cast<double>(table.rowBytes())));
      freeAddress += table.bytes();
      return table;
    });
    const bool counts = config_.counts && program().isOnlyCounted(rule.head);
    visit(last, model.forecast(last, counts ? Output::counted : Output::delivered, freeAddress));
    return freeAddress;
  }

  static std::string describe(const Rule& rule, const HashJoin& join) {
    const auto names = [&](const Variables& variables) {
      std::vector<std::string> all;
      for (const unsigned variable : variables) {
        all.push_back(variable < rule.variables.size() ? rule.variables[variable] : "its row id");
      }
      return fmt::format("({})", fmt::join(all, ", "));
    };
    const auto hashings = [&](std::span<const Hashing> all) {
      std::vector<std::string> parts;
      for (const Hashing& hashing : all) {
        if (hashing.buckets > 1) {
          parts.push_back(fmt::format("{} by {}", hashing.buckets, names(hashing.key)));
        }
      }
      return parts.empty() ? "1" : fmt::format("{}", fmt::join(parts, " x "));
    };
    return fmt::format("    {}staged {}, streamed {}; parts: {}; PMUs: {}\n",
                       join.resident ? "resident " + names(join.resident->variables) + ", " : "",
                       names(join.staged.variables), names(join.streamed.variables),
                       hashings(join.loops), hashings(join.grid));
  }
};

}  // namespace

std::unique_ptr<Engine> makeEngine() {
  return std::make_unique<PlasticineEngine>();
}

}  // namespace joinsim::plasticine
