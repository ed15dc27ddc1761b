#pragma once

#include <set>
#include <string>
#include <vector>

#include "platform/workload/facts/fact_reader.h"
#include "testbenches/support/sandbox.h"

namespace joinsim::testing {

using Row = std::vector<std::string>;

/// Reads fact files into the relation e, without running a program.
struct FactBench : Sandbox {
  /// In the order of the relation.
  std::vector<Row> rowsIn(const NamedFile& file) {
    Dictionary dictionary;
    notes.clear();
    const Tuples tuples = readFacts({file, "e", columns, format, isNamedByProgram}, dictionary,
                                    [this](const std::string& note) { notes += note + "\n"; });
    std::vector<Row> rows(tuples.size());
    for (std::size_t row = 0; row < tuples.size(); ++row) {
      for (const Column& column : columns) {
        const Value value = tuples[row][rows[row].size()];
        rows[row].push_back(column.type == Type::symbol
                                ? dictionary.symbols.decode(value)
                                : std::to_string(decodeNumber(value, column.type)));
      }
    }
    return rows;
  }

  /// The rows of a file with this text, as "1,2 3,4".
  std::string rowsOf(const std::string& text, const std::string& name = "f.facts") {
    std::string all;
    const char* separator = "";
    for (const Row& row : rowsIn(write(name, text))) {
      for (const std::string& value : row) all.append(std::exchange(separator, ",")).append(value);
      separator = " ";
    }
    return all;
  }

  void useSymbols() {
    for (Column& column : columns) column.type = Type::symbol;
  }

  Columns columns{{"from", Type::number}, {"to", Type::number}};
  FactFormat format;
  bool isNamedByProgram = false;
  std::string notes;
};

}  // namespace joinsim::testing
