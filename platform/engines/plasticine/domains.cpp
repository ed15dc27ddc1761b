#include "platform/engines/plasticine/domains.h"

#include <algorithm>
#include <utility>

namespace joinsim::plasticine {

// A sparse column lacks many of the values that it is drawn from, so counting its values is too
// low. How often two columns agree gives a better estimate.
void Domains::add(const Tuples& tuples, const Variables& variables) {
  for (unsigned column = 0; column < variables.size(); ++column) {
    Histogram own{{}, static_cast<double>(tuples.size())};
    for (std::size_t row = 0; row < tuples.size(); ++row) ++own.counts[tuples[row][column]];
    Histogram& first = firsts_[variables[column]];
    double pairs = 0;
    for (const auto& [value, count] : own.counts) {
      if (const auto other = first.counts.find(value); other != first.counts.end()) {
        pairs += count * other->second;
      }
    }
    double& size = sizes_[variables[column]];
    size = std::max({size, static_cast<double>(own.counts.size()),
                     first.rows * own.rows / std::max(pairs, 1.0)});
    if (first.rows == 0) first = std::move(own);
  }
}

}  // namespace joinsim::plasticine
