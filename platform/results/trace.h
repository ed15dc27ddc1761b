#pragma once

#include <cstdint>
#include <functional>
#include <ostream>
#include <string>
#include <vector>

#include "platform/engines/common/monitor.h"

namespace joinsim {

/// Records the changes and events of selected tracks within a window of cycles. A track is one
/// traceable quantity of a block, such as a queue's depth. The VCD file, the Perfetto file and the
/// log are all written from a Trace.
class Trace final : TrackListener {
 public:
  struct Signal {
    std::vector<std::string> scope;
    std::string name;
    Track::Kind kind = Track::Kind::amount;
    std::vector<std::string> names;

    /// The name of a state's value. Empty for 0.
    std::string labelOf(std::uint32_t value) const;
  };

  struct Change {
    Cycles at;
    unsigned signal = 0;
    std::uint32_t value = 0;
    bool isFirm = true;      ///< false for a release, which any other change in its cycle overrides
    std::uint8_t event = 0;  ///< which event, on a track of events; `value` is its operand
    std::int8_t step = 0;    ///< if not 0, finish() makes `value` the sum of the steps so far
    std::uint32_t order = 0;  ///< the order of recording; 0 for a change before the window
  };

  /// Whether to record a track, given the path of its block.
  using Filter = std::function<bool(std::string_view block, const Track&)>;

  static constexpr std::size_t kMostChanges = 20'000'000;

  Trace(Cycles from, Cycles to) : from_(from), to_(to) {}

  /// `monitor` must last as long as the simulation.
  void attach(const Monitor& monitor, const Filter& filter);
  /// Ends the window at `end` at the latest. Sorts the changes by time, and keeps at most one per
  /// signal and cycle. All events are kept.
  void finish(Cycles end);

  const std::vector<Signal>& signals() const { return signals_; }
  /// Each signal, except a track of events, has a change at the window's start.
  const std::vector<Change>& changes() const { return changes_; }
  Cycles start() const { return from_; }
  Cycles end() const { return to_; }
  /// Whether the window was cut short, at kMostChanges.
  bool isCutShort() const { return isCutShort_; }

 private:
  void onChange(Cycles at, unsigned track, std::uint32_t value) override;
  void onRelease(Cycles at, unsigned track) override;
  void onEvent(Cycles at, unsigned track, std::uint8_t event, std::uint32_t operand) override;
  void onOccupy(Cycles from, Cycles to, unsigned track) override;
  bool isEvent(const Change& change) const {
    return signals_[change.signal].kind == Track::Kind::event;
  }
  Cycles sinceStart(Cycles at) const;
  void record(Change change);
  void append(const Change& change);

  const Cycles from_;
  Cycles to_;
  const Monitor* monitor_ = nullptr;
  std::vector<Signal> signals_;
  std::vector<Change> beforeWindow_;  ///< each signal's last change before the window
  std::vector<Change> changes_;
  std::uint32_t told_ = 0;
  bool isCutShort_ = false;
};

// The trace given to these writers must have no tracks of events.

/// Writes a VCD file, for GTKWave.
void writeVcd(std::ostream& out, const Trace& trace, unsigned megahertz);
/// By how much a trace-event file stretches time, so that a cycle lasts at least a nanosecond.
unsigned traceEventStretch(unsigned megahertz);
/// Writes trace-event JSON, for Perfetto.
void writeTraceEvents(std::ostream& out, const Trace& trace, unsigned megahertz);

}  // namespace joinsim
