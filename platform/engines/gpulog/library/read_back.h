#pragma once

#include "modules/gpulog/device/gpu.h"
#include "platform/workload/answer.h"

namespace joinsim::gpulog {

/// Calls `take` with the values of some rows of device memory, in batches. This takes no time.
template <class Take>
void readBack(Gpu& gpu, const Rows& rows, Take take) {
  constexpr std::uint64_t kBatchRows = 1 << 14;
  std::vector<Value> values;
  for (std::uint64_t first = 0; first < rows.size; first += kBatchRows) {
    const Rows batch = rows.slice(first, std::min(kBatchRows, rows.size - first));
    values.resize(batch.size * rows.width);
    gpu.download(batch, values);
    take(std::span<const Value>(values));
  }
}

inline void readInto(Answer& answer, unsigned relation, Gpu& gpu, const Rows& rows) {
  readBack(gpu, rows, [&](Tuple values) { answer.addRows(relation, values, rows.width); });
}

}  // namespace joinsim::gpulog
