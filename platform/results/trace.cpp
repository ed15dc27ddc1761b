#include "platform/results/trace.h"

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

#include "platform/scenario/settings.h"

namespace joinsim {

std::string Trace::Signal::labelOf(std::uint32_t value) const {
  if (value == 0) return {};
  return kind == Track::Kind::numbered ? names.front() + std::to_string(value - 1)
                                       : names.at(value);
}

void Trace::attach(const Monitor& monitor, const Filter& filter) {
  monitor_ = &monitor;
  forEachBelow<Traced>(monitor.hardware(), [&](const Traced& traced, std::string_view path) {
    for (Track* track : traced.tracks()) {
      if (!filter(path, *track)) continue;
      const auto index = static_cast<unsigned>(signals_.size());
      track->attach(*this, index);
      signals_.push_back({partsOf(path),
                          std::string(track->name()),
                          track->kind(),
                          {track->names().begin(), track->names().end()}});
      beforeWindow_.push_back({0_cy, index, 0, false});
    }
  });
}

void Trace::onChange(Cycles at, unsigned track, std::uint32_t value) {
  record({at, track, value});
}

void Trace::onRelease(Cycles at, unsigned track) {
  record({at, track, 0, false});
}

void Trace::onEvent(Cycles at, unsigned track, std::uint8_t event, std::uint32_t operand) {
  record({.at = at, .signal = track, .value = operand, .event = event});
}

void Trace::onOccupy(Cycles from, Cycles to, unsigned track) {
  from = std::max(sinceStart(from), from_);
  to = sinceStart(to);
  if (from >= std::min(to, to_)) return;
  append({.at = from, .signal = track, .step = 1, .order = ++told_});
  if (to < to_) append({.at = to, .signal = track, .step = -1, .order = ++told_});
}

Cycles Trace::sinceStart(Cycles at) const {
  return at - std::min(at, monitor_->startedAt().value_or(at));
}

void Trace::record(Change change) {
  change.at = sinceStart(change.at);
  if (change.at >= to_ && change.at > from_) return;
  if (change.at >= from_) change.order = ++told_;
  if (change.at < from_ || (change.at == from_ && !isEvent(change))) {
    Change& latest = beforeWindow_[change.signal];
    if (std::pair(change.at, change.isFirm) >= std::pair(latest.at, latest.isFirm)) latest = change;
  } else {
    append(change);
  }
}

void Trace::append(const Change& change) {
  if (changes_.size() == kMostChanges) {
    to_ = change.at;
    isCutShort_ = true;
  } else {
    changes_.push_back(change);
  }
}

void Trace::finish(Cycles end) {
  to_ = std::clamp(end, from_, to_);
  for (Change change : beforeWindow_) {
    change.at = from_;
    if (!isEvent(change)) changes_.push_back(change);
  }
  std::ranges::stable_sort(changes_, {}, [](const Change& change) {
    return std::tuple(change.at, change.signal, change.isFirm);
  });
  std::vector<std::int64_t> sums(signals_.size());
  for (Change& change : changes_) {
    if (change.step == 0) continue;
    change.value = static_cast<std::uint32_t>(sums[change.signal] += change.step);
  }
  std::vector<std::optional<std::uint32_t>> values(signals_.size());
  std::size_t kept = 0;
  for (std::size_t index = 0; index < changes_.size() && changes_[index].at <= to_; ++index) {
    const Change change = changes_[index];
    const bool isOverwritten = index + 1 < changes_.size() && changes_[index + 1].at == change.at &&
                               changes_[index + 1].signal == change.signal;
    if (isEvent(change) ||
        (!isOverwritten && std::exchange(values[change.signal], change.value) != change.value)) {
      changes_[kept++] = change;
    }
  }
  changes_.resize(kept);
}

}  // namespace joinsim
