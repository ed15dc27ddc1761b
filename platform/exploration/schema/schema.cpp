#include "platform/exploration/schema/schema.h"

#include <map>

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

#include "platform/engines/engine_table.h"
#include "platform/exploration/results_table.h"
#include "platform/exploration/search/search_file.h"
#include "platform/scenario/scenario.h"

namespace joinsim {
namespace {

/// The schema of each value, under its dotted key. A part * stands for a relation's name.
using Leaves = std::map<std::string, Json>;

Json referenceTo(const std::string& definition) {
  return {{"$ref", "#/definitions/" + definition}};
}

Json choiceSchema(const std::vector<std::string>& choices, const std::string& meaning) {
  Json schema{{"description", meaning}, {"enum", choices}};
  // YAML 1.1 reads on and off as booleans.
  if (choices.front() == "off") {
    for (const Json& other : {Json(true), Json(false), Json("yes"), Json("no")}) {
      schema["enum"].push_back(other);
    }
  }
  return schema;
}

// Numbers may be strings too: some YAML readers take 1e6 and 1_000 for text, and all do so with
// 64KiB.
Json schemaOf(const Parameter& parameter) {
  if (!parameter.choices.empty()) return choiceSchema(parameter.choices, parameter.meaning);
  Json schema{
      {"description",
       parameter.meaning + (parameter.unit.empty() ? "" : " (" + parameter.unit + ")")},
      {"type", {"integer", "string"}},
      {"minimum", parameter.range.min},
      {"maximum", parameter.range.max},
      {"pattern", fmt::format("^(0x[0-9a-fA-F_]+|[0-9][0-9_. ]*([eE][+]?[0-9]+)?{})$",
                              parameter.unit == "bytes" ? " ?([KkMmGgTt][Ii])?[Bb]?" : "")}};
  if (parameter.range.powerOfTwo) {
    Json powers = Json::array();
    for (std::uint64_t power = 1; power <= parameter.range.max; power *= 2) {
      if (power >= parameter.range.min) powers.push_back(power);
    }
    schema["anyOf"] = {{{"enum", powers}}, {{"type", "string"}}};
  }
  return schema;
}

void addLeaves(const Parameters& parameters, Leaves& leaves) {
  for (const Parameter& parameter : parameters) leaves[parameter.key] = schemaOf(parameter);
}

Leaves leavesOf(std::size_t engineIndex) {
  const auto engine = makeEngine(engineIndex);
  Leaves leaves{
      {"engine", choiceSchema(engineNames(), kEngineMeaning)},
      {"hardware.preset", choiceSchema(engine->presets(), kPresetMeaning)},
      {kTestbenchKey, {{"description", kTestbenchMeaning}, {"type", {"object", "null"}}}}};
  RunConfig run;
  ThesisBenchmark benchmark;
  GeneratedGraph graph;
  for (const Parameters& group : {Parameters::of(run), parametersOf(benchmark),
                                  parametersOf(graph, "*"), engine->parameters()}) {
    addLeaves(group, leaves);
  }
  for (const auto& [key, meaning] : textKeys()) {
    leaves[key] = {{"description", meaning}, {"type", {"string", "number", "boolean", "array"}}};
  }
  return leaves;
}

std::string definitionOf(const std::string& engine, const std::string& key) {
  return engine + "." + boost::replace_all_copy(key, "*", "RELATION");
}

/// A map may hold any of `keys` that is below its `group`, since keys may be dotted.
Json mapSchema(const std::string& engine, const std::string& group, const Leaves& keys) {
  Json map{{"type", {"object", "null"}},
           {"properties", {{"<<", Json::object()}}},
           {"patternProperties", Json::object()},
           {"additionalProperties", false}};
  for (const auto& [key, unused] : keys) {
    if (!key.starts_with(group)) continue;
    const std::string rest = key.substr(group.size());
    if (rest.find('*') == std::string::npos) {
      map["properties"][rest] = referenceTo(definitionOf(engine, key));
    } else {
      const std::string pattern =
          boost::replace_all_copy(boost::replace_all_copy(rest, ".", "[.]"), "*", "[^.]+");
      map["patternProperties"]["^" + pattern + "$"] = referenceTo(definitionOf(engine, key));
    }
  }
  return map;
}

/// Defines an engine's scenario under its name, and each key and group of keys under ENGINE.KEY.
void define(const std::string& engine, const Leaves& leaves, Json& definitions) {
  Leaves keys = leaves;
  for (const auto& [key, schema] : leaves) {
    for (std::size_t dot = key.find('.'); dot != std::string::npos; dot = key.find('.', dot + 1)) {
      keys.try_emplace(key.substr(0, dot));
    }
  }
  definitions[engine] = mapSchema(engine, "", keys);
  definitions[engine]["patternProperties"]["^testbench[.]"] = Json::object();
  for (const auto& [key, leaf] : keys) {
    const Json map = mapSchema(engine, key + ".", keys);
    const bool isGroup = map["properties"].size() > 1 || !map["patternProperties"].empty();
    Json& definition = definitions[definitionOf(engine, key)] = isGroup ? map : leaf;
    if (isGroup && !leaf.is_null()) {
      definition = {{"if", {{"type", "object"}}}, {"then", map}, {"else", leaf}};
    }
  }
}

// The engine may be set in the base scenario, which the schema cannot see. So an axis may be a key
// of any engine.
Json studySchema(const Json& definitions) {
  Json keys{{"scenario", Json::object()}};
  Json patterns = Json::object();
  for (const std::string& engine : engineNames()) {
    for (const auto& [key, unused] : definitions[engine]["properties"].items()) {
      keys[key] = {{"type", {"array", "object"}}};
    }
    for (const auto& [pattern, unused] : definitions[engine]["patternProperties"].items()) {
      patterns[pattern] = Json::object();
    }
  }
  Json properties{
      {"version", {{"const", 1}}},
      {"base",
       {{"description",
         "The scenario file that each point starts from, before the axes change its keys"},
        {"type", "string"}}},
      {"axes",
       {{"description", "The scenario keys to vary, each with the list of values that it takes"},
        {"type", "object"},
        {"properties", keys},
        {"patternProperties", patterns},
        {"additionalProperties", false}}},
      {"seeds",
       {{"description", "How many times each point is run, each time with other random seeds"},
        {"type", "integer"},
        {"minimum", kSeedCounts.min},
        {"maximum", kSeedCounts.max}}},
      {"minimise",
       {{"description", "The columns of results.csv that a search minimises"},
        {"type", {"array", "string"}},
        {"items", {{"enum", numericColumns()}}}}},
      {"subject_to",
       {{"description",
         "Upper bounds that a design must keep, by column of results.csv. The bound on "
         "max_clock_mhz is a lower bound"},
        {"type", "object"},
        {"propertyNames", {{"enum", numericColumns()}}}}}};
  SearchFile::Budget budget;
  for (const Parameter& parameter : Parameters::of(budget)) {
    properties[parameter.key] = schemaOf(parameter);
  }
  return {{"properties", properties}, {"additionalProperties", false}};
}

}  // namespace

Json scenarioSchema() {
  Json definitions = Json::object();
  const std::vector<std::string> engines = engineNames();
  Json scenario = referenceTo(engines.front());
  for (std::size_t index = 0; index < engines.size(); ++index) {
    define(engines[index], leavesOf(index), definitions);
    if (index == 0) continue;
    scenario = {
        {"if",
         {{"required", {"engine"}}, {"properties", {{"engine", {{"const", engines[index]}}}}}}},
        {"then", referenceTo(engines[index])},
        {"else", scenario}};
  }
  return {{"$schema", "http://json-schema.org/draft-07/schema#"},
          {"title", "A joinsim scenario, sweep or search"},
          {"type", "object"},
          {"if", {{"required", {"axes"}}}},
          {"then", studySchema(definitions)},
          {"else", scenario},
          {"definitions", definitions}};
}

}  // namespace joinsim
