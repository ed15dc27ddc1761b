#pragma once

#include "modules/base/block.h"
#include "modules/plasticine/hash_join.h"
#include "tlm_sockets/annotated_port.h"

namespace joinsim::plasticine {

/// A table whose rows are in the order of their buckets.
struct Partitions {
  Table table;
  Buckets buckets;
  std::vector<std::uint64_t> starts;  ///< per bucket, and then the end

  Table at(std::span<const unsigned> place) const {
    const std::size_t index = buckets.indexAt(place);
    return table.slice(starts[index], starts[index + 1] - starts[index]);
  }
};

/// Sorts a table's rows into hash buckets before a join. It stands for the chip in another
/// configuration, which the paper does not describe.
///
/// Ports: `memory()`.
/// Timing: one pass over the table counts the rows of each bucket. A second gathers each bucket's
/// rows in its share of the PMUs, and writes them in bursts. The second pass is repeated if the
/// PMUs cannot hold a burst for every bucket. A pass takes one row in each lane a cycle, and reads
/// one piece ahead.
class Partitioner : public Block {
 public:
  static constexpr std::uint64_t kShortestBurst = 64;
  static constexpr std::uint64_t kLongestBurst = 4096;

  Partitioner(const sc_core::sc_module_name& name, Clock& clock, std::uint64_t bufferBytes,
              unsigned lanes, unsigned pieceRows);

  InitiatorSocket& memory() { return memory_.socket; }

  /// For an SC_THREAD. Writes the rows to `address`, unless there is only one bucket.
  Partitions partition(const Table& table, const Buckets& buckets, std::uint64_t address);

  Cycles busyTime() const {
    return Cycles(busyCycles_.value()) + (clock_.now() - std::min(busySince_, clock_.now()));
  }

 private:
  enum class Work : std::uint8_t { none, counting, scattering };

  template <class Visit>
  void scan(const Table& table, Visit visit);
  void scatter(const Table& table, const Partitions& into, std::size_t first, std::size_t end);

  Clock& clock_;
  const std::uint64_t bufferBytes_;
  const unsigned lanes_;
  const unsigned pieceRows_;
  AnnotatedPort memory_;
  Cycles doneAt_;
  Cycles busySince_ = Cycles::never();
  Track activity_{*this, "work", Track::Kind::state, {"", "counting", "scattering"}};
  Counter busyCycles_{
      *this, {"busy_cycles", "cycles", "Cycles spent partitioning tables into hash buckets"}};
  Counter rows_{*this,
                {"rows_read", "rows", "Rows that the partitioner read, in all of its passes"}};
};

}  // namespace joinsim::plasticine
