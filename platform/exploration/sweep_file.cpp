#include "platform/exploration/sweep_file.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "platform/scenario/yaml_reader.h"
#include "platform/support/wording.h"

namespace joinsim {
namespace {

SweepFile::Axis axisOf(const Setting& written) {
  SweepFile::Axis axis{written.key.substr(written.key.find('.') + 1), written.where, {}, {}};
  if (written.items.empty()) {
    throw InputError(axis.where, "the axis " + axis.key + " has no values");
  }
  const bool isWhole = axis.key == "scenario";
  const std::string labelKey = isWhole ? "label" : axis.key + ".label";
  std::set<std::string> labels;
  for (const std::string& item : written.items) {
    if (isWhole && !item.starts_with('{')) {
      throw InputError(axis.where, "each value of the axis scenario is a map of scenario keys");
    }
    Setting setting = Setting::of(isWhole ? "" : axis.key, item, axis.where);
    setting.folder = written.folder;
    Settings& value = axis.values.emplace_back();
    assignSetting(value, setting);
    const Setting* label = value.find(labelKey);
    axis.labels.push_back(label != nullptr ? label->text() : item);
    value.erase(labelKey);
    if (!labels.insert(axis.labels.back()).second) {
      throw InputError(axis.where,
                       "the axis " + axis.key + " has " + inQuotes(axis.labels.back()) + " twice");
    }
  }
  return axis;
}

void requireDisjoint(const std::vector<SweepFile::Axis>& axes) {
  std::map<std::string, const SweepFile::Axis*> owners;
  for (const SweepFile::Axis& axis : axes) {
    for (const Settings& value : axis.values) {
      for (const Setting& setting : value) {
        if (owners.emplace(setting.key, &axis).first->second != &axis) {
          throw InputError(axis.where, "two axes set " + setting.key + "; keep it in one of them");
        }
      }
    }
  }
}

}  // namespace

SweepFile::SweepFile(const NamedFile& file, const Settings& settings,
                     std::vector<std::string> otherKeys)
    : title_(file.path.stem()) {
  for (const std::string_view kind : {".sweep", ".search"}) {
    if (title_.ends_with(kind)) title_.resize(title_.size() - kind.size());
  }
  otherKeys.insert(otherKeys.end(), {"version", "base", "axes.*", "seeds"});
  settings.requireKnown(otherKeys);
  if (const Setting* version = settings.find("version")) version->number({1, 1});
  if (const Setting* base = settings.find("base")) base_ = readSettings(base->file());
  if (const Setting* seeds = settings.find("seeds")) {
    seeds_ = static_cast<unsigned>(seeds->number(kSeedCounts));
  }
  for (const Setting* written : settings.within("axes")) axes_.push_back(axisOf(*written));
  requireDisjoint(axes_);
  if (axes_.empty()) {
    throw InputError({file.path.string(), 1},
                     "a sweep needs axes, as in 'axes: {hardware.pes: [1, 2]}'");
  }
  // Unlike hardware keys, two workloads cannot be merged, so the axis replaces the base's.
  if (std::ranges::count(axes_, "workload", &Axis::key) > 0) base_.erase("workload");
}

std::vector<SweepFile::Places> SweepFile::combinations(
    const std::function<bool(const Axis&)>& varies) const {
  std::vector<Places> points(1);
  for (const Axis& axis : axes_) {
    const std::size_t values = varies(axis) ? axis.values.size() : 1;
    if (points.size() * values * seeds_ > kMostPoints) {
      throw InputError(
          axis.where, "the sweep has more points than the limit of " + std::to_string(kMostPoints));
    }
    std::vector<Places> longer;
    for (const Places& point : points) {
      for (std::size_t place = 0; place < values; ++place) {
        longer.emplace_back(point).push_back(place);
      }
    }
    points = std::move(longer);
  }
  return points;
}

std::vector<std::string> SweepFile::labelsOf(const Places& point) const {
  std::vector<std::string> labels;
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    labels.push_back(axes_[axis].labels[point[axis]]);
  }
  return labels;
}

Settings SweepFile::settingsOf(const Places& point) const {
  Settings settings = base_;
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    for (const Setting& setting : axes_[axis].values[point[axis]]) settings.set(setting);
  }
  return settings;
}

}  // namespace joinsim
