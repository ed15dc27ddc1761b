#pragma once

#include <vector>

#include "platform/engines/common/monitor.h"
#include "platform/engines/common/outcome.h"

namespace joinsim {

/// Keeps evenly spaced samples of a run whose length is not known in advance. When there are too
/// many, it drops every other one and doubles the interval.
class ActivitySamples {
 public:
  Cycles interval() const { return interval_; }
  bool isDue(Cycles cycle) const { return cycle.count() % interval_.count() == 0; }
  /// The first cycle after `cycle` that wants a sample.
  Cycles dueAfter(Cycles cycle) const {
    return interval_ * (cycle.count() / interval_.count() + 1);
  }

  void take(Cycles at, const Monitor& monitor) {
    constexpr std::size_t kMostSamples = 100;
    samples_.push_back({at, monitor.results(), monitor.breakdown(at)});
    if (samples_.size() < kMostSamples) return;
    interval_ = interval_ * 2;
    std::erase_if(samples_, [this](const ActivitySample& old) { return !isDue(old.at); });
  }

  const std::vector<ActivitySample>& all() const { return samples_; }

 private:
  Cycles interval_{64};
  std::vector<ActivitySample> samples_;
};

}  // namespace joinsim
