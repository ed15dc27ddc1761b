#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <vector>

#include "platform/workload/facts/formats/reading.h"

namespace joinsim {

/// How a row is cut into fields.
struct Dialect {
  std::string separator = {};  ///< empty for runs of blanks
  bool quotes = false;         ///< as in RFC 4180
  /// Soufflé's rules: no blank may stand around a quote, and a carriage return alone ends no line.
  /// Without quotes, a comma between [ and ] does not separate.
  bool isSouffle = false;

  static Dialect ofSouffle(const FactFormat& options);

  bool isOnBlanks() const { return separator.empty(); }
  /// The length of the first field of `rest`, if it is not quoted.
  std::size_t fieldLength(std::string_view rest) const;
  /// The separator's name, for a message.
  std::string separatorName() const;
};

/// Reads the lines of a fact file once, after those that `skip_rows` leaves out, and cuts a line
/// into fields on request.
class RowReader {
 public:
  enum class Split : std::uint8_t { whole, openQuote, textAfterQuote };

  RowReader(FactFile& file, Dialect dialect, Notes notes);

  /// Moves to the next line. Returns false at the end of the file.
  bool next();
  std::string_view text() const { return text_; }
  std::size_t line() const { return line_; }
  /// The row's last line. It is later than line() if a quoted field spans lines.
  std::size_t lastLine() const { return lines_.number(); }

  /// Cuts the row that starts on this line. A quoted field may go on in the next lines.
  Split split() { return split(text_, true); }
  /// Like split(), but throws a Misfit of `reading` if the quotes are wrong.
  void splitWhole(const Reading& reading);
  [[noreturn]] void refuseAsNarrow(const Reading& reading) const;
  /// Cuts a part of this line, and reads no further.
  Split splitOnly(std::string_view part) { return split(part, false); }
  /// Treats the {...} that NetworkX writes after the first `fields` fields as one field.
  void allowAttributesAfter(std::size_t fields) { attributesFrom_ = fields; }

  /// Valid until the next call of next().
  Fields fields() const { return fields_; }
  /// The number of fields, without the blank ones at the end.
  std::size_t filledWidth() const;
  bool wasQuoted(std::size_t field) const;
  bool hasAttributes() const { return hasAttributes_; }

 private:
  Split split(std::string_view rest, bool mayGoOn);
  bool takeQuoted(std::string_view& rest, bool mayGoOn);
  /// Keeps text_ and the fields valid while lines_ moves on.
  void keepLine();

  const FactFile& file_;
  const Dialect dialect_;
  const bool isLoneReturnData_;
  LineReader lines_;
  std::size_t line_ = 0;
  std::string_view text_;
  std::vector<std::string_view> fields_;
  std::vector<std::size_t> quoted_;  ///< the indices of the quoted fields
  std::deque<std::string> kept_;     ///< owns the text of views that do not point into lines_
  std::size_t keptFields_ = 0;
  std::size_t rowBytes_ = 0;
  std::size_t attributesFrom_ = SIZE_MAX;
  bool hasAttributes_ = false;
};

}  // namespace joinsim
