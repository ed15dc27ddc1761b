#include "modules/memory/cache.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace joinsim::memory {
namespace {

// The widths of Way::lastUse and Way::hits.
constexpr std::uint64_t kUseMask = (std::uint64_t{1} << 47) - 1;
constexpr std::uint64_t kMostHits = 0xFFFF;

template <class T>
std::unique_ptr<T[], void (*)(void*)> zeroed(std::uint64_t count) {
  void* memory = std::calloc(count, sizeof(T));
  if (memory == nullptr) throw std::bad_alloc();
  return {static_cast<T*>(memory), std::free};
}

/// Calls `visit` with each line that a payload touches, the offset in it, and that part of the
/// data.
template <class Visit>
void forEachLine(std::uint64_t address, std::span<unsigned char> data, Visit visit) {
  while (!data.empty()) {
    const std::size_t offset = address % kCacheLineBytes;
    const std::size_t bytes = std::min(data.size(), kCacheLineBytes - offset);
    visit(address / kCacheLineBytes, offset, data.first(bytes));
    address += bytes;
    data = data.subspan(bytes);
  }
}

void copy(bool isWrite, unsigned char* cached, std::span<unsigned char> part) {
  std::memcpy(isWrite ? cached : part.data(), isWrite ? part.data() : cached, part.size());
}

}  // namespace

void Cache::Config::declare(Parameters& parameters) {
  parameters.add("bytes", bytes, "bytes", {kCacheLineBytes, 1 << 30},
                 "Capacity of the cache, rounded down to whole sets but at least one set");
  parameters.add("ways", ways, "ways", {1, 64},
                 "Associativity of the cache: 64-byte lines in each set");
  parameters.add("banks", banks, "banks", {1, 1024},
                 "Banks of the cache. Each bank accepts one access per cycle");
  parameters.add("latency", latency, kAtLeastOneCycle,
                 "Cycles that the cache takes to return data on a hit, or to send a miss on to "
                 "the next level of memory");
  replacement.declare(parameters, "replacement",
                      "Which line the cache evicts from a full set: lru the least recently used, "
                      "fifo the one filled first, random any");
}

Cache::Cache(const sc_core::sc_module_name& name, Clock& clock, const Config& config)
    : Block(name),
      AnnotatingTarget(clock),
      config_(config),
      sets_(std::max<std::uint64_t>(config.bytes / kCacheLineBytes / config.ways, 1)),
      bankCount_(config.banks),
      memory_("memory", clock),
      ways_(zeroed<Way>(sets_.value() * config.ways)),
      data_(zeroed<unsigned char>(sets_.value() * config.ways * kCacheLineBytes)),
      banks_(2048_cy, config.servesInOrder ? 1 : config.banks),
      bankQueues_(config.servesInOrder ? config.banks : 0),
      victims_(config.replacement, sets_.value(), config.ways) {
  socket.bind(*this);
}

inline Cycles Cache::bookBank(std::uint64_t line, Cycles at) {
  const std::uint64_t bank = line % bankCount_;
  if (!config_.servesInOrder) return banks_.book(at, bank);
  return bankQueues_[bank].book(at, 1_cy, clock_.now());
}

inline Cache::Way* Cache::find(std::uint64_t line) {
  Way* const set = setOf(line);
  Way* found = nullptr;
  for (Way* way = set; way != set + config_.ways; ++way) {
    found = way->lineAfter == line + 1 ? way : found;
  }
  return found;
}

inline std::span<unsigned char> Cache::dataOf(const Way& way) {
  return {&data_[static_cast<std::size_t>(&way - ways_.get()) * kCacheLineBytes], kCacheLineBytes};
}

Cycles Cache::access(Payload& payload, Cycles at) {
  if (!admit(payload, ~std::uint64_t{0}) || payload.get_command() == tlm::TLM_IGNORE_COMMAND) {
    return at;
  }
  const bool isWrite = payload.is_write();
  bytes_ += payload.get_data_length();
  if (isWrite && config_.writesThrough) return writeThrough(payload, at);
  Cycles end = at;
  forEachLine(payload.get_address(), {payload.get_data_ptr(), payload.get_data_length()},
              [&](std::uint64_t line, std::size_t offset, std::span<unsigned char> part) {
                const Cycles looked = bookBank(line, at) + config_.latency;
                Way* way = find(line);
                if (way == nullptr) {
                  way = &replace(
                      line, !isWrite || config_.fetchesOnWrite || part.size() < kCacheLineBytes,
                      looked);
                } else if (way->hits < kMostHits) {
                  ++way->hits;
                }
                way->lastUse = ++uses_ & kUseMask;
                way->isDirty = way->isDirty || isWrite;
                copy(isWrite, &dataOf(*way)[offset], part);
                end = std::max({end, looked, way->filledAt});
              });
  underWay_.occupy(at, end);
  return end;
}

