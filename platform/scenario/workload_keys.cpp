#include "platform/scenario/workload_keys.h"

#include <algorithm>
#include <iterator>
#include <limits>

#include <boost/algorithm/string/join.hpp>

namespace joinsim {
namespace {

constexpr std::string_view kBenchmarkKey = "workload.benchmark";
constexpr std::string_view kFactsKey = "workload.facts";
constexpr std::string_view kGraphsKey = "workload.generate";
constexpr std::string_view kOrderKey = "workload.variable_order";

std::string keyUnder(std::string_view group, const std::string& name) {
  return std::string(group) + (name.empty() ? "" : "." + name);
}

std::string nameUnder(std::string_view group, const Setting& setting) {
  return setting.key.substr(std::min(group.size() + 1, setting.key.size()));
}

std::string absoluteText(const std::filesystem::path& path) {
  const std::filesystem::path absolute = std::filesystem::current_path() / path;
  std::error_code error;  // as for a pipe, which has no name to resolve
  const std::filesystem::path plain = std::filesystem::weakly_canonical(absolute, error);
  return (error ? absolute : plain).string();
}

void readSource(const Settings& settings, const Location& origin, WorkloadSpec& workload) {
  const Setting* program = settings.find("workload.program");
  const Setting* rules = settings.find("workload.rules");
  const auto benchmarkSettings = settings.within(kBenchmarkKey);
  std::vector<const Setting*> given{program, rules};
  if (!benchmarkSettings.empty()) given.push_back(benchmarkSettings.front());
  std::erase(given, nullptr);
  if (given.size() != 1) {
    throw InputError(given.empty() ? origin : given.back()->where,
                     "workload needs exactly one of program, rules and benchmark");
  }
  if (program != nullptr) {
    workload.source = program->file();
  } else if (rules != nullptr) {
    workload.source = SourceText{rules->text(), rules->where};
  } else {
    auto& benchmark = workload.source.emplace<ThesisBenchmark>();
    benchmark.where = given.front()->where;
    settings.applyTo(parametersOf(benchmark));
  }
}

/// The relation that a key under workload.generate is about.
std::string generatedRelation(const Setting& setting) {
  return partsOf(nameUnder(kGraphsKey, setting)).front();
}

// A relation's name may hold dots, so only the key's last part shows whether it names an option.
void readFactsKey(const Setting& setting, WorkloadSpec& workload) {
  const std::string name = nameUnder(kFactsKey, setting);
  const std::string last = partsOf(name).back();
  const bool isOption =
      last != name && std::ranges::count(factOptions(), last, &FactOption::name) > 0;
  FactSource& source = workload.facts[isOption ? name.substr(0, name.rfind('.')) : name];
  source.where = setting.where;
  if (!isOption) {
    source.file = setting.file();
    return;
  }
  const bool isList = last == "columns" && setting.kind == Setting::Kind::list;
  source.options.push_back(
      {last, isList ? boost::join(setting.items, ",") : setting.text(), setting.where});
}

PreprocessorOptions readPreprocessor(const Settings& settings) {
  PreprocessorOptions options;
  if (const Setting* program = settings.find("workload.program")) {
    options.folder = program->file().path.parent_path();
  } else if (const Setting* rules = settings.find("workload.rules")) {
    options.folder = rules->folder;
  }
  if (const Setting* folders = settings.find("workload.include_dirs")) {
    for (const std::string& folder : folders->list()) {
      options.includeFolders.push_back(folders->folder / folder);
    }
  }
  if (const Setting* macros = settings.find("workload.macros")) {
    for (const std::string& macro : macros->list()) {
      options.macros.push_back({macro, macros->where});
    }
  }
  return options;
}

// Rules given as text lose their folder in a resolved scenario, so it becomes an include folder.
void addPreprocessor(const WorkloadSpec& workload, ResolvedValues& values) {
  const auto& [folder, includeFolders, macros] = workload.preprocessor;
  const auto* text = std::get_if<SourceText>(&workload.source);
  std::vector<std::string> folders;
  if (text != nullptr && text->text.find("include") != std::string::npos) {
    folders.push_back(absoluteText(folder));
  }
  for (const std::filesystem::path& other : includeFolders) folders.push_back(absoluteText(other));
  if (!folders.empty()) values.emplace_back("workload.include_dirs", folders);
  std::vector<std::string> definitions;
  for (const PreprocessorOptions::Macro& macro : macros) definitions.push_back(macro.definition);
  if (!definitions.empty()) values.emplace_back("workload.macros", definitions);
}

}  // namespace

WorkloadSpec readWorkload(const Settings& settings, const Location& origin) {
  WorkloadSpec workload;
  readSource(settings, origin, workload);
  workload.preprocessor = readPreprocessor(settings);
  if (const Setting* folder = settings.find("workload.fact_dir")) {
    workload.factFolder = folder->file().path;
  } else if (const Setting* program = settings.find("workload.program")) {
    workload.factFolder = program->folder;
  } else if (const Setting* rules = settings.find("workload.rules")) {
    workload.factFolder = rules->folder;
  }
  for (const Setting* setting : settings.within(kFactsKey)) readFactsKey(*setting, workload);
  for (const Setting* setting : settings.within(kGraphsKey)) {
    const std::string relation = generatedRelation(*setting);
    GeneratedGraph& graph = workload.graphs[relation];
    graph.where = setting->where;
    settings.applyTo(parametersOf(graph, relation));
  }
  std::vector<const Setting*> orders = settings.within(kOrderKey);
  if (const Setting* common = settings.find(kOrderKey)) {
    if (!orders.empty()) {
      throw InputError(common->where, "variable_order is either one list, or a list per relation");
    }
    orders.push_back(common);
  }
  for (const Setting* order : orders) {
    workload.variableOrders.push_back({nameUnder(kOrderKey, *order), order->names(), order->where});
  }
  return workload;
}

Parameters parametersOf(ThesisBenchmark& benchmark) {
  const auto key = [](const std::string& name) { return keyUnder(kBenchmarkKey, name); };
  Parameters parameters;
  parameters.addChoice(key("query"), benchmark.query, ThesisBenchmark::queryNames(),
                       "Which of the thesis's benchmark queries to run on generated relations: a "
                       "triangle, a path through 4 nodes (chain4), a cycle of 4 or 5 nodes "
                       "(cycle4, cycle5), or a node with 4 neighbours (star5)");
  parameters.add(key("results"), benchmark.results, "tuples", {1, 1'000'000'000'000},
                 "Roughly how many result tuples the generated benchmark has. The sizes of its "
                 "relations follow from this");
  parameters.add(key("seed"), benchmark.seed, "", {0, std::numeric_limits<unsigned>::max()},
                 "The random seed for the edges of the generated benchmark");
  parameters.add(key("degree"), benchmark.degree, "edges", {0, 100'000'000},
                 "Mean number of edges that leave a node in the generated benchmark (d in "
                 "docs/inputs.md). With 0, it is chosen to suit workload.benchmark.results");
  parameters.add(key("roots"), benchmark.roots, "values", {0, 100'000'000},
                 "Distinct values in the first column of each generated benchmark relation (n in "
                 "docs/inputs.md). With 0, it is chosen to suit workload.benchmark.results and "
                 "degree");
  parameters.addSwitch(
      key("size_only"), benchmark.sizeOnly,
      "With on, the benchmark asks only for the number of its results (.printsize instead of "
      ".output), so the hardware may count them without storing them");
  return parameters;
}

Parameters parametersOf(GeneratedGraph& graph, const std::string& relation) {
  const std::string group = keyUnder(kGraphsKey, relation);
  constexpr std::uint64_t kMost = GeneratedGraph::kMostEdges;
  Parameters parameters;
  parameters.addChoice(keyUnder(group, "shape"), graph.shape, {"random", "tree", "grid", "rmat"},
                       "The graph to generate for the input relation named in the key: random has "
                       "uniformly drawn edges, tree links each node from a random earlier one, "
                       "grid is a square lattice, and rmat is skewed, so that a few nodes have "
                       "most edges");
  parameters.add(keyUnder(group, "nodes"), graph.nodes, "nodes", {1, kMost},
                 "Number of nodes in the graph generated for the input relation named in the key");
  parameters.add(keyUnder(group, "edges"), graph.edges, "edges", {0, kMost},
                 "Number of edges to draw for a generated graph of shape random or rmat. With 0, "
                 "random gets 1 edge per node and rmat gets 16");
  parameters.add(keyUnder(group, "seed"), graph.seed, "", {0, std::numeric_limits<unsigned>::max()},
                 "The random seed for the edges of the generated graph");
  return parameters;
}

std::vector<std::pair<std::string, std::string>> textKeys() {
  std::vector<std::pair<std::string, std::string>> keys{
      {"workload.program",
       "The file of the Datalog program to run. Give exactly one of workload.program, "
       "workload.rules and workload.benchmark"},
      {"workload.rules",
       "The text of the Datalog program to run, in place of a file in workload.program"},
      {keyUnder(kFactsKey, "*"),
       "The file that holds the facts (rows) of the input relation named in the key, as in "
       "workload.facts.edge: graph.txt"},
      {"workload.fact_dir",
       "The folder with a file RELATION.facts for each input relation that the scenario neither "
       "names a file for nor generates"},
      {"workload.include_dirs",
       "Folders to search for the files that the Datalog program includes, after the program's own "
       "folder"},
      {"workload.macros",
       "Preprocessor macros to define before the Datalog program is read, each as NAME or "
       "NAME=TEXT"},
      {std::string(kOrderKey),
       "The variables to join first in every rule, in this order, as in [b, a]. The planner "
       "orders the remaining variables"},
      {keyUnder(kOrderKey, "*"),
       "The variables to join first in the rules that derive the relation named in the key, in "
       "this order. The planner orders the remaining variables"},
      {keyUnder(kFactsKey, "*.file"),
       "The fact file of the input relation named in the key. Use this form together with "
       "options such as separator or columns"},
  };
  for (const auto& [name, meaning] : factOptions()) {
    keys.emplace_back(keyUnder(kFactsKey, "*." + name), meaning);
  }
  return keys;
}

ResolvedValues valuesOf(const WorkloadSpec& workload) {
  ResolvedValues values;
  if (const auto* generated = std::get_if<ThesisBenchmark>(&workload.source)) {
    ThesisBenchmark benchmark = *generated;
    values = valuesOf(parametersOf(benchmark));
  } else {
    if (const auto* file = std::get_if<NamedFile>(&workload.source)) {
      values.emplace_back("workload.program", absoluteText(file->path));
    } else {
      values.emplace_back("workload.rules", std::get<SourceText>(workload.source).text);
    }
    values.emplace_back("workload.fact_dir", absoluteText(workload.factFolder));
    addPreprocessor(workload, values);
  }
  for (const auto& [relation, source] : workload.facts) {
    const std::string key = keyUnder(kFactsKey, relation);
    if (const auto& file = source.file) {
      values.emplace_back(source.options.empty() ? key : key + ".file",
                          file->isStandardInput() ? "-" : absoluteText(file->path));
    }
    for (const FactSource::Option& option : source.options) {
      values.emplace_back(key + "." + option.name, option.value);
    }
  }
  for (auto [relation, graph] : workload.graphs) {
    std::ranges::move(valuesOf(parametersOf(graph, relation)), std::back_inserter(values));
  }
  for (const VariableOrder& order : workload.variableOrders) {
    values.emplace_back(keyUnder(kOrderKey, order.relation), order.variables);
  }
  return values;
}

std::vector<std::string> workloadKeysFor(const Settings& settings) {
  std::vector<std::string> known;
  ThesisBenchmark anyBenchmark;
  GeneratedGraph anyGraph;
  std::vector<Parameters> groups{parametersOf(anyBenchmark), parametersOf(anyGraph, "RELATION")};
  for (const Setting* setting : settings.within(kGraphsKey)) {
    groups.push_back(parametersOf(anyGraph, generatedRelation(*setting)));
  }
  for (const Parameters& group : groups) {
    for (const Parameter& parameter : group) known.push_back(parameter.key);
  }
  for (const auto& [key, meaning] : textKeys()) known.push_back(key);
  return known;
}

}  // namespace joinsim
