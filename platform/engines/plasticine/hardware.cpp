#include "platform/engines/plasticine/hardware.h"

namespace joinsim::plasticine {

void Hardware::declare(Parameters& parameters) {
  parameters.addChoice("algorithm", algorithm, {"multiway", "cascade"},
                       "How three tables are joined: multiway joins all three at once, and cascade "
                       "runs two binary joins with a table between them");
  parameters.addChoice("star", star, {"where_faster", "never", "always"},
                       "When a multiway join of a chain of three tables runs as a star join, which "
                       "holds both end tables on chip and streams the middle one: never, always, "
                       "or where_faster if the ends fit, no buckets are set and the analytical "
                       "model expects a gain");
  parameters.add("buckets.outer", buckets[0], "buckets", {0, kMostBuckets},
                 "Hash buckets into which a multiway join divides the table that it holds on chip "
                 "(the paper's H); 0 lets the analytical model choose");
  parameters.add("buckets.second", buckets[1], "buckets", {0, kMostBuckets},
                 "Hash buckets into which a cyclic three-way join divides its on-chip table by a "
                 "second column (the paper's G); 0 lets the analytical model choose");
  parameters.add("buckets.inner", buckets[2], "buckets", {0, kMostBuckets},
                 "Hash buckets in the innermost loop of any join (the paper's g or f); 0 lets the "
                 "analytical model choose");
  parameters.addSwitch("counting", counts,
                       "Whether the chip only counts the results of a relation that only "
                       ".printsize asks for. Only the count is then checked");
  declareInputs(parameters, inputs);
  parameters.addChoice("method", method, {"simulate", "estimate"},
                       "How a run gets its figures: simulate runs and checks the joins, and "
                       "estimate uses the paper's analytical model in their place");
  constexpr Range kAnySize{0, 1'000'000'000'000};
  parameters.add("estimate.records", records, "rows", kAnySize,
                 "Rows that an estimate assumes in each table (the paper's N); 0 takes the sizes "
                 "of the facts");
  parameters.add("estimate.dimension_records", dimensionRecords, "rows", kAnySize,
                 "Rows that an estimate assumes in the two end tables of a three-table join (the "
                 "paper's K); 0 sizes them like the middle table, by estimate.records or their "
                 "facts");
  parameters.add("estimate.keys", keys, "values", kAnySize,
                 "Distinct values that an estimate assumes for each variable (the paper's d); 0 "
                 "infers them from the facts");
  parameters.addGroup("estimate", assumptions);
  chip.declare(parameters);
}

}  // namespace joinsim::plasticine
