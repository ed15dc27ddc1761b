#include "platform/engines/plasticine/domains.h"

#include <algorithm>
#include <utility>

namespace joinsim::plasticine {

// Sparse columns lack many of the values that they are drawn from. How often two of them agree
// shows that.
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
