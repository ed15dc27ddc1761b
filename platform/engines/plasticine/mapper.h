#pragma once

#include "platform/engines/common/row_order.h"
#include "platform/engines/plasticine/performance_model.h"

namespace joinsim::plasticine {

/// All that a scenario says under `hardware`.
struct Hardware {
  enum class Algorithm : std::uint8_t { multiway, cascade };
  enum class Star : std::uint8_t { whereFaster, never, always };
  enum class Method : std::uint8_t { simulate, estimate };

  Chip::Config chip;
  Algorithm algorithm = Algorithm::multiway;
  Star star = Star::whereFaster;
  std::array<unsigned, 3> buckets{};  ///< of the three loops; 0 leaves one to the Mapper
  bool counts = true;
  RowOrder inputs = RowOrder::sorted;
  Method method = Method::simulate;
  // The sizes that an estimate assumes. 0 takes the size from the facts.
  std::uint64_t records = 0;
  std::uint64_t dimensionRecords = 0;
  std::uint64_t keys = 0;
  Assumptions assumptions;

  void declare(Parameters& parameters);
};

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
