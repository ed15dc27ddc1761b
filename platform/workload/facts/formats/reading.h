#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "platform/workload/facts/formats/fact_file.h"
#include "platform/workload/facts/formats/field.h"
#include "platform/workload/facts/formats/misfit.h"
#include "platform/workload/relations/tuples.h"

namespace joinsim {

/// Whether a row also stands for the one with its first two values swapped.
enum class Mirror : std::uint8_t { none, symmetric, skew };

/// The result of reading a file in one format: tuples, notes and doubts. A Reading has its own
/// symbol table, so it does not affect the program unless it is accepted.
class Reading {
 public:
  /// `separator` is the separator's name, if the format allows several. `choice` is the option that
  /// selects this reading, as in "separator=comma"; by default it names the format.
  Reading(const FactFile& file, FileFormat format, const std::string& separator = {},
          std::string choice = {});

  /// Sets the field of each column, and the header's names of all fields if there are any.
  void choose(std::vector<std::size_t> places, std::vector<std::string> names = {});
  /// Like choose(), for a format whose fields have fixed names.
  void chooseAmong(const std::vector<std::string>& names);
  const std::vector<std::size_t>& places() const { return places_; }
  std::size_t neededWidth() const { return neededWidth_; }

  /// For a format whose entries may lack a weight. Throws Misfit if the relation needs more values.
  void requireValues(std::size_t values, std::size_t line) const;
  /// Adds the tuple in a row of at least neededWidth() fields. Throws Misfit.
  void add(Fields fields, std::size_t line, Mirror mirror = Mirror::none);
  std::size_t rows() const { return rows_; }
  const SymbolTable& symbols() const { return symbols_; }

  void note(const std::string& text);
  /// Adds a note such as "skipped 2 comment lines", unless the count is 0.
  void noteCount(std::string_view verb, std::size_t count, std::string_view noun,
                 std::string_view more = {});
  /// Takes the notes of a LineReader.
  Notes notes();
  /// Adds a note if the first row of an edge list looks like the counts of nodes and edges.
  void noteIfFirstRowCounts();
  /// The values of the first row, if they are all counts.
  const std::vector<std::int64_t>& firstRowCounts() const { return firstRowCounts_; }

  /// Records that the file fits, but might mean something else. accept() then refuses the file,
  /// with the first such cause.
  void doubt(std::size_t line, const std::string& cause);
  bool isDoubted() const { return doubt_.has_value(); }
  // Each throws a Misfit: for a row's shape, for a value, or for a total that does not match the
  // rows.
  [[noreturn]] void misfit(std::size_t line, const std::string& cause) const;
  [[noreturn]] void badValue(std::size_t line, const std::string& cause) const;
  [[noreturn]] void badTotal(std::size_t line, const std::string& cause) const;

  /// Refuses the file, and shows both readings, unless `other` has the same tuples.
  void requireSameAs(const Reading& other) const;

  /// Returns the tuples as a set, encoded with the program's dictionary, and tells `notes` what was
  /// read.
  Tuples accept(Dictionary& dictionary, const Notes& notes) &&;

 private:
  /// The lines on which a column's numbers were first written as 1.000, and as 1.
  struct Spellings {
    std::size_t withThreeZeros = 0;
    std::size_t plain = 0;
  };

  Value encodeNumberIn(std::string_view field, std::size_t column, std::size_t line);
  Value encodeFloatIn(std::string_view field, const Column& column, std::size_t line) const;
  void requireRecordIn(std::string_view field, const Column& column, std::size_t line);
  void requireOneSpelling(std::string_view field, Spellings& seen, std::size_t line) const;
  void addMirrored(Mirror mirror, std::size_t line);
  std::string textOf(std::size_t row) const;
  bool hasSameRow(const Reading& other, std::size_t row) const;
  std::string summary() const;

  const FactFile* file_;
  std::string description_;
  std::string choice_;
  std::vector<std::size_t> places_;
  std::vector<std::string> names_;
  std::size_t neededWidth_ = 0;
  SymbolTable symbols_;  ///< also holds the text of records, until accept()
  Dictionary tried_;     ///< scratch space to check that the records parse
  Tuples tuples_;
  std::vector<Value> tuple_;
  std::vector<Spellings> spellings_;
  std::vector<std::int64_t> firstRowCounts_;
  std::size_t firstRowLine_ = 0;
  std::size_t rows_ = 0;
  std::size_t selfLoops_ = 0;
  std::size_t mirrored_ = 0;
  std::vector<std::string> notes_;
  std::optional<InputError> doubt_;
};

}  // namespace joinsim
