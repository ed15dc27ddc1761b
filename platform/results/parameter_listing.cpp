#include "platform/results/parameter_listing.h"

#include <algorithm>
#include <cctype>
#include <iterator>
#include <set>
#include <span>

#include <boost/algorithm/string.hpp>
#include <fmt/format.h>

#include "platform/engines/engine_table.h"
#include "platform/scenario/scenario.h"
#include "platform/support/input_error.h"
#include "platform/support/wording.h"

namespace joinsim {
namespace {

struct ListingRow {
  std::string name;
  std::string unit;
  std::string value;
  std::string range;
  std::string meaning;
};

using ListingRows = std::vector<ListingRow>;

struct ListingSection {
  std::string title;
  std::string engine;  ///< empty for the keys of every scenario
  ListingRows rows;
};

void addRows(const Parameters& parameters, ListingRows& rows) {
  for (const Parameter& parameter : parameters) {
    rows.push_back({parameter.key, parameter.unit,
                    parameter.sizedToWorkload ? "as the workload needs" : parameter.value(),
                    parameter.allowedValues(), parameter.meaning});
  }
}

ListingRow choiceRow(const char* key, const std::vector<std::string>& choices,
                     const char* meaning) {
  return {key, "", choices.front(), fmt::format("{}", fmt::join(choices, " or ")), meaning};
}

ListingRows commonRows() {
  ListingRows rows{choiceRow("engine", engineNames(), kEngineMeaning)};
  RunConfig run;
  addRows(Parameters::of(run), rows);
  for (const auto& [key, meaning] : textKeys()) rows.push_back({key, "", "", "", meaning});
  ThesisBenchmark benchmark;
  addRows(parametersOf(benchmark), rows);
  GeneratedGraph graph;
  addRows(parametersOf(graph, "*"), rows);
  rows.push_back({"testbench.*", "", "", "", kTestbenchMeaning});
  return rows;
}

ListingRows hardwareRows(Engine& engine) {
  ListingRows rows{choiceRow("hardware.preset", engine.presets(), kPresetMeaning)};
  addRows(engine.parameters(), rows);
  return rows;
}

void addCounterRows(const Testbed& testbed, ListingRows& rows) {
  forEachBelow<Counted>(testbed.hardware(), [&](const Counted& owner, std::string_view path) {
    const std::string pattern = withoutNumbers(path);
    for (const Counter* counter : owner.counters()) {
      const auto& [name, unit, meaning] = counter->description();
      const std::string key = fmt::format("{}.{}", pattern, name);
      if (std::ranges::count(rows, key, &ListingRow::name) > 0) continue;
      rows.push_back({key, std::string(unit), "", "", std::string(meaning)});
    }
  });
}

// Some blocks exist only under one choice of a parameter, or with a size, so each is elaborated.
ListingRows counterRows(Engine& engine, Clock& clock) {
  Answer answer{Program()};
  ListingRows rows;
  const auto addRowsOfEngine = [&] {
    addCounterRows(*engine.elaborate(sc_core::sc_gen_unique_name("listed"), clock, answer), rows);
  };
  addRowsOfEngine();
  for (const Parameter& parameter : engine.parameters()) {
    if (parameter.range.min == 0 && parameter.key.ends_with(".bytes")) parameter.set(1 << 16);
    for (std::size_t choice = parameter.choices.size(); choice-- > 0;) {
      parameter.set(choice);
      addRowsOfEngine();
    }
  }
  return rows;
}

std::vector<ListingSection> sectionsOf(const std::vector<std::size_t>& engines) {
  std::vector<ListingSection> sections{{"Keys of every scenario", "", commonRows()}};
  Clock clock("clock", sc_core::sc_time(1, sc_core::SC_NS));
  for (const std::size_t index : engines) {
    const std::string name = engineNames()[index];
    const auto engine = makeEngine(index);
    sections.push_back({"Parameters of the " + name + " engine", name, hardwareRows(*engine)});
    sections.push_back({"Counters of the " + name + " engine", name, counterRows(*engine, clock)});
  }
  return sections;
}

std::vector<std::string> wordsOfKey(std::string_view key) {
  std::vector<std::string> words;
  boost::split(words, key, boost::is_any_of("."));
  return words;
}

/// A `*` in a key stands for a name that the user chooses, such as a relation's.
bool hasWords(const std::string& key, const std::vector<std::string>& sought) {
  const std::vector<std::string> words = wordsOfKey(key);
  const auto matches = [&](const std::string& word, const std::string& other) {
    return word == other || word == withoutNumbers(other) ||
           (word == "*" && &other != sought.data());
  };
  return !sought.empty() && std::search(words.begin(), words.end(), sought.begin(), sought.end(),
                                        matches) != words.end();
}

[[noreturn]] void refuseName(std::string_view name, const std::vector<ListingSection>& sections) {
  // A guess has as many words as the name.
  const std::size_t length = wordsOfKey(name).size();
  std::set<std::string> known;
  if (length == 1) std::ranges::copy(engineNames(), std::inserter(known, known.end()));
  for (const ListingSection& section : sections) {
    for (const ListingRow& row : section.rows) {
      const std::vector<std::string> words = wordsOfKey(row.name);
      for (std::size_t first = 0; first + length <= words.size(); ++first) {
        known.insert(fmt::format("{}", fmt::join(std::span(words).subspan(first, length), ".")));
      }
    }
  }
  const auto guess = nearestName(name, {known.begin(), known.end()});
  throw InputError({"joinsim params"}, "no engine, key, group or counter is named " +
                                           inQuotes(name) +
                                           (guess ? "; did you mean " + inQuotes(*guess) + "?"
                                                  : "; without a name, it lists them all"));
}

std::string terminalSection(const ListingSection& section) {
  const auto& [title, engine, rows] = section;
  std::string text = title + "\n\n";
  for (const ListingRow& row : rows) {
    text += "  " + row.name;
    if (!row.unit.empty()) text += " (" + row.unit + ")";
    if (!row.value.empty()) text += fmt::format(": {}  [{}]", row.value, row.range);
    text += "\n      " + row.meaning + "\n";
  }
  return text;
}

std::string markdownSection(const ListingSection& section) {
  const auto& [title, engine, rows] = section;
  const bool hasValues = !rows.front().value.empty();
  std::string text = "## " + title + "\n\n";
  text += hasValues
              ? "| key | unit | default | range | meaning |\n| --- | --- | --- | --- | --- |\n"
              : "| name | unit | meaning |\n| --- | --- | --- |\n";
  for (const ListingRow& row : rows) {
    const std::string values = hasValues ? fmt::format(" {} | {} |", row.value, row.range) : "";
    text += fmt::format("| `{}` | {} |{} {} |\n", row.name, row.unit, values, row.meaning);
  }
  return text;
}

}  // namespace

std::string withoutNumbers(std::string_view path) {
  std::string pattern;
  for (const char character : path) {
    const bool isCacheLevel = pattern == "l" || pattern.ends_with(".l");
    if (std::isdigit(static_cast<unsigned char>(character)) == 0 || isCacheLevel) {
      pattern += character;
    } else if (!pattern.ends_with('N')) {
      pattern += 'N';
    }
  }
  return pattern;
}

std::string parameterListing(const std::vector<std::size_t>& engines, ListingStyle style) {
  const bool markdown = style == ListingStyle::markdown;
  std::vector<std::string> texts;
  if (markdown) {
    texts.emplace_back(
        "# Parameters and counters\n\n`joinsim params --markdown` makes this page, and `joinsim "
        "params KEY` shows one key or one group of it.\nThe defaults are those of each engine's "
        "first preset. N stands for a block's number, and [the glossary](concepts.md#glossary) "
        "explains the terms.\n");
  }
  for (const ListingSection& section : sectionsOf(engines)) {
    texts.push_back(markdown ? markdownSection(section) : terminalSection(section));
  }
  return fmt::format("{}", fmt::join(texts, "\n"));
}

std::string listingOf(std::string_view name, const std::vector<std::size_t>& engines) {
  const std::vector<ListingSection> sections = sectionsOf(engines);
  const std::vector<std::string> sought = wordsOfKey(lowerCase(name));
  std::vector<std::string> texts;
  std::vector<std::string> found;  // the engines that have a match
  for (ListingSection section : sections) {
    std::erase_if(section.rows, [&](const ListingRow& row) { return !hasWords(row.name, sought); });
    if (section.rows.empty()) continue;
    if (!section.engine.empty() && (found.empty() || found.back() != section.engine)) {
      found.push_back(section.engine);
    }
    if (found.size() <= 1) texts.push_back(terminalSection(section));
  }
  if (texts.empty()) refuseName(name, sections);
  if (found.size() > 1) {
    texts.push_back(fmt::format("Also in {}. To see one of those: joinsim params {} {}\n",
                                fmt::join(std::span(found).subspan(1), ", "), found[1], name));
  }
  return fmt::format("{}", fmt::join(texts, "\n"));
}

}  // namespace joinsim
