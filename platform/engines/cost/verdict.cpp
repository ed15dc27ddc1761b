#include "platform/engines/cost/verdict.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace joinsim {

std::vector<std::string> Change::assignments() const {
  std::vector<std::string> all;
  for (const auto& [key, value] : values) {
    all.push_back(key + "=" +
                  std::visit([](const auto& held) { return fmt::to_string(held); }, value));
  }
  return all;
}

std::string Change::text() const {
  return fmt::to_string(fmt::join(assignments(), " with "));
}

std::string Remedy::text() const {
  return fmt::format("{} (saves about {:.0f}% of the cycles, at most {:.0f}%)", change.text(),
                     std::floor(100 * likelyGain), std::ceil(100 * largestGain));
}

std::span<const Remedy> Verdict::suggestions() const {
  constexpr std::size_t kMost = 3;
  constexpr double kLeastGain = 0.05;
  std::size_t count = 0;
  while (count < std::min(kMost, remedies.size()) && remedies[count].likelyGain >= kLeastGain) {
    ++count;
  }
  return std::span(remedies).first(count);
}

}  // namespace joinsim
