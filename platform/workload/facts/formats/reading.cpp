#include "platform/workload/facts/formats/reading.h"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "platform/support/wording.h"
#include "platform/workload/relations/value_text.h"

namespace joinsim {

Reading::Reading(const FactFile& file, FileFormat format, const std::string& separator,
                 std::string choice)
    : file_(&file),
      description_(nameOf(format) + (separator.empty() ? "" : " separated by " + separator)),
      choice_(choice.empty() ? "format=" + nameOf(format) : std::move(choice)),
      tuples_(storedArity(file.columns())),
      tuple_(tuples_.arity()),
      spellings_(tuples_.arity()) {
  noteCount("skipped", file.options().skipRows, "line", " at the top");
}

void Reading::choose(std::vector<std::size_t> places, std::vector<std::string> names) {
  places_ = std::move(places);
  names_ = std::move(names);
  neededWidth_ = places_.empty() ? 0 : std::ranges::max(places_) + 1;
}

void Reading::chooseAmong(const std::vector<std::string>& names) {
  if (!file_->places()) {
    misfit(0, fmt::format("a {} file has no header; give {} as numbers", description_,
                          file_->key("columns")));
  }
  choose(*file_->places(), names);
}

void Reading::requireValues(std::size_t values, std::size_t line) const {
  if (values >= neededWidth_) return;
  misfit(line, fmt::format("this entry has {}, but {} needs {}; declare fewer columns",
                           counted(values, "value"), file_->request().relation, neededWidth_));
}

void Reading::add(Fields fields, std::size_t line, Mirror mirror) {
  const Columns& columns = file_->columns();
  for (std::size_t column = 0; column < columns.size(); ++column) {
    const std::string_view field = fields[places_[column]];
    if (columns[column].type == Type::record) requireRecordIn(field, columns[column], line);
    tuple_[column] =
        columns[column].isText() ? symbols_.encode(field) : encodeNumberIn(field, column, line);
  }
  if (rows_++ == 0) {
    firstRowCounts_ = countsIn(fields);
    firstRowLine_ = line;
  }
  const bool isLoop = columns.size() > 1 && tuple_[0] == tuple_[1];
  if (isLoop && file_->options().dropSelfLoops) {
    ++selfLoops_;
    return;
  }
  tuples_.add(tuple_);
  if (mirror == Mirror::none && !file_->options().undirected) return;
  if (!file_->isGraph()) {
    misfit(line,
           "this is an undirected graph; declare a relation whose first two columns have one type");
  }
  if (!isLoop) addMirrored(mirror, line);
}

void Reading::addMirrored(Mirror mirror, std::size_t line) {
  std::swap(tuple_[0], tuple_[1]);
  if (mirror == Mirror::skew && tuple_.size() > 2) {
    const Type type = file_->columns()[2].type;
    std::optional<Value> opposite;
    if (type == Type::floatingPoint) {
      opposite = encodeFloat(-decodeFloat(tuple_[2]));
    } else if (!file_->columns()[2].isText()) {
      opposite = encodeNumber(-decodeNumber(tuple_[2], type), type);
    }
    if (!opposite) {
      badValue(line,
               "the opposite of this skew-symmetric entry does not fit its column; declare the "
               "column as number");
    }
    tuple_[2] = *opposite;
  }
  tuples_.add(tuple_);
  ++mirrored_;
}

Value Reading::encodeNumberIn(std::string_view field, std::size_t column, std::size_t line) {
  const auto& [name, type, composite] = file_->columns()[column];
  if (type == Type::floatingPoint) return encodeFloatIn(field, file_->columns()[column], line);
  field = trimmed(field);
  const auto number = numberIn(field);
  if (!number) {
    const std::string remedy =
        field.empty() ? "fill it in, or delete the row"
                      : fmt::format("correct it, or declare {} as symbol if it holds names", name);
    const std::string elsewhere = fmt::format(
        ". If the facts stand elsewhere, set {}, .columns or .separator", file_->key("skip_rows"));
    badValue(line, fmt::format("{} in column {} is not a whole number; {}{}", inQuotes(field), name,
                               remedy, rows_ == 0 ? elsewhere : ""));
  }
  const auto value = encodeNumber(*number, type);
  if (!value) {
    const Type other = type == Type::number ? Type::unsignedNumber : Type::number;
    const std::string wider =
        encodeNumber(*number, other) ? fmt::format("{}, or as ", nameOf(other)) : "";
    badValue(line, fmt::format("{}; declare {} as {}symbol, which takes ids of any length",
                               outOfRange(field, type), name, wider));
  }
  requireOneSpelling(field, spellings_[column], line);
  return *value;
}

Value Reading::encodeFloatIn(std::string_view field, const Column& column, std::size_t line) const {
  if (const auto value = floatIn(field)) return *value;
  badValue(line, fmt::format("{} in column {} is not a float; write it as 1234.5 or 1.2345e3, up "
                             "to 3.4e38, or delete the row",
                             inQuotes(trimmed(field)), column.name));
}

void Reading::requireRecordIn(std::string_view field, const Column& column, std::size_t line) {
  const std::span<const Constructor> constructors = file_->request().constructors;
  if (tried_.constructors.empty()) {
    tried_.constructors.assign(constructors.begin(), constructors.end());
  }
  try {
    parseRecord(field, column.composite, tried_);
  } catch (const BadRecord& error) {
    badValue(line, fmt::format("{} in column {} is not of its type: {}; correct it, and quote any "
                               "symbol in it that holds a comma or a bracket",
                               inQuotes(field), column.name, error.what()));
  }
}

void Reading::requireOneSpelling(std::string_view field, Spellings& seen, std::size_t line) const {
  if (mayHaveThousandsPoint(field)) {
    if (seen.withThreeZeros == 0) seen.withThreeZeros = line;
  } else if (seen.plain == 0 && field.find('.') == std::string_view::npos) {
    seen.plain = line;
  }
  if (seen.withThreeZeros == 0 || seen.plain == 0) return;
  badValue(seen.withThreeZeros,
           fmt::format("the '.000' here could be decimals or thousands, since line {} has none; "
                       "write the numbers without either",
                       seen.plain));
}

void Reading::note(const std::string& text) {
  notes_.push_back(file_->name() + ": " + text);
}

void Reading::noteCount(std::string_view verb, std::size_t count, std::string_view noun,
                        std::string_view more) {
  if (count > 0) note(fmt::format("{} {}{}", verb, counted(count, noun), more));
}

Notes Reading::notes() {
  return [this](const std::string& text) { notes_.push_back(text); };
}

void Reading::noteIfFirstRowCounts() {
  const std::vector<std::int64_t>& counts = firstRowCounts_;
  if (!file_->isGraph() || rows_ < 2 || counts.size() < 2) return;
  // "nodes edges", or a matrix's "rows columns entries". An edge may be listed in both directions.
  const bool isOfMatrix = counts.size() == 3 && counts[0] == counts[1];
  const auto edges = static_cast<std::size_t>(counts[isOfMatrix ? 2 : 1]);
  if (rows_ - 1 != edges && rows_ - 1 != 2 * edges) return;
  std::vector<Value> nodes;
  for (std::size_t row = file_->options().undirected ? 2 : 1; row < tuples_.size(); ++row) {
    nodes.insert(nodes.end(), {tuples_[row][0], tuples_[row][1]});
  }
  std::ranges::sort(nodes);
  if (std::unique(nodes.begin(), nodes.end()) - nodes.begin() > counts[0]) return;
  note(
      fmt::format("line {0} looks like a count of nodes and edges, but was read as a fact; {1}={0} "
                  "leaves it out",
                  firstRowLine_, file_->key("skip_rows")));
}

void Reading::doubt(std::size_t line, const std::string& cause) {
  if (!doubt_) doubt_.emplace(Location{file_->name(), line}, cause);
}

void Reading::misfit(std::size_t line, const std::string& cause) const {
  throw Misfit({file_->name(), line}, cause, {rows_, Misfit::Stage::shape});
}

void Reading::badValue(std::size_t line, const std::string& cause) const {
  throw Misfit({file_->name(), line}, cause, {rows_, Misfit::Stage::value});
}

void Reading::badTotal(std::size_t line, const std::string& cause) const {
  throw Misfit({file_->name(), line}, cause, {rows_, Misfit::Stage::total});
}

std::string Reading::textOf(std::size_t row) const {
  if (row >= tuples_.size()) return "nothing more";
  std::vector<std::string> values;
  for (const Column& column : file_->columns()) {
    const Value value = tuples_[row][values.size()];
    values.push_back(column.isText() ? inQuotes(symbols_.decode(value))
                                     : textOfNumber(value, column.type));
  }
  return fmt::format("({})", fmt::join(values, ", "));
}

bool Reading::hasSameRow(const Reading& other, std::size_t row) const {
  if (row >= tuples_.size() || row >= other.tuples_.size()) return false;
  for (std::size_t column = 0; column < places_.size(); ++column) {
    const Value ours = tuples_[row][column];
    const Value theirs = other.tuples_[row][column];
    const bool isSymbol = file_->columns()[column].isText();
    if (isSymbol ? symbols_.decode(ours) != other.symbols_.decode(theirs) : ours != theirs) {
      return false;
    }
  }
  return true;
}

void Reading::requireSameAs(const Reading& other) const {
  for (std::size_t row = 0; row < std::max(tuples_.size(), other.tuples_.size()); ++row) {
    if (hasSameRow(other, row)) continue;
    throw InputError({file_->name(), firstRowLine_},
                     fmt::format("the file can be read in two ways: {} gives {} where {} gives {}; "
                                 "set {} for the first, or {} for the second",
                                 description_, textOf(row), other.description_, other.textOf(row),
                                 file_->key(choice_), file_->key(other.choice_)));
  }
}

std::string Reading::summary() const {
  std::vector<std::string> fields;
  std::vector<std::string> attributes;
  for (const std::size_t place : places_) {
    const bool isNamed = place < names_.size() && !names_[place].empty();
    fields.push_back(isNamed ? inQuotes(names_[place]) : std::to_string(place + 1));
    attributes.push_back(file_->columns()[attributes.size()].name);
  }
  const std::string source =
      fields.empty()
          ? ""
          : fmt::format("column{} {} ", fields.size() > 1 ? "s" : "", fmt::join(fields, ", "));
  return fmt::format(
      "{}: read as {}, {}into {}({}); {}", file_->name(), description_, source,
      file_->request().relation, fmt::join(attributes, ", "),
      tuples_.size() > 0 ? "the first tuple is " + textOf(0) : "there is no fact in it");
}

Tuples Reading::accept(Dictionary& dictionary, const Notes& notes) && {
  if (doubt_) throw InputError(*doubt_);
  notes(summary());
  for (std::size_t index = 0; index < places_.size(); ++index) {
    const Column& column = file_->columns()[index];
    if (!column.isText()) continue;
    std::vector<Value> inProgram(symbols_.size());
    std::vector<bool> isKnown(symbols_.size());
    for (std::size_t row = 0; row < tuples_.size(); ++row) {
      const Value value = tuples_[row][index];
      if (isKnown[value]) continue;
      isKnown[value] = true;
      const std::string& text = symbols_.decode(value);
      inProgram[value] = column.type == Type::symbol
                             ? dictionary.symbols.encode(text)
                             : parseRecord(text, column.composite, dictionary);
    }
    tuples_.translate(index, inProgram);
  }
  noteCount("dropped", selfLoops_, "self-loop");
  noteCount("added the other direction of", mirrored_, "edge");
  noteCount("merged", tuples_.makeSet(), "duplicate row");
  for (const std::string& text : notes_) notes(text);
  return std::move(tuples_);
}

}  // namespace joinsim
