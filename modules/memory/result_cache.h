#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "modules/base/block.h"
#include "modules/base/expression.h"
#include "modules/base/parameters.h"
#include "modules/memory/replacement.h"
#include "tlm_sockets/clock/port_calendar.h"

namespace joinsim::memory {

/// The variables before `level` on which its matches depend, given the atoms that hold each
/// variable.
std::vector<unsigned> cacheKeyOf(const std::vector<std::vector<unsigned>>& atomsAt, unsigned level);
/// Whether those are not all of them (Cached TrieJoin).
bool isWorthCaching(const std::vector<std::vector<unsigned>>& atomsAt, unsigned level);

/// The cache of partial join results of TrieJax (section 3.5): under a key, all matches of one
/// variable.
///
/// An entry is built in the insertion buffer, where no reader sees it, by the threads of one path.
/// When the last of them leaves, it enters the cache whole. One that overflows is dropped.
///
/// Timing: a lookup, and each match that is read or written, holds one of the banks for a cycle and
/// takes the latency. A whole entry enters without a copy. An entry that is being read is not
/// replaced.
class ResultCache : public Block {
 public:
  using Words = std::span<const Value>;

  struct Config {
    std::uint64_t bytes = 4 << 20;
    unsigned entryBytes = 1024;
    unsigned ways = 4;
    unsigned banks = 4;
    unsigned insertionEntries = 128;
    Cycles latency{4};
    Replacement replacement = {};

    void declare(Parameters& parameters);
  };

  /// Callers hold one only as a handle.
  struct Entry {
    std::vector<Value> key;
    std::vector<Value> words;
    unsigned threads = 0;  ///< that read it, or that build it
    bool hasOverflowed = false;
    std::uint64_t hash = 0;
    std::uint64_t lastUse = 0;  ///< 0 if it is not in the cache
    std::uint64_t enteredAt = 0;
    std::uint64_t hits = 0;
    Cycles readyAt;
  };

  ResultCache(const sc_core::sc_module_name& name, const Config& config);
  /// One named result_cache, or null if it has no bytes.
  static std::unique_ptr<ResultCache> make(const Config& config) {
    return config.bytes > 0 ? std::make_unique<ResultCache>("result_cache", config) : nullptr;
  }

  /// The entry of a key, or null. Each reader of an entry must release() it.
  Entry* lookUp(Words key, Cycles& time);
  /// Counts one more thread in, on an entry that is read or built.
  static void share(Entry& entry) { ++entry.threads; }
  static void release(Entry& entry) { --entry.threads; }
  /// The record of `words` words at this place of an entry. Empty past its last.
  Words read(const Entry& entry, std::size_t place, std::size_t words, Cycles& time);

  /// Starts to build the entry of a key. Null if there is no room, or if another path builds it:
  /// only the thread that opened it, and those that it is shared with, can append. Each must
  /// leave().
  Entry* open(Words key);
  void append(Entry& entry, Words record, Cycles at);
  void leave(Entry& entry, Cycles at);

  /// Forgets everything. No thread may be at work.
  void clear();
  void restart() override { victims_.restart(); }

 private:
  std::span<Entry> setOf(std::uint64_t hash);
  Entry* victimIn(std::span<Entry> set);
  Entry* find(std::uint64_t hash, Words key);
  Cycles access(std::uint64_t hash, Cycles at) {
    return banks_.book(at, hash % config_.banks) + config_.latency;
  }

  const Config config_;
  const std::size_t insertionEntries_;
  std::vector<Entry> entries_;
  std::vector<Entry> insertions_;
  std::vector<Entry*> building_;
  std::vector<Entry*> spare_;
  PortCalendar banks_;
  VictimChooser victims_;
  std::vector<Entry*> unread_;  ///< those offered as victims
  std::uint64_t uses_ = 0;
  Counter hits_{*this, {"hits", "lookups", "Lookups that found their entry"}};
  Counter misses_{*this, {"misses", "lookups", "Lookups that did not"}};
  Counter read_{*this, {"reads", "matches", "Matches read"}};
  Counter appended_{*this, {"writes", "matches", "Matches written"}};
  Counter inserted_{*this, {"insertions", "entries", "Entries that were completed"}};
  Counter refused_{*this,
                   {"other_paths", "lookups", "Misses on an entry that another path was building"}};
  Counter overflows_{*this, {"overflows", "entries", "Entries dropped for their size"}};
};

}  // namespace joinsim::memory
