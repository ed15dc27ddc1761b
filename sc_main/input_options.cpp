#include "sc_main/input_options.h"

#include <algorithm>
#include <filesystem>
#include <iterator>
#include <sched.h>
#include <sstream>
#include <thread>

#include "platform/scenario/yaml_reader.h"

namespace joinsim::cli {
namespace {

Arguments repeated(const po::variables_map& values, const char* option) {
  return values.contains(option) ? values[option].as<Arguments>() : Arguments();
}

Settings settingsIn(const std::filesystem::path& input) {
  const Location where{input.string()};
  const std::string extension = NamedFile{input, where}.extension();
  if (extension == ".yaml" || extension == ".yml" || extension == ".json") {
    return readSettings({input, where});
  }
  if (extension != ".dl") {
    throw InputError(where, "expected a scenario (.yaml) or a Datalog program (.dl)");
  }
  Settings settings;
  settings.set(Setting::of("workload.program", input.string(), where));
  return settings;
}

/// Appends `items` to the scenario's list under `key`.
void extend(const std::string& key, const Arguments& items, const Location& where,
            Settings& settings) {
  if (items.empty()) return;
  Setting list{key, Setting::Kind::list, {}, where, {}, {}};
  if (const Setting* earlier = settings.find(key)) {
    for (const std::string& item : earlier->list()) {
      list.items.push_back(key.ends_with("dirs") ? (earlier->folder / item).string() : item);
    }
  }
  list.items.insert(list.items.end(), items.begin(), items.end());
  settings.set(list);
}

}  // namespace

po::options_description inputOptions() {
  po::options_description options("Options", 100);
  auto add = options.add_options();
  add("set", po::value<Arguments>()->value_name("KEY=VALUE"),
      "override a scenario key, as in hardware.pes=8 (repeatable)");
  add("facts", po::value<Arguments>()->value_name("RELATION=FILE"),
      "read an input relation from FILE; - is standard input (repeatable)");
  add("fact-dir,F", po::value<std::string>()->value_name("DIR"),
      "read the input relations from DIR/RELATION.facts");
  add("include-dir,I", po::value<Arguments>()->value_name("DIR"),
      "also search DIR for files that the program includes (repeatable)");
  add("macro,M", po::value<Arguments>()->value_name("NAME[=TEXT]"),
      "define preprocessor macros, separated by spaces (repeatable)");
  return options;
}

Settings settingsFrom(const po::variables_map& values) {
  if (!values.contains("operand")) throw po::error("name a scenario (.yaml) or a program (.dl)");
  Settings settings = settingsIn(values["operand"].as<std::string>());
  for (const std::string& assignment : repeated(values, "set")) {
    overrideSetting(settings, assignment);
  }
  for (const std::string& assignment : repeated(values, "facts")) {
    const Location where{"--facts " + assignment};
    const std::size_t equals = assignment.find('=');
    if (equals == std::string::npos) throw InputError(where, "expected RELATION=FILE");
    settings.set(Setting::of("workload.facts." + assignment.substr(0, equals),
                             assignment.substr(equals + 1), where));
  }
  if (values.contains("fact-dir")) {
    const auto& folder = values["fact-dir"].as<std::string>();
    settings.set(Setting::of("workload.fact_dir", folder, {"-F " + folder}));
  }
  extend("workload.include_dirs", repeated(values, "include-dir"), {"-I"}, settings);
  Arguments macros;
  for (const std::string& several : repeated(values, "macro")) {
    std::istringstream words(several);
    std::copy(std::istream_iterator<std::string>(words), {}, std::back_inserter(macros));
  }
  extend("workload.macros", macros, {"-M"}, settings);
  return settings;
}

std::optional<NamedFile> fileOption(const po::variables_map& values, const std::string& option) {
  if (!values.contains(option)) return std::nullopt;
  const NamedFile file{values[option].as<std::string>(), {"--" + option}};
  if (file.path == "-") throw InputError(file.namedAt, "'-' for standard output is not supported");
  return file;
}

std::optional<unsigned> jobsIn(const po::variables_map& values) {
  if (!values.contains("jobs")) return std::nullopt;
  const int jobs = values["jobs"].as<int>();
  if (jobs < 1) throw po::error("-j must be at least 1");
  return jobs;
}

unsigned hostCores() {
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof allowed, &allowed) == 0
             ? static_cast<unsigned>(CPU_COUNT(&allowed))
             : std::max(std::thread::hardware_concurrency(), 1U);
}

Experiment experimentFrom(const po::variables_map& values) {
  const Settings settings = settingsFrom(values);
  return {settings, {values["operand"].as<std::string>(), 1}, printNote};
}

}  // namespace joinsim::cli
