#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "platform/support/huge_pages.h"
#include "platform/workload/relations/tuples.h"

namespace joinsim::native {

/// Where the CPU baseline stores the tuples that it streams. It is larger than a host's caches, so
/// the baseline pays for writing them to memory. Its pages are touched beforehand, so the baseline
/// does not pay for page faults, which an accelerator does not have either.
class ResultRing {
 public:
  explicit ResultRing(std::size_t threads)
      : partValues_(kValues / threads),
        values_(reservedInHugePages<Value>(kValues)),
        heads_(threads) {
    values_.resize(kValues);
  }

  /// Each thread has a part of its own, and goes on where it stopped in the last run.
  void write(std::size_t thread, std::span<const Value> rows) {
    std::size_t& head = heads_[thread].offset;
    while (!rows.empty()) {
      const std::size_t count = std::min(rows.size(), partValues_ - head);
      std::copy_n(rows.begin(), count, &values_[thread * partValues_ + head]);
      rows = rows.subspan(count);
      head = (head + count) % partValues_;
    }
  }

 private:
  static constexpr std::size_t kValues = (256 << 20) / sizeof(Value);

  struct alignas(64) Head {
    std::size_t offset = 0;
  };

  std::size_t partValues_;
  std::vector<Value> values_;
  std::vector<Head> heads_;
};

}  // namespace joinsim::native
