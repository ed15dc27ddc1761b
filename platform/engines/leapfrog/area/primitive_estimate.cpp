#include "platform/engines/leapfrog/area/primitive_estimate.h"

#include "modules/base/exact_sum.h"
#include "platform/engines/leapfrog/area/evaluator_estimate.h"
#include "platform/engines/leapfrog/area/primitives.h"
#include "platform/engines/leapfrog/area/rtl_estimate.h"

namespace joinsim::leapfrog {
namespace {

using namespace primitives;

/// A hit reads the tags, compares them, chooses a way and reads its data.
CriticalPath pathOfCache(const std::string& name, Cycles latency) {
  const double picoseconds =
      2 * picosecondsOf("page_mem") + picosecondsOf("comparator") + picosecondsOf("multiplexer");
  return {spreadOver(latency, picoseconds), name};
}

class PrimitivePricer {
 public:
  explicit PrimitivePricer(const Accelerator::Config& config) : config_(config), rtl_(config) {}

  std::vector<PrimitiveEstimate> parts() const {
    const GlobalMemory::Config& memory = config_.memory;
    std::vector<PrimitiveEstimate> all{
        estimateEvaluator(config_, s_), {"result_ring", ring()}, {"controller", controller()}};
    if (config_.widths.conditions > 0) all.push_back(conditionFilters());
    if (config_.callsHost()) all.push_back({"host_calls", hostCallPort()});
    if (memory.dramKind()) all.push_back({"dram", dramController()});
    if (config_.hasCrossbar()) all.push_back({"crossbar", crossbar()});
    if (memory.cache.bytes > 0) {
      all.push_back({"cache", cache(), pathOfCache("the shared cache", memory.cache.latency)});
    }
    if (const auto& results = config_.unit.core.resultCache; results.bytes > 0) {
      all.push_back(
          {"result_cache", resultCaches(), pathOfCache("the result cache", results.latency)});
    }
    return all;
  }

 private:
  // A beat of results becomes records, which are shifted into lines.
  Area ring() const {
    const double bits = 8 * amount(config_.ring.bufferBytes);
    const double width = lines_ * kLineBits;
    return 2 * ram(std::ceil(bits / width), std::min(bits, width)) + counter(bitsFor(bits)) +
           s_.lanes * multiplexer(s_.variables + 1, tuple_) + multiplexer(16, kLineBits) +
           shifter(lines_, kLineBits) + registers(2 * width) + 3 * counter(kKeyBits);
  }

  // The registers, and the bus master if there is one.
  Area controller() const {
    constexpr double kRegisters = 16;
    const Area own =
        kRegisters * registers(64) + multiplexer(kRegisters, 64) + 6 * logicOf("adder", 64);
    if (config_.memory.kind == GlobalMemory::Kind::bram) return own;
    const double clients = 4 + (privateLinks_ > 0 ? 0 : amount(config_.streams()));
    return own + lines_ * (reorderBuffer(clients) + multiplexer(4, kLineBits)) +
           multiplexer(clients, s_.address);
  }

  /// Puts the transfers of one port back in order.
  Area reorderBuffer(double clients) const {
    const memory::BusMaster::Config& bus = config_.memory.bus;
    const double transfer = 8 * amount(bus.transferBytes);
    const double beats = amount(bus.outstanding) * std::ceil(transfer / kLineBits);
    return ram(beats, std::min(transfer, kLineBits)) + counter(bitsFor(transfer)) +
           amount(bus.outstanding) * registers(bitsFor(clients) + 1);
  }

