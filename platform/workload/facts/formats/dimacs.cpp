#include "platform/workload/facts/formats/dimacs.h"

#include <algorithm>

#include <fmt/format.h>

#include "platform/support/wording.h"
#include "platform/workload/facts/formats/row_reader.h"

namespace joinsim {
namespace {

bool isDimacsComment(std::string_view line) {
  line = trimmed(line);
  return line.empty() || line.starts_with('c') || hasCommentMark(line);
}

/// The numbers of nodes and edges. Empty unless this is the line "p KIND NODES EDGES".
std::vector<std::int64_t> problemIn(std::string_view line) {
  const std::vector<std::string_view> words = wordsOf(line);
  if (words.size() != 4 || words[0] != "p" || startsLikeNumber(words[1])) return {};
  return countsIn(Fields(words).subspan(2));
}

class DimacsReader {
 public:
  explicit DimacsReader(FactFile& file)
      : file_(file), reading_(file, FileFormat::dimacs), rows_(file, {}, reading_.notes()) {}

  Reading read() && {
    reading_.chooseAmong({"tail", "head", "weight"});
    const std::vector<std::int64_t> problem = nextLine() ? problemIn(rows_.text()) : problemIn("");
    const std::size_t problemLine = rows_.line();
    if (problem.empty()) {
      reading_.misfit(problemLine, "expected DIMACS's line 'p KIND NODES EDGES'; add it, or set " +
                                       file_.key("format"));
    }
    while (nextLine()) readLine(problem[0]);
    // Some files list each edge in both directions, and count it once.
    const auto promised = static_cast<std::size_t>(problem[1]);
    const std::size_t found = reading_.rows();
    if (found != promised && (hasArcs_ || found != 2 * promised)) {
      reading_.badTotal(problemLine,
                        fmt::format("this line promises {}, but the file has {}; fetch "
                                    "the file again, or correct the line",
                                    counted(promised, "edge"), found));
    }
    if (found != promised) {
      reading_.note(fmt::format("line {} promises {}, but the file lists {}", problemLine,
                                counted(promised, "edge"), found));
    }
    reading_.noteCount("skipped", nodeLines_, "line", " about nodes");
    return std::move(reading_);
  }

 private:
  bool nextLine() {
    while (rows_.next()) {
      if (!isDimacsComment(rows_.text())) return true;
    }
    return false;
  }

  void readLine(std::int64_t nodes) {
    rows_.split();
    Fields fields = rows_.fields();
    const std::string_view kind = fields[0];
    if (kind == "n" || kind == "v") {
      ++nodeLines_;
      return;
    }
    if (kind == "a" || kind == "e") fields = fields.subspan(1);
    const auto isNode = [&](std::string_view field) {
      const std::int64_t node = parseInteger(field).value_or(0);
      return node >= 1 && node <= nodes;
    };
    if (fields.size() < 2 || !isNode(fields[0]) || !isNode(fields[1])) {
      reading_.misfit(
          rows_.line(),
          fmt::format("expected 'a' or 'e' and two nodes from 1 to {}, found {}; correct the line",
                      nodes, inQuotes(rows_.text())));
    }
    hasArcs_ = hasArcs_ || kind == "a";
    reading_.requireValues(fields.size(), rows_.line());
    reading_.add(fields, rows_.line(), kind == "a" ? Mirror::none : Mirror::symmetric);
  }

  FactFile& file_;
  Reading reading_;
  RowReader rows_;
  std::size_t nodeLines_ = 0;
  bool hasArcs_ = false;
};

}  // namespace

bool hasDimacsProblemLine(const FactFile& file) {
  const auto first = std::ranges::find_if_not(file.firstLines(), isDimacsComment);
  return first != file.firstLines().end() && !problemIn(*first).empty();
}

Reading readDimacs(FactFile& file) {
  return DimacsReader(file).read();
}

}  // namespace joinsim
