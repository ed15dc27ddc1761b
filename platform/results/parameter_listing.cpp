#include "platform/results/parameter_listing.h"

#include <algorithm>
#include <cctype>

#include <fmt/format.h>

#include "platform/engines/engine_table.h"
#include "platform/scenario/scenario.h"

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
  ListingRows rows{choiceRow("engine", engineNames(), "The design to simulate")};
  RunConfig run;
  addRows(Parameters::of(run), rows);
  for (const auto& [key, meaning] : textKeys()) rows.push_back({key, "", "", "", meaning});
  ThesisBenchmark benchmark;
  addRows(parametersOf(benchmark), rows);
  GeneratedGraph graph;
  addRows(parametersOf(graph, "*"), rows);
  rows.push_back({"testbench.*", "", "", "", "Timed steps; docs/testbenches.md has their keys"});
  return rows;
}

ListingRows hardwareRows(Engine& engine) {
  ListingRows rows{
      choiceRow("hardware.preset", engine.presets(), "The values that the other keys start from")};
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

std::string terminalSection(const std::string& title, const ListingRows& rows) {
  std::string text = title + "\n\n";
  for (const ListingRow& row : rows) {
    text += "  " + row.name;
    if (!row.unit.empty()) text += " (" + row.unit + ")";
    if (!row.value.empty()) text += fmt::format(": {}  [{}]", row.value, row.range);
    text += "\n      " + row.meaning + "\n";
  }
  return text;
}

std::string markdownSection(const std::string& title, const ListingRows& rows) {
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
  const auto section = markdown ? markdownSection : terminalSection;
  std::vector<std::string> sections;
  if (markdown) {
    sections.emplace_back("# Parameters and counters\n\nMade by `joinsim params --markdown`.\n");
  }
  sections.push_back(section("Keys of every scenario", commonRows()));
  Clock clock("clock", sc_core::sc_time(1, sc_core::SC_NS));
  for (const std::size_t index : engines) {
    const std::string name = engineNames()[index];
    const auto engine = makeEngine(index);
    sections.push_back(section("Parameters of the " + name + " engine", hardwareRows(*engine)));
    sections.push_back(section("Counters of the " + name + " engine", counterRows(*engine, clock)));
  }
  return fmt::format("{}", fmt::join(sections, "\n"));
}

}  // namespace joinsim
