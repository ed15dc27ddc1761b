#pragma once

#include <map>
#include <string>
#include <vector>

#include "modules/base/parameters.h"
#include "platform/engines/cost/verdict.h"

namespace joinsim {

/// Lets an engine say what its parameters would do to the demands of its TimeModel.
///
/// Keys are given without "hardware.". A change that would leave all values as they are, or break a
/// range or a rule, is dropped. `chance` is the share of the reliefs that is likely to come true.
class VerdictBuilder : public TimeModel {
 public:
  using Reliefs = std::vector<Relief>;

  /// `own` are bound to a copy of the run's hardware, and `reference` to a sound design of its
  /// kind.
  VerdictBuilder(Parameters own, Parameters reference);

  std::uint64_t valueOf(const std::string& key) const { return find(own_, key).get(); }
  double operator[](const std::string& key) const { return static_cast<double>(valueOf(key)); }
  bool is(const std::string& key, const std::string& choice) const {
    return find(own_, key).value() == choice;
  }
  /// `factor` times the value, or the reference's if that is more, within the range.
  std::uint64_t widened(const std::string& key, std::uint64_t factor) const;

  /// A latency goes down to the reference's. `events` are the cycles that each unit of it takes.
  void shorten(const std::string& key, const Reliefs& events, double chance = 1);
  /// The same, but one that is no longer than the reference's is halved.
  void halve(const std::string& key, const Reliefs& events, double chance = 1);
  /// A number of servers or a size is widened(). The `work` then takes as much less time.
  void widen(const std::string& key, std::uint64_t factor, const Reliefs& work, double chance = 1);
  /// A size that is below the reference's goes up to that.
  void restore(const std::string& key, const Reliefs& work, double chance = 1) {
    widen(key, 1, work, chance);
  }
  void change(const Change& change, const Reliefs& reliefs, double chance = 1);

  Verdict verdict() const;

 private:
  static const Parameter& find(const Parameters& parameters, const std::string& key);
  void lower(const std::string& key, std::uint64_t value, Reliefs events, double chance);
  void noteBearing(const std::string& key, const Reliefs& reliefs);
  /// Those of its values that differ from the present ones, under full keys. None if it is invalid.
  Change checked(const Change& change) const;

  double boundByFactor(const Change& change) const;

  struct Offer {
    Change change;
    Reliefs reliefs;
    double chance = 1;
  };

  const Parameters own_;
  const Parameters reference_;
  std::vector<Offer> offers_;
  std::map<std::string, std::vector<std::string>> keys_;  ///< by resource
};

inline VerdictBuilder::Reliefs operator+(VerdictBuilder::Reliefs first,
                                         const VerdictBuilder::Reliefs& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace joinsim
