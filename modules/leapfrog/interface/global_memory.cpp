#include "modules/leapfrog/interface/global_memory.h"

#include <joinsim/registers.h>

namespace joinsim::leapfrog {

std::optional<memory::DramKind> GlobalMemory::Config::dramKind() const {
  if (hasResultDram()) return static_cast<memory::DramKind>(results);
  if (!isDram()) return std::nullopt;
  return static_cast<memory::DramKind>(static_cast<unsigned>(kind) - 1);
}

GlobalMemory::Capacity GlobalMemory::Config::capacity() const {
  const bool isSetByRtl = isRtl && kind == Kind::bram && rtlBytes / kNodeBytes < nodes();
  return {isSetByRtl ? rtlBytes / kNodeBytes : nodes(), isSetByRtl};
}

memory::DramSpec GlobalMemory::Config::dramBehindCrossbar(memory::Picoseconds period) const {
  memory::DramSpec spec = dram;
  spec.burst = std::max(spec.burst, period);
  return spec;
}

void GlobalMemory::Config::declare(Parameters& parameters) {
  const auto setsDramDefaults = [this](Parameter& choice) {
    choice.set = [this, get = choice.get, set = choice.set](std::uint64_t value) {
      if (value == get()) return;  // which keeps a preset's dram keys
      set(value);
      if (dramKind()) dram = memory::specOf(*dramKind());
    };
  };
  setsDramDefaults(parameters.addChoice(
      "kind", kind, {"bram", "ddr3", "ddr4", "hbm2", "external"},
      "Technology of global memory, which holds the tries: bram is on chip; ddr3, ddr4 and hbm2 "
      "are DRAM, and set the defaults of the dram keys; external is a TLM target that you bind"));
  setsDramDefaults(parameters.addChoice(
      "results", results, {"ddr3", "ddr4", "hbm2", "global_memory"},
      "Where results are written when global memory is BRAM: ddr3, ddr4 or hbm2 adds such a DRAM "
      "for them, which the dram keys describe; global_memory keeps them on chip"));
  parameters.add(
      "address_bits", addressBits, "bits", {3, 32},
      "Bits in a trie node's address, so global memory holds 2 to this power of 64-bit nodes. If "
      "this key is unset and global memory is DRAM, it grows to fit the input facts");
  parameters.add("rtl_bytes", rtlBytes, "bytes", {1 << 10, 1 << 30, true},
                 "Capacity of global memory in BRAM when the accelerator runs as RTL. The model "
                 "ignores it, and is priced for the capacity that the run needs");
  bram.declare(parameters);
  parameters.addGroup("bus", bus);
  parameters.addGroup("bus", link);
  Parameters ofCache = Parameters::of(cache);
  ofCache.erase("bytes");
  ofCache.erase("banks");  // the bus brings one line a cycle, which one bank takes
  parameters.add("cache.bytes", cache.bytes, "bytes", {0, 1 << 30},
                 "Capacity of a write-through cache that all units share, in front of a global "
                 "memory of DRAM; 0 for no cache");
  parameters.addGroup("cache", std::move(ofCache));
  parameters.addRule({"cache.bytes"}, [this] {
    return cache.bytes == 0 || isDram()
               ? ""
               : "this cache needs a DRAM behind it, so set hardware.memory.kind to ddr3, ddr4 or "
                 "hbm2";
  });
  parameters.addGroup("dram", dram);
}

GlobalMemory::GlobalMemory(Clock& clock, const Config& config, const Clients& clients)
    : clients_(clients) {
  if (config.kind == Kind::bram) {
    makeBram(clock, config);
  } else {
    makeBus(clock, config);
  }
  if (config.sharesDram) dram_->share();
}

void GlobalMemory::makeBram(Clock& clock, const Config& config) {
  const PageMemBase::Sizes sizes{config.bytes(), clients_.streams,
                                 clients_.others + clients_.withResults};
  pageMem_ = config.makePageMem ? config.makePageMem("page_mem", clock, sizes)
                                : std::make_unique<PageMem>("page_mem", clock, config.bram, sizes);
  if (!config.hasResultDram()) return;
  auto dram = std::make_unique<memory::MainMemory>("result_dram", clock,
                                                   memory::MainMemory::Config{.dram = config.dram},
                                                   config.sharesDram ? 1 : 0);
  decoders_ =
      makeNumbered<AddressDecoder>("decoder", clients_.withResults, clock, JOINSIM_RESULT_DRAM);
  for (unsigned client = 0; client < clients_.withResults; ++client) {
    decoders_[client]->low().bind(pageMem_->portB(clients_.others + client));
    decoders_[client]->high().bind(dram->socket);
  }
  dram_ = std::move(dram);
}

void GlobalMemory::makeBus(Clock& clock, const Config& config) {
  memory::BusMaster::Config bus = config.bus;
  const unsigned guests = config.sharesDram ? 1 : 0;
  const std::uint64_t bytes = config.bytes() + guests * kGuestBytes;
  const unsigned ports = clients_.streams + clients_.others + clients_.withResults;
  if (config.isDram()) bus.bits = kBusBits;
  if (config.isDram() && config.cache.bytes > 0) {
    auto dram = std::make_unique<memory::MainMemory>(
        "dram", clock,
        memory::MainMemory::Config{.bytes = bytes, .controller = 0, .dram = config.dram}, guests);
    cache_ = std::make_unique<memory::Cache>("cache", clock, config.cache);
    cache_->memory().bind(dram->socket);
    dram_ = std::move(dram);
    // The Cache completes a request in the call, so nb_transport would allow only one at a time.
    bus.transport = memory::BusMaster::Transport::blocking;
  } else if (config.takesDramBus() &&
             (guests == 0 || !config.link.isPlain() || clients_.privateLinks > 0)) {
    const memory::Picoseconds period = memory::CycleTimes(clock).startOf(1_cy);
    const bool hasCrossbar = config.needsCrossbarFor(clients_.privateLinks);
    dram_ = std::make_unique<memory::Dram>(
        "dram", hasCrossbar ? config.dramBehindCrossbar(period) : config.dram, bytes, guests);
    dramBus_ = std::make_unique<memory::DramBus>(
        "bus", clock, bus, config.link,
        memory::DramBus::Ports{ports, clients_.streams, clients_.privateLinks, guests > 0}, *dram_);
    return;
  } else if (config.isDram()) {
    dram_ = std::make_unique<memory::Dram>("dram", config.dram, bytes, 1 + guests);
  }
  bus_ = memory::BusMaster::make("bus", clock, bus, ports);
  if (cache_) {
    bus_->socket.bind(cache_->socket);
  } else if (dram_) {
    bus_->socket.bind(dram_->port());
  }
}

TargetSocket& GlobalMemory::client(unsigned index) {
  if (bus_) return bus_->port(index);
  if (dramBus_) return dramBus_->port(index);
  if (index < clients_.streams) return pageMem_->portA(index);
  const unsigned onPortB = index - clients_.streams;
  if (decoders_.empty() || onPortB < clients_.others) return pageMem_->portB(onPortB);
  return decoders_[onPortB - clients_.others]->in();
}

}  // namespace joinsim::leapfrog
