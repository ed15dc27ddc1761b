#pragma once

#include <optional>
#include <string>
#include <vector>

#include "platform/support/output_file.h"
#include "platform/workload/facts/formats/row_reader.h"

namespace joinsim {

/// Writes a relation as Soufflé does: a row a line, with tabs unless the format says otherwise. It
/// fails rather than write a row that would not read back.
class FactWriter {
 public:
  /// `where` is the .output directive. Without a file, it keeps the rows as text().
  FactWriter(const std::optional<NamedFile>& file, const Columns& columns, const FactFormat& format,
             Location where, const Dictionary& dictionary);

  static std::string headerOf(const Columns& columns, const FactFormat& format);

  void write(Tuple tuple);

  /// Whether a row was refused or a write failed. If so, close() throws the cause.
  bool hasFailed() const { return refusal_ || (file_ && file_->hasFailed()); }
  void close();
  void commit() {
    if (file_) file_->commit();
  }
  const std::string& text() const { return text_; }

 private:
  void checkLine();
  void endLine();

  std::optional<OutputFile> file_;
  std::string text_;
  const Columns& columns_;
  const Dialect dialect_;
  const Location where_;
  const Dictionary& dictionary_;
  const bool needsChecking_;
  std::string line_;
  std::vector<std::size_t> fieldEnds_;  ///< in line_
  std::optional<InputError> refusal_;
};

}  // namespace joinsim
