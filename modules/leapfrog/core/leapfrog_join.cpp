#include "modules/leapfrog/core/leapfrog_join.h"

#include <algorithm>

#include "modules/leapfrog/core/in_place_join.h"

namespace joinsim::leapfrog {
namespace {

// A step of the join calls its iterators through one of these, with or without logging events.
constexpr auto kWithEvents = [](auto& iterator) -> auto& {
  return iterator;
};
constexpr auto kWithoutEvents = [](TrieRepr& iterator) { return TrieRepr::Unlogged{iterator}; };

template <class Step>
[[gnu::cold, gnu::noinline]] void runWithEvents(Step step) {
  step(kWithEvents);
}

}  // namespace

void LeapfrogJoinConfig::declare(Parameters& parameters) {
  parameters.add("join.search_cycles", search, kAtLeastOneCycle,
                 "Cycles that a PE's join takes to compare its iterators' keys and issue seeks to "
                 "those behind (state SEARCH)");
  parameters.add("join.response_cycles", response, kAnyLatency,
                 "Cycles that a PE's join takes to report a match, or its end, to the match "
                 "handler (state STALL)");
  parameters.add("join.advance_cycles", advance, kAnyLatency,
                 "Cycles from resuming a PE's join after a match until it tells an iterator to "
                 "step on (states UNSTALL and ADVANCE)");
  parameters.addGroup("iterator", iterator);
}

template <class Iterator>
LeapfrogJoinOver<Iterator>::LeapfrogJoinOver(const sc_core::sc_module_name& name, Clock& clock,
                                             const Config& config, unsigned iterators)
    : Intersector(name), config_(config) {
  const auto listener = [this](const IteratorBase::Response& response) { onResponse(response); };
  if constexpr (std::is_same_v<Iterator, TrieRepr>) {
    iterators_ = makeNumbered<TrieRepr>("iterator", iterators, clock, config.iterator, listener);
  } else {
    for (unsigned index = 0; index < iterators; ++index) {
      iterators_.push_back(
          config.iterator.replacement(numbered("iterator", index).c_str(), clock, listener));
    }
  }
}

template <class Iterator>
void LeapfrogJoinOver<Iterator>::start_of_simulation() {
  if constexpr (std::is_same_v<Iterator, TrieRepr>) {
    isLogged_ = std::ranges::any_of(iterators_, &TrieRepr::isLogged) || isLogged();
  }
}

// Tests for logging once per step. A test at each event of each iterator would slow fast timing by
// 4%.
template <class Iterator>
template <class Step>
void LeapfrogJoinOver<Iterator>::run(Step step) {
  if constexpr (!std::is_same_v<Iterator, TrieRepr>) {
    step(kWithEvents);
  } else if (isLogged_) [[unlikely]] {
    runWithEvents(step);
  } else {
    step(kWithoutEvents);
  }
}

template <class Iterator>
void LeapfrogJoinOver<Iterator>::lfj(std::span<const NodeAddress> slices, KeyRange range,
                                     Cycles at) {
  activate(slices.size());
  pointer_ = 0;
  range_ = range;
  run([this, slices, at](auto reach) {
    Round round;
    for (std::size_t index = 0; index < slices.size(); ++index) {
      round.await(reach(*active_[index]).open(slices[index], at));
    }
    search(round, reach);
  });
}

template <class Iterator>
void LeapfrogJoinOver<Iterator>::unstall(Cycles at) {
  if (!advanceInPlace(at, nullptr)) advance(at);
}

template <class Iterator>
void LeapfrogJoinOver<Iterator>::unstallTaking(MatchBatch& batch, Cycles at) {
  if (!advanceInPlace(at, &batch)) advance(at);
}

template <class Iterator>
bool LeapfrogJoinOver<Iterator>::advanceInPlace(Cycles at, MatchBatch* batch) {
  if constexpr (std::is_same_v<Iterator, TrieRepr>) {
    if (active_.size() != 2 || isLogged_ || !InPlaceIterator::canStandIn(*active_[0], at) ||
        !InPlaceIterator::canStandIn(*active_[1], at)) {
      return false;
    }
    const InPlaceJoin::Outcome outcome =
        InPlaceJoin(*active_[pointer_], *active_[pointer_ ^ 1], config_, range_.highest)
            .run(at, batch);
    pointer_ ^= outcome.advances & 1;
    searches_ += outcome.searches + (outcome.isMatch ? 1 : 0);
    matches_ += outcome.advances - (outcome.isMatch ? 0 : 1);
    addMemoryWait({outcome.waited, 0_cy});
    if (outcome.isMatch) {
      respondWithMatch(active_[0]->data().value, outcome.at + config_.search + config_.response);
    } else {
      suspended_ = {.outstanding = 1};
      onResponse({outcome.atEnd, outcome.at, {}});
    }
    return true;
  }
  return false;
}

template <class Iterator>
void LeapfrogJoinOver<Iterator>::advance(Cycles at) {
  run([this, at](auto reach) {
    Iterator& iterator = *active_[pointer_];
    pointer_ = pointer_ + 1 == active_.size() ? 0 : pointer_ + 1;
    Round round;
    round.await(reach(iterator).next(at + config_.advance));
    search(round, reach);
  });
}

template <class Iterator>
void LeapfrogJoinOver<Iterator>::restore(const JoinSnapshot& snapshot, Cycles at) {
  activate(snapshot.iterators.size());
  pointer_ = snapshot.pointer;
  range_ = {.highest = snapshot.highest};
  for (std::size_t index = 0; index < active_.size(); ++index) {
    active_[index]->restorePosition(snapshot.iterators[index]);
  }
  unstall(at);
}

template <class Iterator>
void LeapfrogJoinOver<Iterator>::save(JoinSnapshot& snapshot) const {
  snapshot.pointer = pointer_;
  snapshot.highest = range_.highest;
  snapshot.iterators.clear();
  for (const auto& iterator : active_) snapshot.iterators.push_back(iterator->getSnapshot());
}

template <class Iterator>
void LeapfrogJoinOver<Iterator>::activate(std::size_t iterators) {
  requireIterators(iterators, iterators_.size());
  active_ = std::span(iterators_).first(iterators);
}

template <class Iterator>
void LeapfrogJoinOver<Iterator>::onResponse(const IteratorBase::Response& response) {
  suspended_.collect(response);
  if (--suspended_.outstanding == 0) run([this](auto reach) { search(suspended_, reach); });
}

// The commonest sizes are spelt out so that the compiler unrolls the loops over them.
template <class Iterator>
template <class Reach>
void LeapfrogJoinOver<Iterator>::search(const Round& round, Reach reach) {
  if (active_.size() == 1) return search(round, reach, active_.template first<1>());
  if (active_.size() == 2) return search(round, reach, active_.template first<2>());
  search(round, reach, active_);
}

// SEARCH, again and again until there is a response or an iterator has to wait for memory.
template <class Iterator>
template <class Reach, class Iterators>
void LeapfrogJoinOver<Iterator>::search(Round round, Reach reach, Iterators active) {
  while (round.outstanding == 0) {
    ++searches_;
    addMemoryWait(round.slowest.wait);
    const Cycles done = round.slowest.at + config_.search;
    if (round.slowest.atEnd) return respondWithEnd(done + config_.response);

    Key lowest = active.front()->data().value;
    Key highest = std::max(lowest, range_.lowest);
    for (const auto& iterator : active.template subspan<1>()) {
      lowest = std::min(lowest, iterator->data().value);
      highest = std::max(highest, iterator->data().value);
    }
    if (highest > range_.highest) return respondWithEnd(done + config_.response);
    if (lowest == highest) {
      ++matches_;
      return respondWithMatch(highest, done + config_.response);
    }
    round = {};
    if (config_.iterator.interpolates) lendInterpolator(highest);
    for (const auto& iterator : active) {
      if (iterator->data().value < highest) round.await(reach(*iterator).seek(highest, done));
    }
  }
  suspended_ = round;
}

// Gives the interpolator to the last iterator that must seek. A rule's later atoms are those that
// start at a root, which is the longest slice of a trie.
template <class Iterator>
void LeapfrogJoinOver<Iterator>::lendInterpolator(Key target) {
  if constexpr (std::is_same_v<Iterator, TrieRepr>) {
    bool isTaken = false;
    for (auto iterator = active_.rbegin(); iterator != active_.rend(); ++iterator) {
      const bool lags = (*iterator)->data().value < target;
      (*iterator)->setMayGuess(lags && !isTaken);
      isTaken = isTaken || lags;
    }
  }
}

template class LeapfrogJoinOver<TrieRepr>;

std::unique_ptr<Intersector> makeLeapfrogJoin(const char* name, Clock& clock,
                                              const LeapfrogJoinConfig& config,
                                              unsigned iterators) {
  if (config.iterator.replacement) {
    return std::make_unique<LeapfrogJoinOver<IteratorBase>>(name, clock, config, iterators);
  }
  return std::make_unique<LeapfrogJoin>(name, clock, config, iterators);
}

}  // namespace joinsim::leapfrog
