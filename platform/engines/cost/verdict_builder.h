#pragma once

#include <map>
#include <string>
#include <vector>

#include "modules/base/parameters.h"
#include "platform/engines/cost/verdict.h"

namespace joinsim {

/// Builds a Verdict. An engine adds its demands as to any TimeModel, and then offers changes of
/// parameters, each with the work that it would take off those demands.
///
/// Keys are given without "hardware.". A change that would leave all values as they are, or break a
/// range or a rule, is dropped. `chance` is the share of the reliefs that is likely to come true.
class VerdictBuilder : public TimeModel {
 public:
  using Reliefs = std::vector<Relief>;

  /// `own` must be bound to a copy of the run's configuration, and `reference` to a sound design of
  /// the same engine.
  VerdictBuilder(Parameters own, Parameters reference);

  std::uint64_t valueOf(const std::string& key) const { return find(own_, key).get(); }
  double operator[](const std::string& key) const { return static_cast<double>(valueOf(key)); }
  bool is(const std::string& key, const std::string& choice) const {
    return find(own_, key).value() == choice;
  }
  /// `factor` times the value, or the reference's if that is more, within the range.
  std::uint64_t widened(const std::string& key, std::uint64_t factor) const;

  /// Offers to lower a latency to the reference's. `events` give the cycles that each unit of the
  /// latency adds to each demand.
  void shorten(const std::string& key, const Reliefs& events, double chance = 1);
  /// As shorten(), but halves a latency that is already no longer than the reference's.
  void halve(const std::string& key, const Reliefs& events, double chance = 1);
  /// Offers to raise a size or a number of servers to widened(). The time for `work` shrinks in
  /// proportion.
  void widen(const std::string& key, std::uint64_t factor, const Reliefs& work, double chance = 1);
  /// Offers to raise a size to the reference's, if it is smaller.
  void restore(const std::string& key, const Reliefs& work, double chance = 1) {
    widen(key, 1, work, chance);
  }
  /// Offers any other change.
  void change(const Change& change, const Reliefs& reliefs, double chance = 1);

  Verdict verdict() const;

 private:
  static const Parameter& find(const Parameters& parameters, const std::string& key);
  void lower(const std::string& key, std::uint64_t value, Reliefs events, double chance);
  void noteBearing(const std::string& key, const Reliefs& reliefs);
  /// The values of `change` that differ from the present ones, under their full keys. Empty if the
  /// change is invalid.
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
