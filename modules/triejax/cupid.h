#pragma once

#include <deque>

#include "modules/memory/result_cache.h"
#include "modules/memory/write_buffer.h"
#include "modules/triejax/match_maker.h"
#include "modules/triejax/midwife.h"

namespace joinsim::triejax {

/// The controller of a join (the paper's Figure 12). It backtracks over the variables, writes the
/// results, and manages the threads and the cache of partial join results.
///
/// Timing: one step for each match, for each variable that has no more matches, and for each answer
/// of the cache. A full write buffer stalls only the thread that writes.
class Cupid final : public Station {
 public:
  /// How threads get work (the paper's section 3.4). Statically, they divide the first variable's
  /// range. Dynamically, a match hands the later matches to an idle thread.
  enum class Multithreading : std::uint8_t { combined, statically, dynamically };

  /// The blocks to which Cupid sends requests. `cache` may be null.
  struct Neighbours {
    MatchMaker& matchMaker;
    std::span<const std::unique_ptr<Midwife>> midwives;
    memory::ResultCache* cache;
    memory::WriteBuffer& writeBuffer;
  };

  Cupid(const sc_core::sc_module_name& name, Clock& clock, unsigned threads, Multithreading scheme,
        Cycles latency, const Neighbours& neighbours);

  /// Divides the first variable's range into the shares with which the threads begin.
  std::vector<Start> sharesOf(const Query& query) const;

  void load(const Query& query);
  /// For an SC_THREAD: returns when all results are in memory, each with its values in the order of
  /// the variables. Each Start waits until a thread is free.
  void run(std::span<const Start> starts);

  std::uint64_t results() const { return results_.value(); }

 private:
  using Entry = memory::ResultCache::Entry;

  /// How far one variable has been searched.
  struct Frame {
    std::vector<ArrayRange> ranges;
    Entry* reading = nullptr;
    std::size_t recordsRead = 0;
    Entry* building = nullptr;
    bool isHandedOver = false;  ///< another thread has taken the later matches
  };

  enum class Awaits : std::uint8_t { start, advance, matchMaker, lookup, record };

  struct Thread {
    std::vector<Frame> frames;
    std::vector<Value> values;
    unsigned level = 0;
    unsigned firstLevel = 0;  ///< the thread ends when this level has no more matches
    Awaits awaits = Awaits::start;
    Cycles startedAt = Cycles::never();  ///< never, while the thread is idle
  };

  struct Spare {
    ThreadId thread;
    Cycles since;
  };

  Hop step(ThreadId id, Cycles done) override;
  void begin(Thread& thread, Cycles at);
  Hop descend(ThreadId id, Cycles at);
  Hop openRanges(ThreadId id, Cycles at);
  Hop askMatchMaker(ThreadId id, Cycles at);
  Hop advance(ThreadId id, Cycles at);
  Hop readRecord(ThreadId id, Cycles at);
  Hop onMatch(ThreadId id, Cycles at);
  Hop backtrack(ThreadId id, Cycles at);
  void cacheMatch(Thread& thread, Cycles at);
  void handOver(Thread& parent, Cycles at);
  Cycles threadTime() const;
  std::span<const Value> keyOf(const Thread& thread);

  const Multithreading scheme_;
  const Neighbours to_;
  const Query* query_ = nullptr;
  std::span<const Start> starts_;  ///< waiting for a free thread
  std::vector<Thread> store_;
  std::deque<Spare> spares_;
  std::vector<Value> words_;
  Cycles endedAt_;
  Cycles timeOfEnded_;
  Process end_;
  sc_core::sc_event ended_;
  Counter results_{*this,
                   {"results", "tuples", "Result tuples that Cupid, the join's controller, wrote"}};
  Counter spawns_{
      *this,
      {"spawns", "threads", "Idle threads that took over the remaining matches of a busy thread"}};
  Counter descents_{*this,
                    {"descents", "variables",
                     "Descents to the next variable that needed a Midwife to load child "
                     "ranges"}};
  Counter midwivesAsked_{*this,
                         {"midwives_asked", "requests",
                          "Requests that Cupid sent to Midwives for child ranges, one for "
                          "each Midwife in a descent"}};
  Counter threadCycles_{*this,
                        {"thread_cycles", "cycles",
                         "Cycles in which a thread had work, summed over the "
                         "threads"},
                        [this] { return threadTime().count(); }};
  Counter writeCycles_{
      *this,
      {"write_wait_cycles", "cycles", "Cycles that threads waited for room in the write buffer"}};
};

}  // namespace joinsim::triejax
