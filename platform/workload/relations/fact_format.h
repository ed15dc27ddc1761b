#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "platform/support/input_error.h"
#include "platform/workload/relations/value.h"

namespace joinsim {

struct Column {
  std::string name;
  Type type = Type::number;
  unsigned composite = 0;  ///< as in ValueType

  ValueType valueType() const { return {type, composite}; }
  /// Whether the column holds symbols or records, so that its fields may hold any characters.
  bool isText() const { return !valueType().isNumeric(); }
};

using Columns = std::vector<Column>;

/// A relation of no columns is stored with one, which holds 0 if the relation is true.
inline std::size_t storedArity(const Columns& columns) {
  return columns.empty() ? 1 : columns.size();
}

inline std::size_t textColumnsIn(const Columns& columns) {
  return static_cast<std::size_t>(std::ranges::count_if(columns, &Column::isText));
}

/// The only row that a relation of no columns can have.
inline constexpr std::string_view kEmptyTuple = "()";

enum class FileFormat : std::uint8_t {
  automatic,
  souffle,
  csv,
  edgeList,
  matrixMarket,
  dimacs,
  metis
};

/// The format's name, as the option `format` spells it.
const std::string& nameOf(FileFormat format);

/// What a program or a scenario says about a relation's file. The rest is worked out from the file.
struct FactFormat {
  FileFormat kind = FileFormat::automatic;
  std::string delimiter = {};  ///< one space stands for runs of blanks, unless a column is a symbol
  std::optional<bool> headers = {};
  std::optional<bool> quotes = {};
  std::optional<bool> comments = {};
  std::string encoding = {};
  std::size_t skipRows = 0;
  std::vector<std::string> columns = {};  ///< numbers from 1, or names in the header
  bool undirected = false;
  bool dropSelfLoops = false;

  /// Applies one of factOptions(). Throws InputError.
  void set(const std::string& option, const std::string& value, const Location& where);

  /// Whether set() knows an option, by joinsim's name or by Soufflé's.
  static bool hasOption(const std::string& option);
  /// Translates Soufflé's name for an option into joinsim's. Leaves other names alone.
  static std::string ownNameOf(const std::string& option);
  /// The hint to append to a message about an unknown option.
  static std::string suggestedOption(const std::string& option);

  friend bool operator==(const FactFormat&, const FactFormat&) = default;
};

struct FactOption {
  std::string name;
  std::string meaning;
};

const std::vector<FactOption>& factOptions();

/// Turns Soufflé's value of `columns`, such as "2:0", into joinsim's, "3,1". Leaves others alone.
std::string columnsCountedFromOne(const std::string& value);

}  // namespace joinsim
