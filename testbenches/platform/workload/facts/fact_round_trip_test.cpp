// Random relations, saved as people and tools save them. Each reads back equal, or is refused.

#include <boost/algorithm/string.hpp>
#include <boost/random/mersenne_twister.hpp>

#include "platform/workload/facts/fact_writer.h"
#include "platform/workload/facts/formats/column_names.h"
#include "testbenches/support/fact_bench.h"

namespace joinsim::testing {
namespace {

class RoundTrip : public FactBench {
 public:
  RoundTrip(unsigned seed, Type type) : random_(seed), type_(type) {
    columns = {{"left", type}, {"right", type}};
  }

  NamedFile souffle() {
    draw("\t\r\n", 1 + below(3));
    isNamedByProgram = chance(2);
    return save(isNamedByProgram ? "e.csv" : "e.facts", linesOf(rows, "\t"));
  }

  NamedFile output() {
    draw("", 1 + below(3));
    format = {
        .delimiter = oneOf({"", "", ",", "::", " "}), .headers = chance(3), .quotes = chance(2)};
    isNamedByProgram = true;
    return writeOutput();
  }

  NamedFile outputNamedByUser() {
    draw("\t\r\n", 2 + below(2));
    tableRows();
    return writeOutput();
  }

  NamedFile csv() {
    draw("", 2);
    const std::string separator = oneOf({",", ",", ";", "\t"});
    const bool hasHeader = !chance(3);
    const bool isSwapped = hasHeader && chance(2);
    const bool hasIndex = hasHeader && chance(2);
    const bool quotesAll = chance(3);
    std::vector<Row> table = tableRows();
    const unsigned names = below(3);
    if (hasHeader) {
      table.insert(table.begin(), names == 0   ? Row{"source", "target"}
                                  : names == 1 ? Row{"Src", "Dst"}
                                               : Row{"left", "right"});
    }
    for (std::size_t at = 0; at < table.size(); ++at) {
      Row& row = table[at];
      if (isSwapped) std::swap(row[0], row[1]);
      if (hasIndex) row.insert(row.begin(), at == 0 ? "" : std::to_string(at - 1));
      for (std::string& field : row) {
        if (quotesAll || field.find_first_of(separator + "\"\r\n") != std::string::npos) {
          field = '"' + boost::replace_all_copy(field, "\"", "\"\"") + '"';
        }
      }
    }
    const std::string name = separator == "\t" ? "e.tsv" : oneOf({"e.csv", "e.csv", "e.txt"});
    return save(name, oneOf({"", "\uFEFF"}) + linesOf(table, separator, oneOf({"\n", "\r\n"})));
  }

  NamedFile edgeList() {
    draw(" \t\r\n", 2, false);
    const std::string separator = oneOf({" ", "\t", "   "});
    const std::string more = oneOf({"", "", "0.5", "{'weight': 2, 'kind': 'x'}"});
    std::vector<Row> table = tableRows();
    for (Row& row : table) {
      if (!more.empty()) row.push_back(more);
    }
    const std::string top =
        oneOf({"", "# Directed graph\n# FromNodeId\tToNodeId\n", "% asym unweighted\n"});
    return save(oneOf({"e.txt", "e.edges", "out.e"}), top + linesOf(table, separator));
  }

  NamedFile matrixMarket() {
    const bool isSymmetric = chance(2);
    const std::vector<Row> entries = drawGraph(isSymmetric);
    const bool hasBanner = isSymmetric || chance(2);
    const std::string banner = std::string("%%MatrixMarket matrix coordinate real ") +
                               (isSymmetric ? "symmetric\n" : "general\n");
    return save(hasBanner ? oneOf({"e.mtx", "e.txt"}) : "e.mtx",
                (hasBanner ? banner : "") + oneOf({"", "%"}) + nodes() + " " + nodes() + " " +
                    std::to_string(entries.size()) + "\n" +
                    linesOf(entries, " ", oneOf({"\n", " 1\n", " 0.25\n"})));
  }

  NamedFile dimacs() {
    const bool isUndirected = chance(2);
    std::vector<Row> entries = drawGraph(isUndirected);
    for (Row& entry : entries) entry.insert(entry.begin(), isUndirected ? "e" : "a");
    return save(oneOf({"e.gr", "e.txt"}), std::string("c random\np ") +
                                              (isUndirected ? "edge " : "sp ") + nodes() + " " +
                                              std::to_string(entries.size()) + "\n" +
                                              linesOf(entries, " ", isUndirected ? "\n" : " 7\n"));
  }

  NamedFile metis() {
    const std::size_t edges = drawGraph(true).size();
    const bool hasWeights = chance(3);
    std::vector<Row> neighbours(nodes_);
    for (const Row& row : rows) {
      neighbours[std::stoul(row[0]) - 1].push_back(row[1] + (hasWeights ? " 5" : ""));
    }
    return save(oneOf({"e.graph", "e.graph", "e.txt"}), nodes() + " " + std::to_string(edges) +
                                                            (hasWeights ? " 1\n" : "\n") +
                                                            linesOf(neighbours, " "));
  }

  std::vector<Row> rows;
  std::string text;  ///< of the file, before it was packed

 private:
  unsigned below(std::size_t bound) { return static_cast<unsigned>(random_() % bound); }
  bool chance(unsigned oneIn) { return below(oneIn) == 0; }
  std::string oneOf(const std::vector<std::string>& choices) {
    return choices[below(choices.size())];
  }
  std::string nodes() const { return std::to_string(nodes_); }

