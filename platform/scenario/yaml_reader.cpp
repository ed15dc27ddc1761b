#include "platform/scenario/yaml_reader.h"

#include <algorithm>
#include <set>
#include <string>
#include <utility>

#include <yaml-cpp/depthguard.h>
#include <yaml-cpp/yaml.h>

#include "platform/scenario/yaml_documents.h"
#include "platform/support/wording.h"

namespace joinsim {
namespace {

constexpr std::size_t kMostScenarioBytes = 256 << 10;
constexpr unsigned kDeepest = 32;
constexpr std::size_t kLongestKey = 200;

std::string inFlowStyle(const YAML::Node& node) {
  YAML::Node copy = YAML::Clone(node);
  copy.SetStyle(YAML::EmitterStyle::Flow);
  return YAML::Dump(copy);
}

/// Turns a YAML document into settings. Nothing else sees yaml-cpp's nodes, whose conversions
/// hide mistakes.
class Flattener {
 public:
  Flattener(SourceText source, std::filesystem::path folder, Settings& settings)
      : source_(std::move(source)), folder_(std::move(folder)), settings_(settings) {}

  /// Reads the text as the value of `key`, or as a whole scenario if that is empty.
  void read(const std::string& key) {
    try {
      const std::vector<YAML::Node> documents = yamlDocumentsOf(source_.text);
      for (std::size_t later = 1; later < documents.size(); ++later) {
        if (documents[later].IsNull()) continue;
        throw InputError(at(documents[later].Mark()), "a scenario is one YAML document");
      }
      if (documents.empty() || (key.empty() && !documents.front().IsMap())) {
        throw InputError(source_.start, "a scenario is a map of keys, starting with 'workload:'");
      }
      add(documents.front(), {key, Setting::Kind::empty, {}, source_.start, {}, folder_}, false, 0);
    } catch (const YAML::DeepRecursion& error) {
      throw InputError(at(error.mark), "the scenario is nested too deeply: the limit is " +
                                           std::to_string(kDeepest));
    } catch (const YAML::Exception& error) {
      throw InputError(at(error.mark), "syntax error: " + error.msg +
                                           (source_.text.find("\n\t") != std::string::npos
                                                ? "; indent with spaces, not tabs"
                                                : ""));
    }
  }

 private:
  Location at(const YAML::Mark& mark) const {
    if (source_.start.line == 0 || mark.is_null()) return source_.start;
    const auto lines = static_cast<std::size_t>(std::ranges::count(source_.text, '\n'));
    return {source_.start.source, std::min(static_cast<std::size_t>(mark.line) + 1, lines)};
  }

  /// A value that is `merged` in with << does not replace one that the map sets itself.
  void add(const YAML::Node& node, Setting setting, bool merged, unsigned depth) {
    constexpr unsigned kMostValues = 10'000;
    if (depth > kDeepest || ++values_ > kMostValues) {
      throw InputError(
          setting.where,
          depth > kDeepest
              ? "the scenario is nested too deeply: the limit is " + std::to_string(kDeepest)
              : "the scenario has more keys than the limit of " + std::to_string(kMostValues));
    }
    // In a testbench, an empty map is a step too, as in `abort: {}`.
    const bool isOfTestbench = isAtOrBelow(setting.key, kTestbenchKey);
    if (node.IsMap() && (node.size() > 0 || (depth == 0 && !isOfTestbench))) {
      return addMap(node, setting, merged, depth);
    }
    const auto isNested = [](const YAML::Node& item) { return item.IsMap() || item.IsSequence(); };
    if (node.IsSequence() && isOfTestbench && std::any_of(node.begin(), node.end(), isNested)) {
      return addItems(node, setting, merged, depth);
    }
    if (node.IsScalar()) {
      setting.kind = Setting::Kind::scalar;
      setting.items = {node.Scalar()};
      setting.where = textStart(node);
      countText(setting);
    } else if (node.IsSequence()) {
      setting.kind = Setting::Kind::list;
      for (const YAML::Node& item : node) {
        if (!item.IsScalar() && !setting.key.starts_with("axes.")) {
          throw InputError(setting.where, "a list holds plain values only");
        }
        setting.items.push_back(item.IsScalar() ? item.Scalar() : inFlowStyle(item));
        countText(setting);
      }
    }
    give(std::move(setting), merged);
  }

