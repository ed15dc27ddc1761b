#pragma once

#include <memory>

#include "modules/base/parameters.h"
#include "modules/memory/write_buffer.h"
#include "modules/plasticine/partitioner.h"
#include "modules/plasticine/pcu.h"

namespace joinsim::plasticine {

/// The grid of memory units (PMUs) and compute units (PCUs), with the network that feeds them. It
/// runs a HashJoin by the loops of the paper's Algorithm 1.
///
/// Ports: `memory()`.
/// Timing: the network carries one row in each lane a cycle. The streamed table comes in pieces. A
/// piece ends when the slowest PCU has finished it, and the next is fetched meanwhile. A part that
/// overflows a PMU, as with skewed keys, is joined in several passes.
class Grid : public Block {
 public:
  struct Config {
    unsigned units = 64;
    unsigned lanes = 16;
    std::uint64_t bytes = 16 << 20;
    Cycles network{24};
    Cycles pipeline{6};
    unsigned pieceRows = 16'384;

    void declare(Parameters& parameters);
  };

  /// The three tables of a HashJoin, divided by its loops.
  struct Inputs {
    std::optional<Partitions> resident;
    Partitions staged;
    Partitions streamed;
  };

  Grid(const sc_core::sc_module_name& name, Clock& clock, const Config& config);

  InitiatorSocket& memory() { return memory_.socket; }

  /// For an SC_THREAD. Without `output` the results are only counted. Returns their number.
  std::uint64_t join(const HashJoin& join, const Inputs& inputs, memory::WriteBuffer* output);

  /// The results of the running join so far, counting only the pieces that have ended.
  std::uint64_t results() const { return resultsOfEndedPieces_; }
  Cycles computeTime() const { return Cycles(computeCycles_.value()); }

 private:
  /// For each bucket of one table, the PMUs to which its rows go.
  struct Routes {
    Routes(const HashJoin& join, const Table& table);

    Buckets buckets;
    std::vector<std::vector<unsigned>> units;
  };

  struct Job {
    const JoinKernel kernel;
    const std::optional<Routes> resident;
    const Routes staged;
    const Routes streamed;
    memory::WriteBuffer* output;
  };

  void joinResident(const Job& job, const Inputs& inputs, std::array<unsigned, 3> place,
                    unsigned buckets);
  Row fetch(const Table& table);
  /// Loads as many rows as fit, and leaves the rest in `table`.
  void load(Table& table, Pmu::Part part, const JoinKernel::Probe& probe, const Routes& routes);
  void stream(Table table, const Job& job);

  Clock& clock_;
  const Config config_;
  AnnotatedPort memory_;
  std::vector<std::unique_ptr<Pmu>> pmus_;
  std::vector<std::unique_ptr<Pcu>> pcus_;
  std::vector<Value> piece_;
  std::array<std::vector<Value>, 2>
      waiting_;  ///< per Pmu::Part, rows that were fetched and found no room
  std::vector<std::vector<Value>> routed_;  ///< per bucket, its rows of the piece
  Cycles arrivedAt_;
  Cycles doneAt_;
  std::uint64_t results_ = 0;
  std::uint64_t resultsOfEndedPieces_ = 0;
  Counter rowsRead_{*this,
                    {"rows_read", "rows", "Rows that the grid read from memory to join them"}};
  Counter residentParts_{
      *this,
      {"resident_parts", "parts",
       "Parts of the resident table (the one that a multiway join keeps on chip) that the "
       "grid loaded"}};
  Counter extraPasses_{*this,
                       {"extra_passes", "passes",
                        "Extra passes that the grid made because a part of a table overflowed a "
                        "PMU (memory unit)"}};
  Counter computeCycles_{*this,
                         {"compute_cycles", "cycles",
                          "Cycles in which at least one PCU (compute unit) of the grid was at "
                          "work"}};
};

}  // namespace joinsim::plasticine
