#include "modules/triejax/cupid.h"

#include <algorithm>
#include <utility>

namespace joinsim::triejax {

using memory::ResultCache;

Cupid::Cupid(const sc_core::sc_module_name& name, Clock& clock, unsigned threads,
             Multithreading scheme, Cycles latency, const Neighbours& neighbours)
    : Station(name, clock, threads, 1, latency),
      scheme_(scheme),
      to_(neighbours),
      store_(threads),
      end_(clock, Phase::observe, [this] { this->clock().notify(ended_); }) {}

std::vector<Start> Cupid::sharesOf(const Query& query) const {
  std::vector<ArrayRange> ranges;
  for (const Column& column : query.front().columns) ranges.push_back(column.values);
  const std::uint64_t values = ranges.front().end;
  const std::uint64_t shares = scheme_ == Multithreading::dynamically
                                   ? 1
                                   : std::clamp<std::uint64_t>(values, 1, store_.size());
  std::vector<Start> starts;
  for (std::uint64_t share = 0; share < shares; ++share) {
    ranges.front().index = static_cast<std::uint32_t>(values * share / shares);
    ranges.front().end = static_cast<std::uint32_t>(values * (share + 1) / shares);
    starts.push_back({.ranges = {ranges}});
  }
  return starts;
}

void Cupid::load(const Query& query) {
  query_ = &query;
  if (to_.cache != nullptr) to_.cache->clear();
}

void Cupid::begin(Thread& thread, Cycles at) {
  const Start& start = starts_.front();
  starts_ = starts_.subspan(1);
  for (std::size_t level = 0; level < start.ranges.size(); ++level) {
    thread.frames[level] = {start.ranges[level]};
  }
  std::ranges::copy(start.values, thread.values.begin());
  thread.level = thread.firstLevel = static_cast<unsigned>(start.values.size());
  thread.awaits = Awaits::start;
  thread.startedAt = at;
}

void Cupid::run(std::span<const Start> starts) {
  clock().catchUp();
  const Query& query = *query_;
  starts_ = starts;
  spares_.clear();
  for (ThreadId id = 0; id < store_.size(); ++id) {
    Thread& thread =
        store_[id] = {std::vector<Frame>(query.size()), std::vector<Value>(query.size())};
    for (std::size_t level = 0; level < query.size(); ++level) {
      thread.frames[level].ranges.resize(query[level].columns.size());
    }
    if (starts_.empty()) {
      spares_.push_back({id, clock().now()});
    } else {
      begin(thread, clock().now());
    }
  }
  const std::size_t begun = store_.size() - spares_.size();
  for (ThreadId id = 0; id < begun; ++id) follow(id, {this, clock().now()});
  if (begun == 0) return;
  wait(ended_);
  clock().waitUntil(to_.writeBuffer.flush(endedAt_));
}

Hop Cupid::step(ThreadId id, Cycles done) {
  Thread& thread = store_[id];
  switch (thread.awaits) {
    case Awaits::start:
      return askMatchMaker(id, done);
    case Awaits::advance:
      return advance(id, done);
    case Awaits::lookup:
      return thread.frames[thread.level].reading != nullptr ? readRecord(id, done)
                                                            : openRanges(id, done);
    case Awaits::record:
      return onMatch(id, done);
    case Awaits::matchMaker:
      break;
  }
  const std::optional<Value> match = to_.matchMaker.match(id);
  if (!match) return backtrack(id, done);
  thread.values[thread.level] = *match;
  cacheMatch(thread, done);
  return onMatch(id, done);
}

Hop Cupid::onMatch(ThreadId id, Cycles at) {
  Thread& thread = store_[id];
  if (thread.level + 1 < thread.values.size()) {
    handOver(thread, at);
    return descend(id, at);
  }
  ++results_;
  const Cycles taken = to_.writeBuffer.put(thread.values, at);
  if (taken == at) return advance(id, at);
  writeCycles_ += taken - at;
  thread.awaits = Awaits::advance;
  return {this, taken};
}

Hop Cupid::descend(ThreadId id, Cycles at) {
  Thread& thread = store_[id];
  Frame& frame = thread.frames[++thread.level];
  frame.reading = frame.building = nullptr;
  frame.recordsRead = 0;
  frame.isHandedOver = false;
  if (to_.cache == nullptr || !(*query_)[thread.level].isCached) return openRanges(id, at);
  const std::span<const Value> key = keyOf(thread);
  frame.reading = to_.cache->lookUp(key, at);
  if (frame.reading == nullptr) frame.building = to_.cache->open(key);
  thread.awaits = Awaits::lookup;
  return {this, at};
}

Hop Cupid::openRanges(ThreadId id, Cycles at) {
  Thread& thread = store_[id];
  const std::vector<Column>& columns = (*query_)[thread.level].columns;
  std::vector<ArrayRange>& ranges = thread.frames[thread.level].ranges;
  std::size_t asked = 0;
  const auto midwife = [&](std::size_t turn) -> Midwife& {
    return *to_.midwives[(id + turn) % to_.midwives.size()];
  };
  for (std::size_t column = 0; column < columns.size(); ++column) {
    ranges[column] = columns[column].values;
    if (const auto& parent = columns[column].parent) {
      const std::uint32_t node = thread.frames[parent->level].ranges[parent->column].index;
      midwife(asked++).ask(id, parent->childRanges, node, ranges[column], to_.matchMaker);
    }
  }
  if (asked == 0) return askMatchMaker(id, at);
  const auto senders = static_cast<unsigned>(std::min(asked, to_.midwives.size()));
  thread.awaits = Awaits::matchMaker;
  ++descents_;
  midwivesAsked_ += senders;
  to_.matchMaker.expect(id, ranges, senders, *this);
  for (unsigned turn = 1; turn < senders; ++turn) follow(id, {&midwife(turn), at});
  return {&midwife(0), at};
}

Hop Cupid::askMatchMaker(ThreadId id, Cycles at) {
  Thread& thread = store_[id];
  thread.awaits = Awaits::matchMaker;
  to_.matchMaker.expect(id, thread.frames[thread.level].ranges, 1, *this);
  return {&to_.matchMaker, at};
}

Hop Cupid::advance(ThreadId id, Cycles at) {
  Frame& frame = store_[id].frames[store_[id].level];
  if (frame.isHandedOver) return backtrack(id, at);
  if (frame.reading != nullptr) return readRecord(id, at);
  for (ArrayRange& range : frame.ranges) ++range.index;
  return askMatchMaker(id, at);
}

// A record of the result cache is a match, and the indexes from which the Midwives find its
// children.
Hop Cupid::readRecord(ThreadId id, Cycles at) {
  Thread& thread = store_[id];
  Frame& frame = thread.frames[thread.level];
  const std::vector<unsigned>& columns = (*query_)[thread.level].columnsWithChildren;
  const auto record = to_.cache->read(*frame.reading, frame.recordsRead++, 1 + columns.size(), at);
  if (record.empty()) return backtrack(id, at);
  thread.values[thread.level] = record.front();
  for (std::size_t place = 0; place < columns.size(); ++place) {
    frame.ranges[columns[place]].index = record[place + 1];
  }
  thread.awaits = Awaits::record;
  return {this, at};
}

void Cupid::cacheMatch(Thread& thread, Cycles at) {
  const Frame& frame = thread.frames[thread.level];
  if (frame.building == nullptr) return;
  words_.assign(1, thread.values[thread.level]);
  for (const unsigned column : (*query_)[thread.level].columnsWithChildren) {
    words_.push_back(frame.ranges[column].index);
  }
  to_.cache->append(*frame.building, words_, at);
}

Hop Cupid::backtrack(ThreadId id, Cycles at) {
  Thread& thread = store_[id];
  const Frame& frame = thread.frames[thread.level];
  if (frame.reading != nullptr) ResultCache::release(*frame.reading);
  if (frame.building != nullptr) to_.cache->leave(*frame.building, at);
  if (thread.level > thread.firstLevel) {
    --thread.level;
    thread.awaits = Awaits::advance;
    return {this, at};
  }
  timeOfEnded_ += at - std::exchange(thread.startedAt, Cycles::never());
  if (!starts_.empty()) {
    begin(thread, at);
    return {this, at};
  }
  spares_.push_back({id, at});
  endedAt_ = std::max(endedAt_, at);
  if (spares_.size() == store_.size()) end_.wakeAt(endedAt_);
  return {};
}

// The parent goes on below its current match, and an idle thread takes the later matches.
void Cupid::handOver(Thread& parent, Cycles at) {
  if (scheme_ == Multithreading::statically || spares_.empty()) return;
  ++spawns_;
  const auto [id, since] = spares_.front();
  spares_.pop_front();
  Thread& child = store_[id];
  std::copy_n(parent.frames.begin(), parent.level + 1, child.frames.begin());
  child.values = parent.values;
  child.level = child.firstLevel = parent.level;
  child.awaits = Awaits::advance;
  child.startedAt = std::max(at, since);
  Frame& frame = parent.frames[parent.level];
  frame.isHandedOver = true;
  if (frame.reading != nullptr) ResultCache::share(*frame.reading);
  if (frame.building != nullptr) ResultCache::share(*frame.building);
  enqueue(id, child.startedAt);
}

Cycles Cupid::threadTime() const {
  Cycles time = timeOfEnded_;
  for (const Thread& thread : store_) {
    time += clock().now() - std::min(thread.startedAt, clock().now());
  }
  return time;
}

std::span<const Value> Cupid::keyOf(const Thread& thread) {
  words_.assign(1, thread.level);
  for (const unsigned level : (*query_)[thread.level].key) words_.push_back(thread.values[level]);
  return words_;
}

}  // namespace joinsim::triejax
