#include "platform/workload/facts/formats/metis.h"

#include <array>

#include <fmt/format.h>

#include "platform/support/wording.h"
#include "platform/workload/facts/formats/row_reader.h"
#include "platform/workload/relations/fingerprint.h"

namespace joinsim {
namespace {

class MetisReader {
 public:
  explicit MetisReader(FactFile& file)
      : file_(file), reading_(file, FileFormat::metis), rows_(file, {}, reading_.notes()) {}

  Reading read() && {
    reading_.chooseAmong({"node", "neighbour", "weight"});
    readHeader();
    std::int64_t node = 0;
    while (nextLine()) {
      const bool isEmpty = trimmed(rows_.text()).empty();  // a node without neighbours
      if (++node > nodes_ && !isEmpty) {
        refuse(rows_.line(), fmt::format("line {} promises only {} nodes", headerLine_, nodes_));
      }
      if (!isEmpty) readNeighbours(node);
    }
    // An editor may have cut off the empty lines of the last nodes, so only the edges are counted.
    if (reading_.rows() + loops_ != 2 * edges_) {
      reading_.badTotal(
          headerLine_,
          withRemedy(fmt::format(
              "this line promises {}, each listed from both ends, but the file lists {}",
              counted(edges_, "edge"), counted(reading_.rows(), "neighbour"))));
    }
    if (forward_ != backward_) {
      reading_.badTotal(headerLine_, withRemedy("an edge is listed from only one of its ends"));
    }
    return std::move(reading_);
  }

 private:
  bool nextLine() {
    while (rows_.next()) {
      if (!hasCommentMark(rows_.text())) return true;
    }
    return false;
  }

  void readHeader() {
    std::vector<std::string_view> words;
    while (words.empty() && nextLine()) words = wordsOf(rows_.text());
    headerLine_ = rows_.line();
    const std::vector<std::int64_t> counts = countsIn(words);
    // The format's three digits say whether there are node sizes, node weights and edge weights.
    const std::int64_t format = counts.size() > 2 ? counts[2] : 0;
    if (counts.size() < 2 || counts.size() > 4 || format > 111 || format / 10 % 10 > 1 ||
        format % 10 > 1) {
      refuse(headerLine_, "expected the line 'NODES EDGES [FORMAT [WEIGHTS]]'");
    }
    nodes_ = counts[0];
    edges_ = static_cast<std::size_t>(counts[1]);
    const auto nodeWeights = static_cast<std::size_t>(counts.size() > 3 ? counts[3] : 1);
    nodeFields_ = (format >= 100 ? 1 : 0) + (format / 10 % 10 == 1 ? nodeWeights : 0);
    edgeFields_ = format % 10 == 1 ? 2 : 1;
  }

  void readNeighbours(std::int64_t node) {
    rows_.split();
    const Fields fields = rows_.fields();
    if (fields.size() < nodeFields_ || (fields.size() - nodeFields_) % edgeFields_ != 0) {
      refuse(rows_.line(), fmt::format("a weight that line {} promises is missing", headerLine_));
    }
    reading_.requireValues(1 + edgeFields_, rows_.line());
    const std::string name = std::to_string(node);
    for (std::size_t at = nodeFields_; at < fields.size(); at += edgeFields_) {
      const std::int64_t neighbour = parseInteger(fields[at]).value_or(0);
      if (neighbour < 1 || neighbour > nodes_) {
        refuse(rows_.line(),
               fmt::format("{} is not a node from 1 to {}", inQuotes(fields[at]), nodes_));
      }
      const auto from = static_cast<Value>(node);
      const auto to = static_cast<Value>(neighbour);
      forward_.add(TupleHash::of(std::array{from, to}));
      backward_.add(TupleHash::of(std::array{to, from}));
      loops_ += from == to ? 1 : 0;
      reading_.add(std::array<std::string_view, 3>{name, fields[at], fields[at + edgeFields_ - 1]},
                   rows_.line());
    }
  }

  std::string withRemedy(const std::string& cause) const {
    return fmt::format("{}; correct this METIS file, or name another format with {}", cause,
                       file_.key("format"));
  }

  [[noreturn]] void refuse(std::size_t line, const std::string& cause) const {
    reading_.misfit(line, withRemedy(cause));
  }

  FactFile& file_;
  Reading reading_;
  RowReader rows_;
  std::size_t headerLine_ = 0;
  std::int64_t nodes_ = 0;
  std::size_t edges_ = 0;
  std::size_t nodeFields_ = 0;  ///< before the neighbours
  std::size_t edgeFields_ = 1;  ///< for each neighbour
  std::size_t loops_ = 0;       ///< self-loops, which are listed only once
  Fingerprint forward_;
  Fingerprint backward_;
};

}  // namespace

Reading readMetis(FactFile& file) {
  return MetisReader(file).read();
}

}  // namespace joinsim