  std::string awkwardSymbol() {
    return oneOf({"",       "#tag",  "#",         "# note", "%20",    "//host", "a,b",  "Lee, Ann",
                  "a;b",    "a|b",   "New York",  " pad",   "pad ",   "a\tb",   "a\nb", "a\r\nb",
                  "\"hi\"", "6\"",   "say \"x\"", "'x'",    "m[i,j]", "[",      "]",    "f(a,b)",
                  "{}",     "{a",    "b}",        "0",      "1",      "007",    "1.0",  "-3",
                  "1e5",    "NA",    "source",    "target", "left",   "to",     "id",   "p",
                  "c",      "sep=;", "Zoë",       "日本",   "a\\b",   "()",     "::",   ":"});
  }

  /// Symbols are awkward in a share of the values that differs between relations.
  void draw(const std::string& forbidden, std::size_t arity, bool mayBeEmpty = true) {
    columns.resize(arity, {"more", type_});
    const unsigned oneAwkwardIn = 1 + below(8);
    rows.assign(3 + below(20), {});
    for (Row& row : rows) {
      while (row.size() < arity) {
        const std::string value =
            type_ == Type::number  ? std::to_string(chance(4) ? static_cast<std::int32_t>(random_())
                                                              : static_cast<int>(below(30)))
            : chance(oneAwkwardIn) ? awkwardSymbol()
                                   : "n" + std::to_string(below(30));
        if (value.find_first_of(forbidden) == std::string::npos && (mayBeEmpty || !value.empty())) {
          row.push_back(value);
        }
      }
    }
  }

  /// By definition, a table's first line is a comment if it starts with "# ", and its header if it
  /// has the usual names. A line of separators alone is blank.
  std::vector<Row> tableRows() {
    if (readsLikeComment(rows[0][0]) || placesByMeaning(columns, rows[0])) {
      rows[0].assign(columns.size(), "first");
    }
    for (Row& row : rows) {
      if (row == Row(row.size())) row[0] = "filled";
    }
    return rows;
  }

  /// Returns each edge once. The nodes count from 1.
  std::vector<Row> drawGraph(bool isUndirected) {
    nodes_ = 3 + below(10);
    std::set<Row> edges;
    for (unsigned left = 1 + below(20); left > 0; --left) {
      const unsigned from = 2 + below(nodes_ - 1);
      Row edge{std::to_string(from), std::to_string(1 + below(from - 1))};
      if (!isUndirected && chance(2)) std::swap(edge[0], edge[1]);
      if (!edges.insert(edge).second) continue;
      rows.push_back(edge);
      if (isUndirected) rows.push_back({edge[1], edge[0]});
    }
    return {edges.begin(), edges.end()};
  }

  static std::string linesOf(const std::vector<Row>& table, const std::string& separator,
                             const std::string& end = "\n") {
    std::string lines;
    for (const Row& row : table) lines += boost::join(row, separator) + end;
    return lines;
  }

  NamedFile save(const std::string& name, const std::string& content) {
    NamedFile file = write(name, text = content);
    if (!chance(40)) return file;
    const std::vector<Row> packings{
        {"gzip", ".gz"}, {"bzip2", ".bz2"}, {"xz", ".xz"}, {"zstd", ".zst"}, {"zip -q", ".zip"}};
    const Row& packing = packings[below(packings.size())];
    return write(name + packing[1], shell(packing[0] + " <" + name).out);
  }

  NamedFile writeOutput() {
    NamedFile file{path("e.csv"), {"test"}};
    Dictionary dictionary;
    FactWriter writer(file, columns, format, {"test"}, dictionary);
    for (const Row& row : rows) {
      std::vector<Value> tuple;
      for (const std::string& value : row) {
        tuple.push_back(type_ == Type::symbol ? dictionary.symbols.encode(value)
                                              : encodeNumber(std::stoll(value), type_).value());
      }
      writer.write(tuple);
    }
    writer.close();
    writer.commit();
    text = read("e.csv");
    return file;
  }

  boost::random::mt19937 random_;
  const Type type_;
  unsigned nodes_ = 0;
};

}  // namespace

TEST_CASE("A random relation in any format reads back equal, or is refused") {
  // Refusing everything must not pass, so each format has a percentage of its numbers and of
  // its symbols that must be read.
  using Save = NamedFile (RoundTrip::*)();
  const std::vector<std::tuple<std::string, Save, unsigned, unsigned>> formats{
      {"souffle", &RoundTrip::souffle, 100, 100},
      {"output", &RoundTrip::output, 100, 70},
      {"output named by the user", &RoundTrip::outputNamedByUser, 100, 95},
      {"csv", &RoundTrip::csv, 100, 70},
      {"edge list", &RoundTrip::edgeList, 100, 40},
      {"matrix market", &RoundTrip::matrixMarket, 100, 100},
      {"dimacs", &RoundTrip::dimacs, 100, 100},
      {"metis", &RoundTrip::metis, 95, 95}};
  const char* const asked = std::getenv("JOINSIM_SEEDS");
  const unsigned seeds = asked != nullptr ? static_cast<unsigned>(std::stoul(asked)) : 600;
  for (const auto& [format, save, leastOfNumbers, leastOfSymbols] : formats) {
    for (const Type type : {Type::number, Type::symbol}) {
      unsigned read = 0;
      for (unsigned seed = 1; seed <= seeds; ++seed) {
        RoundTrip trip(seed, type);
        try {
          const std::vector<Row> rows = trip.rowsIn((trip.*save)());
          ++read;
          CAPTURE(format, seed, trip.text, trip.notes);
          CHECK(
              (std::set(rows.begin(), rows.end()) == std::set(trip.rows.begin(), trip.rows.end())));
        } catch (const InputError& refusal) {
          CHECK_THAT(refusal.what(), Contains("; "));
        }
      }
      CAPTURE(format, nameOf(type));
      CHECK(100 * read >= seeds * (type == Type::number ? leastOfNumbers : leastOfSymbols));
    }
  }
}

}  // namespace joinsim::testing