Cycles Cache::writeThrough(Payload& payload, Cycles at) {
  Cycles looked = at;
  forEachLine(payload.get_address(), {payload.get_data_ptr(), payload.get_data_length()},
              [&](std::uint64_t line, std::size_t offset, std::span<unsigned char> part) {
                ++uses_;
                looked = std::max(looked, bookBank(line, at) + config_.latency);
                if (const Way* way = find(line)) copy(true, &dataOf(*way)[offset], part);
              });
  underWay_.occupy(at, looked);
  return memory_.forward(payload, looked);
}

Cycles Cache::writeBack(Way& way, Cycles at) {
  ++writeBacks_;
  way.isDirty = false;
  return memory_.write((way.lineAfter - 1) * kCacheLineBytes, dataOf(way), at);
}

// Ways fill in order and only empty all at once, so a set is full if its last way is.
Cache::Way& Cache::victimIn(Way* set) {
  const std::span ways(set, config_.ways);
  if (ways.back().lineAfter == 0) return *std::ranges::find(ways, 0U, &Way::lineAfter);
  for (const Way& way : ways) {
    victims_.offer({way.lineAfter - 1, way.filledAt.count(), way.lastUse, way.hits});
  }
  return ways[victims_.choose(static_cast<std::size_t>(set - ways_.get()) / config_.ways)];
}

// A line that is written without being fetched must wait until its victim has been written back.
// Otherwise writes would meet no back-pressure.
Cache::Way& Cache::replace(std::uint64_t line, bool fetches, Cycles at) {
  ++misses_;
  Way& way = victimIn(setOf(line));
  std::array<unsigned char, kCacheLineBytes> fetched{};
  Cycles filledAt = fetches ? memory_.read(line * kCacheLineBytes, std::span(fetched), at) : at;
  if (way.isDirty) {
    const Cycles written = writeBack(way, at);
    if (!fetches) filledAt = written;
  }
  missesUnderWay_.occupy(at, filledAt);
  std::ranges::copy(fetched, dataOf(way).begin());
  way = {.lineAfter = line + 1, .filledAt = filledAt};
  return way;
}

Cycles Cache::clean(std::uint64_t address, std::uint64_t bytes, Cycles at) {
  Cycles end = at;
  for (std::uint64_t line = address / kCacheLineBytes; line * kCacheLineBytes < address + bytes;
       ++line) {
    Way* const way = find(line);
    if (way == nullptr || !way->isDirty) continue;
    end = std::max(end, writeBack(*way, bookBank(line, at) + config_.latency));
  }
  return end;
}

Cycles Cache::preload(std::uint64_t address, std::uint64_t bytes, Cycles at) {
  Cycles end = at;
  for (std::uint64_t line = address / kCacheLineBytes; line * kCacheLineBytes < address + bytes;
       ++line) {
    if (find(line) != nullptr) continue;
    Way& way = replace(line, true, at);
    way.lastUse = uses_ & kUseMask;
    end = std::max(end, way.filledAt);
  }
  return end;
}

void Cache::restart() {
  ways_ = zeroed<Way>(sets_.value() * config_.ways);
  victims_.restart();
}

unsigned Cache::transport_dbg(Payload& payload) {
  const unsigned bytes = memory_.socket->transport_dbg(payload);
  if (payload.get_command() == tlm::TLM_IGNORE_COMMAND) return bytes;
  forEachLine(payload.get_address(), {payload.get_data_ptr(), bytes},
              [&](std::uint64_t line, std::size_t offset, std::span<unsigned char> part) {
                if (const Way* way = find(line)) {
                  copy(payload.is_write(), &dataOf(*way)[offset], part);
                }
              });
  return bytes;
}

}  // namespace joinsim::memory
