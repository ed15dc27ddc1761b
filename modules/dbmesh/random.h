#pragma once

#include <utility>
#include <vector>

#include <boost/random/mersenne_twister.hpp>
#include <boost/random/uniform_int_distribution.hpp>

namespace joinsim::dbmesh {

using Random = boost::random::mt19937;

/// As std::shuffle, but the same with every standard library.
template <class T>
void shuffle(std::vector<T>& items, Random& random) {
  for (std::size_t size = items.size(); size > 1; --size) {
    std::swap(items[size - 1],
              items[boost::random::uniform_int_distribution<std::size_t>(0, size - 1)(random)]);
  }
}

}  // namespace joinsim::dbmesh
