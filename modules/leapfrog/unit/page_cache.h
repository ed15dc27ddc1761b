#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "modules/base/block.h"
#include "modules/base/parameters.h"
#include "modules/leapfrog/unit/tag_array.h"
#include "tlm_sockets/clock/round_robin.h"
#include "tlm_sockets/fifo/fifo_ports.h"
#include "tlm_sockets/sockets.h"

namespace joinsim::leapfrog {

/// A unit's set-associative cache of pages of global memory (thesis 3.3.2). It holds the tags,
/// translates global addresses to those of SharedMem, which holds the data, and requests missing
/// pages.
///
/// Ports: per reader (an iterator), a socket in and a socket out; `misses` and `evictions` out;
/// `fill()` takes a page as one write burst and passes it on through `store()`. A
/// TLM_IGNORE_COMMAND for the same burst may come first, to reserve its slot.
/// Timing: the tags have a port for each bank of SharedMem, which takes one read a cycle in
/// round-robin order, after the lookup time. A miss blocks only its own reader. Blocked readers
/// request their pages one at a time. A reader replays its read in the cycle after its page has
/// landed (been written to SharedMem), or with Resume::line after its own line has. A fill chooses
/// its victim in the second-last cycle of the place time. It evicts in the last cycle, but not
/// before all replays are done, so no fill can take a page from a reader that waited for it.
///
/// This class has the ports and the tags. AccuratePageCache and FastPageCache add the timing.
class PageCache : public Block, public IdleSignal {
 protected:
  Process reportMiss_;
  Process claimSlot_;

 public:
  enum class Resume : std::uint8_t { page, line };

  struct Config {
    unsigned sets = 4;
    unsigned ways = 2;
    unsigned pageNodes = 1024;
    Cycles lookup{1};
    Cycles report{3};
    Cycles place{2};
    memory::Replacement replacement = {};
    Resume resume = Resume::page;

    std::size_t nodes() const { return std::size_t{sets} * ways * pageNodes; }
    void declare(Parameters& parameters);
  };

  struct Clients {
    unsigned readers = 1;
    unsigned banks = 1;
    bool areSeveralJoins = true;  ///< so one join's miss can evict another's pages
  };

  FifoOut<PageTag> misses{"misses", reportMiss_};
  FifoOut<PageTag> evictions{"evictions", claimSlot_};

  /// Makes the subclass that suits the clock's timing mode.
  static std::unique_ptr<PageCache> make(const char* name, Clock& clock, const Config& config,
                                         const Clients& clients);

  TargetSocket& reader(unsigned index) { return readers_[index]->in.socket; }
  InitiatorSocket& memory(unsigned index) { return readers_[index]->out.socket; }
  TargetSocket& fill() { return fillPort_.socket; }
  InitiatorSocket& store() { return storePort_.socket; }

  /// Whether a page is resident, or is being written now.
  bool holds(PageTag page) const { return tags_.contains(page); }
  /// Forgets pages that have changed. No read or fill may be under way.
  void invalidate(PageRange pages);
  /// The total time that reads have waited for a port of the tags.
  Cycles waitedForPorts() const { return waited_; }

  void restart() override;
  bool isIdle(Process& watcher) override;
  std::string waitingFor() const override;

 protected:
  using Slot = TagArray<ResidentPage>::Entry;

  struct Reader {
    Reader(PageCache& cache, unsigned index);

    TargetPort in;
    InitiatorPort out;
  };

  /// A read that waits for its page.
  struct Miss {
    PageTag page{};
    unsigned reader = 0;
    Cycles at;
  };

  PageCache(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
            unsigned readers);

  virtual void request(unsigned reader, Cycles at) = 0;
  virtual bool grantDirect(Payload& /*payload*/) { return false; }
  virtual void reportMiss() = 0;
  /// The blocked reader whose turn it is to ask for its page, if it can.
  std::optional<unsigned> nextToReport() {
    return unreported_.hasRequests() && misses->canPush() ? unreported_.grant() : std::nullopt;
  }
  /// Starts the fill, or the reservation, of fillPage_.
  virtual void startFill(Cycles at) = 0;
  virtual void claimSlot() = 0;
  /// Writes fillPage_ into its slot, victim_.
  virtual void write(Cycles at) = 0;
  virtual void onWriteStarted(Cycles end) = 0;

  /// Gives fillPage_ the slot victim_, unless that has to wait for room in the eviction queue.
  bool evictVictim(Cycles at);
  /// Sends the page to SharedMem. Its first line can be written from `slotFreeAt` on.
  void store(Cycles at, Cycles slotFreeAt);
  /// The cycle from which an address of the page being stored can be read. Valid once the end of
  /// the write is known.
  Cycles landedAt(std::uint64_t address) const;
  std::uint64_t localAddress(const Slot& slot) const {
    return tags_.slotOf(slot) * pageSize_.bytes();
  }

  enum class FillState : std::uint8_t { idle, choose, claim, claimed, write };

  Clock& clock_;
  const Config config_;
  const PageSize pageSize_;
  TagArray<ResidentPage> tags_;
  std::vector<std::unique_ptr<Reader>> readers_;
  std::vector<Miss> blocked_;
  RoundRobin unreported_;
  Cycles replayedAt_;
  Cycles waited_;

  TargetPort fillPort_;
  InitiatorPort storePort_;
  ReusedPayload stored_;
  Beats& landed_ = stored_.attach<Beats>();
  FillState fillState_ = FillState::idle;
  PageTag fillPage_{};
  Slot* victim_ = nullptr;

  Counter hits_{*this, {"hits", "reads", "Reads that found their page in the page cache"}, [this] {
                  std::uint64_t hits = 0;
                  for (const Slot& slot : tags_.entries()) hits += slot.use.hits;
                  return hits;
                }};
  Track blockedReaders_{*this, "blocked_readers"};
  Counter missed_{
      *this, {"misses", "reads", "Reads that missed in the page cache and waited for their page"}};
  Counter fills_{*this,
                 {"fills", "pages", "Pages written into the page cache, prefetches included"}};
  Counter evicted_{
      *this, {"evictions", "pages", "Pages evicted from the page cache to make room for others"}};
  Counter invalidated_{*this,
                       {"invalidations", "pages",
                        "Pages dropped from the page cache because they changed in global "
                        "memory"}};

 private:
  void acceptFill(Payload& payload, Cycles at);
};

}  // namespace joinsim::leapfrog