  // The crossbar to the DRAM is priced as logic, though some FPGAs have a hard switch. Each part of
  // a line can come from every channel that holds such parts. Only the common bus writes. A
  // channel's side is one burst wide.
  Area crossbar() const {
    const memory::DramSpec& dram = config_.memory.dram;
    const double burst = 8 * amount(dram.burstBytes);
    const double channels = amount(dram.channels);
    const double ports = privateLinks_ + lines_;
    const double sources = std::max(channels * std::min(burst / kLineBits, 1.0), 1.0);
    return ports * (multiplexer(sources, kLineBits) + 2 * registers(kLineBits)) +
           channels *
               (multiplexer(ports, kKeyBits) + multiplexer(lines_, burst) + registers(burst)) +
           privateLinks_ * reorderBuffer(1);
  }

  // The PHY is left out. Reordering compares each waiting request with the open rows.
  Area dramController() const {
    const memory::DramSpec& dram = config_.memory.dram;
    const double burst = 8 * amount(dram.burstBytes);
    const double waiting = amount(dram.queue);
    const Area bank = registers(16) + comparator(16) + 3 * counter(6);
    const Area reordering = waiting * (registers(kKeyBits) + comparator(16));
    return amount(dram.channels) *
               (amount(dram.banks) * bank + fifoStorage(waiting, kKeyBits + burst) +
                2 * registers(burst) + (dram.reorders ? reordering : Area())) +
           multiplexer(amount(dram.channels), burst);
  }

  // A user's policy is priced as LRU.
  static Area tags(double entries, double ways, double bits, const memory::Replacement& policy) {
    const double sets = std::max(entries / ways, 1.0);
    const Area victims = policy.name() == "random" ? registers(kKeyBits)
                         : policy.name() == "fifo" ? ram(sets, bitsFor(ways))
                                                   : ram(sets, ways * bitsFor(ways));
    return ways * (ram(sets, bits) + comparator(bits) + registers(bits)) + victims;
  }

  Area cache() const {
    const memory::Cache::Config& cache = config_.memory.cache;
    const double lines = amount(cache.bytes) / kLineBytes;
    return blockRam(lines, kLineBits) +
           tags(lines, amount(cache.ways), s_.address, cache.replacement) +
           2 * registers(kLineBits);
  }

  Area resultCaches() const {
    const memory::ResultCache::Config& cache = config_.unit.core.resultCache;
    const double banks = amount(cache.banks);
    const double words = amount(cache.bytes) / 8;
    const double entries = amount(cache.bytes) / amount(cache.entryBytes);
    const double key = s_.iterators * s_.address;
    const double length = bitsFor(amount(cache.entryBytes));
    return s_.units *
           (banks * (blockRam(std::ceil(words / banks), 64) + multiplexer(s_.pes, 64 + length)) +
            s_.pes * (multiplexer(banks, 64) + counter(length)) + banks * registers(64) +
            tags(entries, amount(cache.ways), key, cache.replacement) +
            amount(cache.insertionEntries) * (registers(key + length) + comparator(key)));
  }

  // Each filter has an ALU. For negation it also has an iterator like the PE's, and a snapshot for
  // each negated atom in each stack frame.
  PrimitiveEstimate conditionFilters() const {
    const Widths& widths = config_.widths;
    const double conditions = amount(widths.conditions);
    Area each = 2 * counter(kKeyBits) + comparator(kKeyBits) + counter(bitsFor(conditions + 1)) +
                2 * multiplexer(s_.variables + 1, kKeyBits) + lutRam(32, kKeyBits + 8) +
                registers(4 * kKeyBits);
    const Alu::Config& cycles = config_.unit.core.pe.alu;
    const double addition = picosecondsOf("adder");
    double path = spreadOver(cycles.simple, addition);
    if (widths.hasArithmetic) {
      each = each + logicOf("shifter", kKeyBits) + logicOf("multiplier", kKeyBits) +
             multiplexer(8, kKeyBits) + lutRam(32, kKeyBits + 8);
      // A division is a subtraction for each bit.
      path = std::max({path, spreadOver(cycles.multiply, picosecondsOf("multiplier")),
                       spreadOver(cycles.divide, kKeyBits * addition)});
    }
    if (widths.hasNegation) {
      const double probe = 2 * s_.address + kKeyBits;
      each = each + iterator() + conditions * (registers(probe) + lutRam(s_.variables, probe));
    }
    if (widths.hasFloats) {
      each = each + floatUnit();
      path = std::max(path, pathOfFloats(cycles.floats));
    }
    return {"condition_filters", s_.units * s_.pes * (each + accumulators()), {path, "the ALUs"}};
  }

