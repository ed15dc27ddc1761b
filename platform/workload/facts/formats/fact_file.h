#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "platform/support/line_reader.h"
#include "platform/workload/relations/dictionary.h"
#include "platform/workload/relations/fact_format.h"

namespace joinsim {

/// A file to read, and the relation that it is for.
struct FactRequest {
  NamedFile file;
  std::string relation;
  Columns columns;
  FactFormat format = {};
  bool isNamedByProgram = false;  ///< named or implied by the program, not by the user
  std::span<const Constructor> constructors = {};
};

/// An open fact file. It can be read several times, so that formats can be tried on it.
class FactFile {
 public:
  /// How many rows are examined to find a format's signature or a table's header.
  static constexpr std::size_t kFirstRows = 100;

  explicit FactFile(const FactRequest& request);

  StoredFile& stored() { return stored_; }
  const FactRequest& request() const { return request_; }
  const Columns& columns() const { return request_.columns; }
  const FactFormat& options() const { return request_.format; }
  std::string name() const { return request_.file.name(); }
  const std::string& extension() const { return extension_; }

  /// The first kFirstRows lines that are neither blank nor comments, and the comments among them.
  std::span<const std::string> firstLines() const { return firstLines_; }
  bool hasLineFeeds() const { return hasLineFeeds_; }
  bool hasCarriageReturns() const { return hasCarriageReturns_; }

  bool hasSymbols() const { return textColumnsIn(columns()) > 0; }
  bool hasOnlySymbols() const { return textColumnsIn(columns()) == columns().size(); }
  /// Whether this is a Soufflé file of symbols, which may hold any character but the separator.
  bool isVerbatim() const {
    return options().kind == FileFormat::automatic && extension_ == ".facts" && hasSymbols();
  }
  /// Whether the relation's first two columns can be the ends of an edge.
  bool isGraph() const {
    return columns().size() >= 2 && columns()[0].valueType() == columns()[1].valueType();
  }

  /// For each column of the relation, the index of its field in a row. None if the option `columns`
  /// gives names.
  const std::optional<std::vector<std::size_t>>& places() const { return places_; }

  /// The scenario key of one of this file's options, for a message.
  std::string key(std::string_view option) const;

 private:
  const FactRequest& request_;
  StoredFile stored_;
  std::optional<std::vector<std::size_t>> places_;
  std::string extension_;
  std::vector<std::string> firstLines_;
  bool hasLineFeeds_ = false;
  bool hasCarriageReturns_ = false;
};

}  // namespace joinsim
