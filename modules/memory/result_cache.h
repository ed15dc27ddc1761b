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

/// The earlier variables on which the matches of the variable at `level` depend: those that share
/// an atom with it. `atomsAt` lists the atoms that contain each variable.
std::vector<unsigned> cacheKeyOf(const std::vector<std::vector<unsigned>>& atomsAt, unsigned level);
/// Whether the key leaves out some earlier variable. Only then can the same key come again, which
/// is the rule of Cached TrieJoin.
bool isWorthCaching(const std::vector<std::vector<unsigned>>& atomsAt, unsigned level);

/// A cache of partial join results, as in TrieJax (section 3.5). An entry holds all matches of one
/// variable under a key, so that their intersection need not be repeated.
///
/// An entry is built in the insertion buffer, hidden from readers, by the threads of one path (one
/// binding of the earlier variables). When the last thread leaves, the entry enters the cache
/// whole. An entry that overflows is dropped.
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

  /// A key and its matches. Callers use an Entry only as a handle.
  struct Entry {
    std::vector<Value> key;
    std::vector<Value> words;
    unsigned threads = 0;  ///< how many are reading or building the entry
    bool hasOverflowed = false;
    std::uint64_t hash = 0;
    std::uint64_t lastUse = 0;  ///< 0 if it is not in the cache
    std::uint64_t enteredAt = 0;
    std::uint64_t hits = 0;
    Cycles readyAt;
  };

  ResultCache(const sc_core::sc_module_name& name, const Config& config);
  /// Makes a cache named result_cache, or returns null if its size is 0.
  static std::unique_ptr<ResultCache> make(const Config& config) {
    return config.bytes > 0 ? std::make_unique<ResultCache>("result_cache", config) : nullptr;
  }

  /// The entry of a key, or null. Each reader of an entry must release() it.
  Entry* lookUp(Words key, Cycles& time);
  /// Adds a thread to those that read or build an entry.
  static void share(Entry& entry) { ++entry.threads; }
  static void release(Entry& entry) { --entry.threads; }
  /// The record of `words` words at this place of an entry. Empty past its last.
  Words read(const Entry& entry, std::size_t place, std::size_t words, Cycles& time);

  /// Starts to build the entry of a key. Null if there is no room, or if the entry exists or
  /// another path is building it. Only the thread that opened the entry, and those added with
  /// share(), may append(). Each of them must leave().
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
  Counter hits_{*this, {"hits", "lookups", "Result cache lookups that found their key"}};
  Counter misses_{*this, {"misses", "lookups", "Result cache lookups that did not find their key"}};
  Counter read_{*this, {"reads", "matches", "Matches read from the result cache"}};
  Counter appended_{*this,
                    {"writes", "matches", "Matches written to result cache entries being built"}};
  Counter inserted_{
      *this, {"insertions", "entries", "Entries completed and inserted into the result cache"}};
  Counter refused_{*this,
                   {"other_paths", "lookups",
                    "Result cache misses on a key whose entry another branch of the join was "
                    "still building"}};
  Counter overflows_{
      *this,
      {"overflows", "entries", "Result cache entries dropped because they outgrew entry_bytes"}};
};

}  // namespace joinsim::memory
