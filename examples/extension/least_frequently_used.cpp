// A replacement policy of your own, for any cache: `hardware.page_cache.replacement: lfu`.

#include <algorithm>
#include <joinsim/policies.h>
#include <utility>

namespace {

/// Evicts the way with the fewest hits. A tie goes to the least recently used.
class LeastFrequentlyUsed : public joinsim::ReplacementPolicy {
 public:
  explicit LeastFrequentlyUsed(const Setup& setup)
      : ReplacementPolicy(setup),
        mostHits_((std::uint64_t{1} << setup.parameters.at("counter_bits")) - 1) {}

  std::size_t chooseVictim(std::size_t /*set*/,
                           const std::vector<joinsim::CacheWay>& ways) override {
    const auto worthOf = [this](const joinsim::CacheWay& way) {
      return std::pair(std::min(way.hits, mostHits_), way.lastUsedAt);
    };
    const auto victim = std::min_element(
        ways.begin(), ways.end(),
        [&](const auto& first, const auto& second) { return worthOf(first) < worthOf(second); });
    if (victim->hits == 0) ++unusedVictims_;
    return static_cast<std::size_t>(victim - ways.begin());
  }

 private:
  const std::uint64_t mostHits_;
  joinsim::Counter unusedVictims_{
      *this, {"unused_victims", "ways", "Evicted ways that had no hit since they were filled"}};
};

const joinsim::Registration<LeastFrequentlyUsed> kLfu(
    "lfu", {{"counter_bits", 4, 0, 16, "bits", "Width of each way's saturating hit counter"}});

}  // namespace
