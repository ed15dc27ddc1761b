#include "platform/workload/facts/given_tuples.h"

#include <fmt/format.h>

#include "platform/support/wording.h"
#include "platform/workload/relations/value_text.h"

namespace joinsim {

void GivenTuples::addTo(Relation& relation, Dictionary& dictionary) const {
  const Columns& columns = relation.columns;
  std::vector<Value> tuple(storedArity(columns));
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const auto refusal = [&](const std::string& cause) {
      return InputError(
          where, fmt::format("relation {}, row {}: {}", inQuotes(relation.name), row + 1, cause));
    };
    const auto encode = [&](const Field& field, const Column& column) {
      const auto* symbol = std::get_if<std::string>(&field);
      if (symbol != nullptr && column.type == Type::floatingPoint) {
        if (const auto value = parseFloat(*symbol)) return *value;
      }
      if ((symbol != nullptr) != column.isText()) {
        throw refusal(fmt::format("column {} has type {}, but is given the {}",
                                  inQuotes(column.name), nameOf(column.type),
                                  symbol != nullptr
                                      ? "symbol " + inQuotes(*symbol)
                                      : "number " + std::to_string(std::get<std::int64_t>(field))));
      }
      if (column.type == Type::symbol) return dictionary.symbols.encode(*symbol);
      try {
        if (symbol != nullptr) return parseRecord(*symbol, column.composite, dictionary);
      } catch (const BadRecord& error) {
        throw refusal(fmt::format("in column {}, {}", inQuotes(column.name), error.what()));
      }
      const std::int64_t number = std::get<std::int64_t>(field);
      if (const auto value = encodeNumber(number, column.type)) return *value;
      throw refusal(fmt::format("in column {}, {}", inQuotes(column.name),
                                outOfRange(std::to_string(number), column.type)));
    };
    if (rows[row].size() != columns.size()) {
      throw refusal(fmt::format("it has {}, but the relation has {}",
                                counted(rows[row].size(), "value"),
                                counted(columns.size(), "column")));
    }
    for (std::size_t column = 0; column < columns.size(); ++column) {
      tuple[column] = encode(rows[row][column], columns[column]);
    }
    relation.facts.add(tuple);
  }
  relation.facts.makeSet();
}

}  // namespace joinsim
