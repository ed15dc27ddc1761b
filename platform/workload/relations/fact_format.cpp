#include "platform/workload/relations/fact_format.h"

#include <array>
#include <map>
#include <utility>

#include <boost/algorithm/string.hpp>

#include "platform/support/wording.h"

namespace joinsim {
namespace {

std::string separatorNamed(const std::string& name) {
  const std::map<std::string, std::string> named{
      {"tab", "\t"}, {"\\t", "\t"}, {"comma", ","}, {"semicolon", ";"}, {"space", " "}};
  const auto found = named.find(lowerCase(name));
  return found == named.end() ? name : found->second;
}

const std::vector<std::string>& formatNames() {
  static const std::vector<std::string> names{"auto",          "souffle", "csv",  "edge_list",
                                              "matrix_market", "dimacs",  "metis"};
  return names;
}

FileFormat formatNamed(const std::string& name, const Location& where) {
  const auto found = std::ranges::find(formatNames(), lowerCase(name));
  if (found == formatNames().end()) {
    throw InputError(where, "unknown format " + inQuotes(name) + suggestion(name, formatNames()));
  }
  return static_cast<FileFormat>(found - formatNames().begin());
}

/// Soufflé's names for options, each with joinsim's.
constexpr std::array<std::pair<const char*, const char*>, 3> kOptionAliases{
    {{"delimiter", "separator"}, {"headers", "header"}, {"rfc4180", "quotes"}}};

std::vector<std::string> optionNames() {
  std::vector<std::string> names;
  for (const FactOption& option : factOptions()) names.push_back(option.name);
  for (const auto& [alias, name] : kOptionAliases) names.emplace_back(alias);
  return names;
}

}  // namespace

const std::string& nameOf(FileFormat format) {
  return formatNames()[static_cast<std::size_t>(format)];
}

const std::vector<FactOption>& factOptions() {
  static const std::vector<FactOption> options{
      {"format",
       "The fact file's format: auto detects it, souffle is Soufflé's tab-separated rows, csv "
       "is a table with commas, semicolons or bars, and edge_list a table with tabs or blanks. "
       "matrix_market, dimacs and metis are the graph formats of those names"},
      {"separator",
       "What separates the columns of the fact file: tab, comma, semicolon, space, or the "
       "characters themselves. Detected if unset"},
      {"header",
       "With on, the fact file's first row holds column names; with off, it is data. Detected "
       "if unset"},
      {"quotes",
       "With on, double quotes in the fact file enclose a value, as in CSV; with off, they are "
       "part of the value"},
      {"comments",
       "With on, lines of the fact file that start with #, % or // are skipped as comments; "
       "with off, they are rows"},
      {"encoding",
       "The fact file's text encoding, by a name that iconv knows, such as Shift_JIS. Detected "
       "if unset"},
      {"skip_rows", "Number of lines to skip at the top of the fact file"},
      {"columns",
       "The columns of the fact file to read, one for each attribute of the relation. Give "
       "numbers counted from 1, or names from the header"},
      {"undirected",
       "With on, each row of the fact file is also read with its first two values swapped, so "
       "that every edge goes both ways"},
      {"drop_self_loops",
       "With on, rows of the fact file whose first two values are equal (edges from a node to "
       "itself) are left out"},
  };
  return options;
}

void FactFormat::set(const std::string& option, const std::string& value, const Location& where) {
  const auto isOn = [&] {
    const auto on = parseSwitch(value);
    if (!on) throw InputError(where, option + " is on or off, not " + inQuotes(value));
    return *on;
  };
  if (value.empty()) {
    throw InputError(where, option + " has no value; give it one, or leave it out");
  }
  const std::string name = ownNameOf(option);
  if (name == "format") {
    kind = formatNamed(value, where);
  } else if (name == "separator") {
    delimiter = separatorNamed(value);
  } else if (name == "header") {
    headers = isOn();
  } else if (name == "quotes") {
    quotes = isOn();
  } else if (name == "comments") {
    comments = isOn();
  } else if (name == "encoding") {
    encoding = value;
  } else if (name == "skip_rows") {
    const std::int64_t rows = parseWholeNumber(value).value_or(-1);
    if (rows < 0) throw InputError(where, "skip_rows is a number of lines, not " + inQuotes(value));
    skipRows = static_cast<std::size_t>(rows);
  } else if (name == "columns") {
    const std::string list =
        value.find(':') != std::string::npos ? columnsCountedFromOne(value) : value;
    boost::split(columns, list, boost::is_any_of(","));
    for (std::string& column : columns) boost::trim(column);
  } else if (name == "undirected") {
    undirected = isOn();
  } else if (name == "drop_self_loops") {
    dropSelfLoops = isOn();
  } else {
    throw InputError(
        where, "the option " + inQuotes(option) + " is not supported" + suggestedOption(option));
  }
}

bool FactFormat::hasOption(const std::string& option) {
  return std::ranges::count(optionNames(), option) > 0;
}

std::string FactFormat::ownNameOf(const std::string& option) {
  for (const auto& [alias, name] : kOptionAliases) {
    if (option == alias) return name;
  }
  return option;
}

std::string FactFormat::suggestedOption(const std::string& option) {
  return suggestion(option, optionNames());
}

std::string columnsCountedFromOne(const std::string& value) {
  std::vector<std::string> columns;
  boost::split(columns, value, boost::is_any_of(":"));
  for (std::string& column : columns) {
    const auto number = parseInteger(column);
    if (!number || *number < 0) return value;
    column = std::to_string(static_cast<std::uint64_t>(*number) + 1);
  }
  return boost::join(columns, ",");
}

}  // namespace joinsim
