#pragma once

#include <cstdint>
#include <forward_list>
#include <string_view>
#include <utility>
#include <vector>

#include "tlm_sockets/clock/cycles.h"

namespace joinsim {

class Track;

/// Receives the changes of Tracks, as a trace writer does. Changes may come ahead of time, and so
/// out of order between tracks.
class TrackListener {
 public:
  virtual void onChange(Cycles at, unsigned track, std::uint32_t value) = 0;
  /// A change to 0, which any other change in the same cycle overrides, whichever comes first.
  virtual void onRelease(Cycles at, unsigned track) = 0;
  virtual void onEvent(Cycles at, unsigned track, std::uint8_t event, std::uint32_t operand) = 0;
  /// The track's amount is one higher from cycle `from` until cycle `to`.
  virtual void onOccupy(Cycles /*from*/, Cycles /*to*/, unsigned /*track*/) {}

 protected:
  ~TrackListener() = default;
};

/// A module or a channel that has tracks.
class Traced {
 public:
  const std::vector<Track*>& tracks() const { return tracks_; }

 protected:
  Traced() = default;
  virtual ~Traced() = default;

 private:
  friend class Track;
  std::vector<Track*> tracks_;
};

/// One signal of a trace or log: a value over time, which starts at 0, or a series of events.
/// Without a listener, a change or an event costs one untaken branch.
class Track {
 public:
  enum class Kind : std::uint8_t {
    amount,
    state,     ///< a value is an index into the names, and 0 stands for nothing going on
    numbered,  ///< as a state, but with one name, after which value - 1 is written
    /// An event is an index into the names, and only the log shows it. In a name, `{}` stands for
    /// the operand as a number, and `{key}` for the operand as the value of a column.
    event,
  };

  Track(Traced& owner, std::string_view name, Kind kind = Kind::amount,
        std::vector<std::string_view> names = {})
      : name_(name), kind_(kind), names_(std::move(names)) {
    owner.tracks_.push_back(this);
  }
  Track(const Track&) = delete;
  Track& operator=(const Track&) = delete;

  template <class T>
  void set(Cycles at, T value) {
    if (!listeners_.empty()) [[unlikely]] {
      tellChange(at, static_cast<std::uint32_t>(value));
    }
  }

  /// Sets the value in cycle `from`, and 0 in cycle `to`.
  template <class T>
  void hold(Cycles from, Cycles to, T value) {
    if (listeners_.empty() || from == to) [[likely]] {
      return;
    }
    tellChange(from, static_cast<std::uint32_t>(value));
    tellRelease(to);
  }

  /// Adds one to the amount from cycle `from` until cycle `to`. Such spans may overlap, and come in
  /// any order. Do not mix this with set() on one track.
  void occupy(Cycles from, Cycles to) {
    if (!listeners_.empty()) [[unlikely]] {
      tellOccupied(from, to);
    }
  }

  /// Records an event, on a track of Kind::event.
  template <class Event, class Operand = std::uint32_t>
  void post(Cycles at, Event event, Operand operand = {}) {
    if (!listeners_.empty()) [[unlikely]] {
      tellEvent(at, static_cast<std::uint8_t>(event), static_cast<std::uint32_t>(operand));
    }
  }

  /// Adds a listener, which knows this track by `index`.
  void attach(TrackListener& listener, unsigned index) {
    listeners_.push_front({&listener, index});
  }

  bool hasListener() const { return !listeners_.empty(); }
  std::string_view name() const { return name_; }
  Kind kind() const { return kind_; }
  const std::vector<std::string_view>& names() const { return names_; }

 private:
  struct Attachment {
    TrackListener* listener;
    unsigned index;
  };

  // Never inlined, so that they take no registers from the hot paths that call them.
  [[gnu::cold, gnu::noinline]] void tellChange(Cycles at, std::uint32_t value) const;
  [[gnu::cold, gnu::noinline]] void tellRelease(Cycles at) const;
  [[gnu::cold, gnu::noinline]] void tellOccupied(Cycles from, Cycles to) const;
  [[gnu::cold, gnu::noinline]] void tellEvent(Cycles at, std::uint8_t event,
                                              std::uint32_t operand) const;

  std::forward_list<Attachment> listeners_;  ///< a list, since its empty() tests one pointer
  std::string_view name_;
  Kind kind_;
  std::vector<std::string_view> names_;
};

}  // namespace joinsim
