#pragma once

#include "platform/engines/plasticine/hardware.h"
#include "platform/engines/plasticine/performance_model.h"

namespace joinsim::plasticine {

/// Whether two or three tables form a chain or a cycle.
bool isConnected(std::span<const Table> tables);

/// Gives tables their roles in a HashJoin, and chooses its bucket counts. It starts from the fewest
/// buckets at which the tables in the PMUs fit, divided as in the paper's section 5.2. From there
/// up, it takes the counts that the PerformanceModel finds fastest.
class Mapper {
 public:
  Mapper(const Hardware& hardware, const PerformanceModel& model)
      : hardware_(hardware), model_(model) {}

  /// Three connected tables as the paper's R, S and T: S shares variables with both of the others.
  static std::array<Table, 3> inRoles(std::span<const Table> tables);

  /// The join that gives the results of two or three connected tables. In a cascade, `materialise`
  /// is first called to run the earlier join, and returns the intermediate table.
  HashJoin lastJoin(std::span<const Table> tables,
                    const std::function<Table(const HashJoin&)>& materialise);

 private:
  HashJoin binary(const Table& first, const Table& second) const;
  HashJoin multiway(const std::array<Table, 3>& roles) const;
  std::array<Hashing, 2> squareGrid(const Variables& rows, const Variables& columns) const;
  unsigned bucketsOf(std::size_t loop, double wanted) const;
  void divideUntilItFits(HashJoin& join, std::size_t loop) const;
  HashJoin withBestInnerLoop(HashJoin join) const;
  HashJoin withBestOuterLoop(HashJoin join, std::size_t loop) const;
  std::optional<HashJoin> star(const std::array<Table, 3>& roles) const;
  double cyclesOf(const HashJoin& join) const;

  const Hardware& hardware_;
  const PerformanceModel& model_;
  std::uint64_t freeAddress_ = 0;  ///< after all tables
};

}  // namespace joinsim::plasticine
