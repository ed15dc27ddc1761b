#include "platform/workload/facts/fact_reader.h"

#include <map>

#include <fmt/format.h>

#include "platform/workload/facts/formats/dialects.h"
#include "platform/workload/facts/formats/dimacs.h"
#include "platform/workload/facts/formats/matrix_market.h"
#include "platform/workload/facts/formats/metis.h"
#include "platform/workload/facts/formats/souffle.h"

namespace joinsim {
namespace {

Reading readAs(FileFormat format, FactFile& file) {
  switch (format) {
    case FileFormat::souffle:
      return readSouffle(file);
    case FileFormat::matrixMarket:
      return readMatrixMarket(file);
    case FileFormat::dimacs:
      return readDimacs(file);
    case FileFormat::metis:
      return readMetis(file);
    default:
      return readWithBestDialect(file);
  }
}

void refuseLfsPointer(const FactFile& file) {
  const auto lines = file.firstLines();
  if (lines.size() > 1 && lines[0].starts_with("version https://git-lfs.") &&
      lines[1].starts_with("oid ")) {
    throw InputError({file.name(), 1},
                     "this is a Git LFS pointer, not the data; fetch the data with 'git lfs pull'");
  }
}

bool isForSouffle(const FactFile& file) {
  return (file.request().isNamedByProgram || file.extension() == ".facts") && file.places() &&
         !file.options().comments.value_or(false);
}

/// The format that the file's extension suggests. It is only a hint, since other files use these
/// extensions too.
std::optional<FileFormat> hintedFormat(const FactFile& file) {
  const std::map<std::string, FileFormat> formats{
      {".graph", FileFormat::metis},   {".metis", FileFormat::metis}, {".gr", FileFormat::dimacs},
      {".dimacs", FileFormat::dimacs}, {".col", FileFormat::dimacs},  {".clq", FileFormat::dimacs}};
  const auto found = formats.find(file.extension());
  return found != formats.end() ? std::optional(found->second) : std::nullopt;
}

/// Reads a file with no signature, as a table or as METIS. It may fit both: a METIS graph whose
/// nodes all have two neighbours is a valid edge list too.
Reading readUnannounced(FactFile& file) {
  Attempts attempts;
  std::optional<Reading> table = attempts.attempt([&] { return readWithBestDialect(file); });
  const bool mayBeMetis =
      !table || (!table->firstRowCounts().empty() &&
                 static_cast<std::size_t>(table->firstRowCounts().front()) + 1 >= table->rows());
  std::optional<Reading> metis;
  if (mayBeMetis && file.isGraph() && !file.isVerbatim()) {
    metis = Attempts().attempt([&] { return readMetis(file); });
  }
  if (metis && metis->rows() == 0) metis.reset();
  if (table && metis) table->requireSameAs(*metis);
  if (!table && !metis) attempts.refuse();
  return std::move(table ? *table : *metis);
}

Reading readInLikeliestFormat(FactFile& file) {
  if (file.columns().empty()) return readSouffle(file);
  if (file.options().kind != FileFormat::automatic) return readAs(file.options().kind, file);
  if (isForSouffle(file)) {
    if (auto reading = Attempts().attempt([&] { return readSouffle(file); })) {
      return std::move(*reading);
    }
  }
  if (hasMatrixMarketBanner(file) || file.extension() == ".mtx") return readMatrixMarket(file);
  if (hasDimacsProblemLine(file)) return readDimacs(file);
  const std::optional<FileFormat> hinted = hintedFormat(file);
  if (!hinted) return readUnannounced(file);
  try {
    return readAs(*hinted, file);
  } catch (const Misfit& misfit) {
    // If every line fits, the file is damaged rather than of another format.
    if (misfit.progress().stage == Misfit::Stage::total && misfit.progress().rows > 0) throw;
    std::optional<Reading> table = Attempts().attempt([&] { return readWithBestDialect(file); });
    if (!table) throw;
    table->note(
        fmt::format("despite its name, it is no {} file: {}", nameOf(*hinted), misfit.what()));
    return std::move(*table);
  }
}

}  // namespace

Tuples readFacts(const FactRequest& request, Dictionary& dictionary, const Notes& notes) {
  FactFile file(request);
  if (!file.isGraph() && (request.format.undirected || request.format.dropSelfLoops)) {
    throw InputError(request.file.namedAt,
                     "undirected and drop_self_loops need a relation whose first two columns have "
                     "one type; leave them out");
  }
  refuseLfsPointer(file);
  Reading reading = readInLikeliestFormat(file);
  file.stored().forget();  // to make room for sorting
  return std::move(reading).accept(dictionary, notes);
}

}  // namespace joinsim
