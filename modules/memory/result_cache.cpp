#include "modules/memory/result_cache.h"

#include <algorithm>
#include <utility>

#include "modules/base/hash.h"

namespace joinsim::memory {

namespace {

bool shareAnAtom(const std::vector<unsigned>& first, const std::vector<unsigned>& second) {
  return std::ranges::find_first_of(first, second) != first.end();
}

ResultCache::Config withTwoEntries(ResultCache::Config config) {
  config.entryBytes =
      static_cast<unsigned>(std::clamp<std::uint64_t>(config.bytes / 2, 1, config.entryBytes));
  return config;
}

}  // namespace

std::vector<unsigned> cacheKeyOf(const std::vector<std::vector<unsigned>>& atomsAt,
                                 unsigned level) {
  std::vector<unsigned> key;
  for (unsigned earlier = 0; earlier < level; ++earlier) {
    if (shareAnAtom(atomsAt[earlier], atomsAt[level])) key.push_back(earlier);
  }
  return key;
}

bool isWorthCaching(const std::vector<std::vector<unsigned>>& atomsAt, unsigned level) {
  return !std::ranges::all_of(std::span(atomsAt).first(level), [&](const auto& earlier) {
    return shareAnAtom(earlier, atomsAt[level]);
  });
}

void ResultCache::Config::declare(Parameters& parameters) {
  parameters.add("bytes", bytes, "bytes", {0, 1 << 28},
                 "Capacity of the result cache, which keeps the matches of a join variable for "
                 "reuse, including the buffer in which entries are built; 0 for no cache");
  parameters.add("entry_bytes", entryBytes, "bytes", {64, 1 << 24},
                 "Size of a result cache entry, which holds one key and all its matches. It is "
                 "capped at half of the cache");
  parameters.add("ways", ways, "ways", {1, 64},
                 "Associativity of the result cache: entries in each set");
  parameters.add("banks", banks, "banks", {1, 64},
                 "Banks of the result cache. Each bank accepts one access per cycle");
  parameters.add("insertion_entries", insertionEntries, "entries", {1, 4096},
                 "Entries that the result cache can build at once in its insertion buffer. It is "
                 "capped at half of all entries");
  parameters.add("latency", latency, kAtLeastOneCycle,
                 "Cycles that the result cache takes to look up a key, or to read or write one "
                 "match");
  replacement.declare(parameters, "replacement",
                      "Which entry the result cache evicts from a full set: lru the least "
                      "recently used, fifo the one inserted first, random any");
}

ResultCache::ResultCache(const sc_core::sc_module_name& name, const Config& config)
    : Block(name),
      config_(withTwoEntries(config)),
      insertionEntries_(
          std::min<std::size_t>(config.insertionEntries, config_.bytes / config_.entryBytes / 2)),
      entries_(config_.bytes / config_.entryBytes - insertionEntries_),
      insertions_(insertionEntries_),
      banks_(2048_cy, config.banks),
      victims_(config.replacement, std::max<std::size_t>(entries_.size() / config.ways, 1),
               config.ways) {
  for (Entry& entry : insertions_) spare_.push_back(&entry);
}

std::span<ResultCache::Entry> ResultCache::setOf(std::uint64_t hash) {
  if (entries_.size() <= config_.ways) return entries_;
  return std::span(entries_).subspan((hash >> 8) % (entries_.size() / config_.ways) * config_.ways,
                                     config_.ways);
}

ResultCache::Entry* ResultCache::find(std::uint64_t hash, Words key) {
  for (Entry& entry : setOf(hash)) {
    if (entry.hash == hash && entry.lastUse > 0 && std::ranges::equal(entry.key, key)) {
      return &entry;
    }
  }
  return nullptr;
}

ResultCache::Entry* ResultCache::lookUp(Words key, Cycles& time) {
  const std::uint64_t hash = hashOf(key);
  time = access(hash, time);
  Entry* const entry = find(hash, key);
  if (entry == nullptr || entry->readyAt > time) {
    ++misses_;
    return nullptr;
  }
  ++hits_;
  ++entry->hits;
  entry->lastUse = ++uses_;
  share(*entry);
  return entry;
}

ResultCache::Words ResultCache::read(const Entry& entry, std::size_t place, std::size_t words,
                                     Cycles& time) {
  if (place * words == entry.words.size()) return {};
  ++read_;
  time = access(entry.hash + place, time);
  return Words(entry.words).subspan(place * words, words);
}

ResultCache::Entry* ResultCache::open(Words key) {
  const std::uint64_t hash = hashOf(key);
  if (std::ranges::any_of(building_, [&](const Entry* entry) {
        return entry->hash == hash && std::ranges::equal(entry->key, key);
      })) {
    ++refused_;
    return nullptr;
  }
  if (spare_.empty() || find(hash, key) != nullptr) return nullptr;
  Entry& entry = *building_.emplace_back(spare_.back());
  spare_.pop_back();
  entry.key.assign(key.begin(), key.end());
  entry.words.clear();
  entry.threads = 1;
  entry.hasOverflowed = false;
  entry.hash = hash;
  entry.readyAt = 0_cy;
  return &entry;
}

void ResultCache::append(Entry& entry, Words record, Cycles at) {
  if (entry.hasOverflowed) return;
  const std::size_t header = entry.key.size() + 1;  // with the number of its matches
  if ((header + entry.words.size() + record.size()) * sizeof(Value) > config_.entryBytes) {
    ++overflows_;
    entry.hasOverflowed = true;
    return;
  }
  ++appended_;
  entry.readyAt =
      std::max(entry.readyAt, access(entry.hash + entry.words.size() / record.size(), at));
  entry.words.insert(entry.words.end(), record.begin(), record.end());
}

void ResultCache::leave(Entry& entry, Cycles at) {
  entry.readyAt = std::max(entry.readyAt, at + config_.latency);
  if (--entry.threads > 0) return;
  std::erase(building_, &entry);
  spare_.push_back(&entry);
  if (entry.hasOverflowed) return;
  Entry* const victim = victimIn(setOf(entry.hash));
  if (victim == nullptr) return;
  ++inserted_;
  std::swap(*victim, entry);
  victim->lastUse = victim->enteredAt = ++uses_;
  victim->hits = 0;
}

// Null if every entry is being read.
ResultCache::Entry* ResultCache::victimIn(std::span<Entry> set) {
  if (const auto empty = std::ranges::find(set, 0U, &Entry::lastUse); empty != set.end()) {
    return &*empty;
  }
  unread_.clear();
  for (Entry& entry : set) {
    if (entry.threads > 0) continue;
    unread_.push_back(&entry);
    victims_.offer({entry.hash, entry.enteredAt, entry.lastUse, entry.hits});
  }
  if (unread_.empty()) return nullptr;
  return unread_[victims_.choose(static_cast<std::size_t>(set.data() - entries_.data()) /
                                 config_.ways)];
}

void ResultCache::clear() {
  spare_.insert(spare_.end(), building_.begin(), building_.end());
  building_.clear();
  if (std::exchange(uses_, 0) == 0) return;
  for (Entry& entry : entries_) entry.lastUse = entry.threads = 0;
}

}  // namespace joinsim::memory
