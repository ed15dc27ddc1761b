#pragma once

#include <deque>

#include "modules/memory/result_cache.h"
#include "modules/memory/write_buffer.h"
#include "modules/triejax/match_maker.h"
#include "modules/triejax/midwife.h"

namespace joinsim::triejax {

/// Runs the whole join (Figure 12): backtracks over the variables, writes the results, and manages
/// the threads and the cache of partial join results.
///
/// Timing: a step for each match, for each variable that has run out, and for each answer of the
/// cache. A thread that finds the write buffer full waits by itself.
class Cupid final : public Station {
 public:
  /// Section 3.4: the first variable's range is divided, or a match starts a thread, or both.
  enum class Multithreading : std::uint8_t { combined, statically, dynamically };

  /// The blocks that it sends to. `cache` may be null.
  struct Neighbours {
    MatchMaker& matchMaker;
    std::span<const std::unique_ptr<Midwife>> midwives;
    memory::ResultCache* cache;
    memory::WriteBuffer& writeBuffer;
  };

  Cupid(const sc_core::sc_module_name& name, Clock& clock, unsigned threads, Multithreading scheme,
        Cycles latency, const Neighbours& neighbours);

  /// The shares of the first variable that its threads begin with.
  std::vector<Start> sharesOf(const Query& query) const;

  void load(const Query& query);
  /// For an SC_THREAD: returns when all results are in memory, each as its values by level. A start
  /// waits until a thread is free.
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
    bool isHandedOver = false;  ///< its later matches are another thread's
  };

  enum class Awaits : std::uint8_t { start, advance, matchMaker, lookup, record };

  struct Thread {
    std::vector<Frame> frames;
    std::vector<Value> values;
    unsigned level = 0;
    unsigned firstLevel = 0;  ///< it ends when this one runs out
    Awaits awaits = Awaits::start;
    Cycles startedAt = Cycles::never();  ///< if it has work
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
  std::span<const Start> starts_;  ///< that wait
  std::vector<Thread> store_;
  std::deque<Spare> spares_;
  std::vector<Value> words_;
  Cycles endedAt_;
  Cycles timeOfEnded_;
  Process end_;
  sc_core::sc_event ended_;
  Counter results_{*this, {"results", "tuples", "Results written"}};
  Counter spawns_{*this, {"spawns", "threads", "Threads started at a match"}};
  Counter descents_{*this, {"descents", "variables", "Variables opened through Midwives"}};
  Counter midwivesAsked_{*this, {"midwives_asked", "requests", "Midwives asked for those"}};
  Counter threadCycles_{*this, {"thread_cycles", "cycles", "Time that threads had work"}, [this] {
                          return threadTime().count();
                        }};
  Counter writeCycles_{
      *this, {"write_wait_cycles", "cycles", "Time that threads waited for the write buffer"}};
};

}  // namespace joinsim::triejax