  // An adder aligns, adds and normalises. A divider has a subtraction for each bit, and a power
  // takes a logarithm and an exponential from tables, on the multiplier.
  static Area floatUnit() {
    const Area rounding = logicOf("shifter", kKeyBits) + 2 * logicOf("adder", kKeyBits);
    return 2 * rounding + logicOf("multiplier", kKeyBits) + 2 * counter(kKeyBits) +
           2 * blockRam(512, kKeyBits) + registers(6 * kKeyBits) + multiplexer(4, kKeyBits);
  }

  static double pathOfFloats(const Alu::Config::Floats& cycles) {
    const double addition = picosecondsOf("adder");
    const double rounding = picosecondsOf("shifter") + addition;
    const double product = picosecondsOf("multiplier") + rounding;
    return std::max({spreadOver(cycles.add, 2 * rounding), spreadOver(cycles.multiply, product),
                     spreadOver(cycles.divide, 24 * addition + rounding),
                     spreadOver(cycles.power, 8 * product)});
  }

  // One PE's accumulators: one for each depth of nesting, one adder, and the PE's share of the path
  // that brings subtotals. An exact sum of floats is wide, and is kept in digits whose carries are
  // deferred.
  Area accumulators() const {
    const double depth = amount(config_.widths.accumulators);
    if (depth == 0) return {};
    const bool sumsFloats = config_.widths.hasFloats;
    const double bits = kKeyBits + (sumsFloats ? ExactSum::kBits : kKeyBits);
    return depth * (registers(bits) + counter(bitsFor(s_.pes + 1))) + multiplexer(depth + 1, bits) +
           logicOf("adder", bits) + comparator(kKeyBits) +
           (sumsFloats
                ? logicOf("shifter", 2 * kKeyBits) + multiplexer(bits / kKeyBits, 2 * kKeyBits)
                : Area()) +
           (1 / s_.pes) * multiplexer(s_.pes, bits) +
           lutRam(s_.variables, bitsFor(s_.pes * depth + 1));
  }

  // A word a cycle goes to and from any PE. A slot holds a word for each variable of a task.
  Area hostCallPort() const {
    const double pes = s_.units * s_.pes;
    const double slots = amount(config_.hostCalls.inFlight);
    return multiplexer(pes, kKeyBits) + 2 * s_.units * registers(kKeyBits) +
           pes * (counter(bitsFor(s_.variables + 3)) + s_.variables * multiplexer(2, kKeyBits)) +
           fifoStorage(pes, bitsFor(pes)) + ram(slots * (s_.variables + 3), kKeyBits) +
           slots * (registers(bitsFor(pes) + 2) + comparator(bitsFor(slots)));
  }

  Area iterator() const {
    const BlockFormula& pe = blockFormulas().front();
    RtlParameters plain = rtl_;
    plain.set("INTERPOLATION", 0);
    RtlParameters wider = plain;
    wider.set("ITERATORS", rtl_["ITERATORS"] + 1);
    return estimateAlone(pe, wider).area + -1 * estimateAlone(pe, plain).area;
  }

  const Accelerator::Config& config_;
  const RtlParameters rtl_;
  const RtlSizes s_{rtl_};
  const double tuple_ = s_.variables * kKeyBits;
  const double lines_ = amount(config_.memory.linesAtOnce());
  const double privateLinks_ = amount(config_.privateLinks());
};

}  // namespace

std::vector<PrimitiveEstimate> estimateFromPrimitives(const Accelerator::Config& config) {
  return PrimitivePricer(config).parts();
}

}  // namespace joinsim::leapfrog