  /// Returns whether the key was still free.
  bool give(Setting setting, bool merged) {
    if (given_.insert(setting.key).second) {
      settings_.set(std::move(setting));
      return true;
    }
    if (merged) return false;
    throw InputError(setting.where, inQuotes(setting.key) + " is given twice");
  }

  void addItems(const YAML::Node& list, const Setting& parent, bool merged, unsigned depth) {
    Setting head = parent;
    head.kind = Setting::Kind::list;
    if (!give(head, merged)) return;
    for (std::size_t index = 0; index < list.size(); ++index) {
      Setting item = parent;
      item.where = at(list[index].Mark());
      item.key += "." + std::to_string(index);
      item.keyLines.resize(partsOf(item.key).size(), item.where.line);
      add(list[index], item, merged, depth + 1);
    }
  }

  void countText(const Setting& setting) {
    constexpr std::size_t kMostExpandedBytes = 16 * kMostScenarioBytes;
    constexpr std::size_t kLeastPerItem = 16;
    textBytes_ += std::max(setting.items.back().size(), kLeastPerItem);
    if (textBytes_ <= kMostExpandedBytes) return;
    throw InputError(setting.where, "the scenario's aliases expand past the limit of " +
                                        std::to_string(kMostExpandedBytes >> 20) + " MiB");
  }

  void addMap(const YAML::Node& map, const Setting& parent, bool merged, unsigned depth) {
    std::set<std::string> names;
    std::vector<YAML::Node> merges;
    for (const auto& entry : map) {
      Setting child = parent;
      child.where = at(entry.first.Mark());
      if (!entry.first.IsScalar()) throw InputError(child.where, "a key must be a name");
      const std::string& name = entry.first.Scalar();
      if (name.size() > kLongestKey) {
        throw InputError(child.where, "the key " + inQuotes(name) + " is too long");
      }
      child.key = canonicalKey(child.key + (parent.key.empty() ? "" : ".") + name);
      if (!names.insert(child.key).second) {
        throw InputError(child.where, inQuotes(child.key) + " is given twice");
      }
      child.keyLines.resize(partsOf(child.key).size(), child.where.line);
      if (name != "<<") {
        add(entry.second, child, merged, depth + 1);
      } else if (entry.second.IsSequence()) {
        for (const YAML::Node& item : entry.second) merges.push_back(item);
      } else {
        merges.push_back(entry.second);
      }
    }
    for (const YAML::Node& merge : merges) {
      if (!merge.IsMap()) throw InputError(at(merge.Mark()), "'<<' takes a map, or a list of maps");
      add(merge, parent, true, depth + 1);
    }
  }

  // The text of a block scalar starts on the line after its mark.
  Location textStart(const YAML::Node& scalar) const {
    Location where = at(scalar.Mark());
    const auto offset = static_cast<std::size_t>(scalar.Mark().pos);
    const char first = offset < source_.text.size() ? source_.text[offset] : ' ';
    if (where.line > 0 && (first == '|' || first == '>')) ++where.line;
    return where;
  }

  const SourceText source_;
  const std::filesystem::path folder_;
  Settings& settings_;
  std::set<std::string> given_;
  unsigned values_ = 0;
  std::size_t textBytes_ = 0;
};

}  // namespace

Settings readSettings(const NamedFile& file) {
  Settings settings;
  Flattener(readText(file, kMostScenarioBytes), file.path.parent_path(), settings).read("");
  return settings;
}

void overrideSetting(Settings& settings, std::string_view assignment) {
  const Location where{"--set " + std::string(assignment)};
  const std::size_t equals = assignment.find('=');
  if (equals == std::string_view::npos || equals == 0) {
    throw InputError(where, "expected KEY=VALUE");
  }
  assignSetting(settings, Setting::of(std::string(assignment.substr(0, equals)),
                                      std::string(assignment.substr(equals + 1)), where));
}

void assignSetting(Settings& settings, Setting setting) {
  const std::string& value = setting.items.front();
  if (value.starts_with('[') || value.starts_with('{')) {
    Flattener({value, {setting.where.text()}}, setting.folder, settings).read(setting.key);
  } else {
    settings.set(std::move(setting));
  }
}

}  // namespace joinsim
