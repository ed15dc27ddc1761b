#include "platform/workload/workload.h"

#include <utility>

#include "platform/support/wording.h"
#include "platform/workload/datalog/checking/checker.h"
#include "platform/workload/datalog/syntax/parser.h"
#include "platform/workload/datalog/syntax/size_limits.h"
#include "platform/workload/facts/fact_reader.h"

namespace joinsim {
namespace {

Program loadProgram(const WorkloadSpec& spec, const Notes& notes) {
  if (const auto* benchmark = std::get_if<ThesisBenchmark>(&spec.source)) {
    return benchmark->generate();
  }
  const auto* file = std::get_if<NamedFile>(&spec.source);
  const SourceText source = file != nullptr ? readText(*file, kMostProgramBytes, notes)
                                            : std::get<SourceText>(spec.source);
  std::vector<std::filesystem::path> included;
  Program program =
      checkProgram(parseProgram(preprocess(source, spec.preprocessor, included, notes)));
  program.filesRead = std::move(included);
  for (const std::string& note : program.notes) notes(note);
  if (file != nullptr) program.filesRead.push_back(file->path);
  if (program.relations.empty()) throw InputError(source.start, "the program declares no relation");
  return program;
}

/// A scenario may write a relation's name in any letter case, where that is not ambiguous.
unsigned inputNamed(const Program& program, const std::string& name, const Location& where) {
  const auto inLowerCase = [](const Relation& relation) { return lowerCase(relation.name); };
  const auto& relations = program.relations;
  const bool isUnique = std::ranges::count(relations, lowerCase(name), inLowerCase) == 1;
  const std::size_t dot = name.rfind('.');
  if (!isUnique && dot != std::string::npos &&
      std::ranges::count(relations, lowerCase(name.substr(0, dot)), inLowerCase) > 0) {
    FactFormat().set(name.substr(dot + 1), "on", where);  // refuses it as a misspelt option
  }
  const unsigned index = program.relationNamed(
      isUnique ? std::ranges::find(relations, lowerCase(name), inLowerCase)->name : name, where);
  if (relations[index].inputs.empty()) {
    throw InputError(where, "the program has no .input for " + inQuotes(name));
  }
  return index;
}

template <class Source>
std::map<unsigned, const Source*> byRelation(const std::map<std::string, Source>& sources,
                                             const Program& program) {
  std::map<unsigned, const Source*> found;
  for (const auto& [name, source] : sources) {
    if (!found.emplace(inputNamed(program, name, source.where), &source).second) {
      throw InputError(source.where, "the relation " + inQuotes(name) + " is given twice");
    }
  }
  return found;
}

NamedFile fileInFolder(const Relation& relation, const RelationFile& input,
                       const std::filesystem::path& folder) {
  if (input.isStandardStream) return {"-", input.where};
  const std::filesystem::path path = folder / input.filename;
  const auto isThere = [&](std::string_view suffix) {
    std::error_code error;
    return std::filesystem::exists(path.string().append(suffix), error) || error;
  };
  if (isThere("")) return {path, input.where};
  for (const std::string_view suffix : kPackedSuffixes) {
    if (isThere(suffix)) return {path.string().append(suffix), input.where};
  }
  throw InputError(input.where, "there is no file '" + path.string() + "'; name one with --facts " +
                                    relation.name + "=FILE, or its folder with -F");
}

void loadFacts(Relation& relation, const FactSource& source, const std::filesystem::path& folder,
               Program& program, const Notes& notes) {
  for (const RelationFile& input : relation.inputs) {
    FactRequest request{source.file ? *source.file : fileInFolder(relation, input, folder),
                        relation.name,
                        relation.columns,
                        input.format,
                        !source.file,
                        program.dictionary.constructors};
    for (const auto& [name, value, where] : source.options) request.format.set(name, value, where);
    program.filesRead.push_back(request.file.path);
    const Tuples earlier =
        std::exchange(relation.facts, readFacts(request, program.dictionary, notes));
    for (std::size_t row = 0; row < earlier.size(); ++row) relation.facts.add(earlier[row]);
    if (earlier.size() > 0) relation.facts.makeSet();
    if (source.file) break;
  }
}

void requireOneStandardInput(const Program& program,
                             const std::map<unsigned, const FactSource*>& sources) {
  std::vector<Location> readers;
  for (unsigned index = 0; index < program.relations.size(); ++index) {
    if (sources.contains(index) && sources.at(index)->file) {
      if (sources.at(index)->file->isStandardInput()) readers.push_back(sources.at(index)->where);
      continue;
    }
    for (const RelationFile& input : program.relations[index].inputs) {
      if (input.isStandardStream) readers.push_back(input.where);
    }
  }
  if (readers.size() > 1) {
    throw InputError(
        readers[1],
        "only one relation can be read from standard input; name a file for the others");
  }
}

}  // namespace

Program loadWorkload(const WorkloadSpec& spec, const Notes& notes) {
  Program program = loadProgram(spec, notes);
  const auto sources = byRelation(spec.facts, program);
  const auto graphs = byRelation(spec.graphs, program);
  const auto given = byRelation(spec.tuples, program);
  for (const auto& [relation, tuples] : given) {
    if (!sources.contains(relation) && !graphs.contains(relation)) continue;
    const std::string other = !sources.contains(relation)  ? "is generated too"
                              : sources.at(relation)->file ? "as a file too"
                                                           : "has the options of a file too";
    throw InputError(tuples->where, "the relation " + inQuotes(program.relations[relation].name) +
                                        " is given as tuples, and " + other + "; keep one of them");
  }
  requireOneStandardInput(program, sources);
  for (unsigned index = 0; index < program.relations.size(); ++index) {
    Relation& relation = program.relations[index];
    if (given.contains(index)) {
      given.at(index)->addTo(relation, program.dictionary);
    } else if (graphs.contains(index) && !sources.contains(index)) {
      graphs.at(index)->addTo(relation);
      relation.facts.makeSet();
    } else {
      loadFacts(relation, sources.contains(index) ? *sources.at(index) : FactSource(),
                spec.factFolder, program, notes);
    }
  }
  program.sortSymbols();
  return program;
}

}  // namespace joinsim
