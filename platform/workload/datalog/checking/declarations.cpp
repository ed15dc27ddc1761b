#include "platform/workload/datalog/checking/declarations.h"

#include <algorithm>

#include <fmt/format.h>

#include "platform/support/wording.h"

namespace joinsim {
namespace {

using DirectiveKind = syntax::Directive::Kind;

void declare(const syntax::Directive& decl, DeclaredTypes& types, Program& program) {
  Columns columns;
  std::vector<TypeSystem::Branches> declared;
  for (const syntax::Pair& attribute : decl.pairs) {
    if (std::ranges::count(columns, attribute.name, &Column::name) > 0) {
      throw InputError(attribute.where,
                       "attribute " + inQuotes(attribute.name) + " is declared twice");
    }
    declared.push_back(types.system.named(attribute.value, attribute.where));
    const ValueType type = types.system.rootOf(declared.back());
    columns.push_back({attribute.name, type.kind, type.composite});
  }
  for (const std::string& name : decl.relations) {
    if (std::ranges::count(program.relations, name, &Relation::name) > 0) {
      throw InputError(decl.where, "relation " + inQuotes(name) + " is declared twice");
    }
    program.relations.push_back({name, columns, Tuples(storedArity(columns)), {}, {}});
    types.ofColumns.push_back(declared);
  }
}

/// Whether Soufflé acts on an option that joinsim lacks. Soufflé ignores the options that it does
/// not know.
bool isSouffleOnlyOption(const std::string& name) {
  const auto names = {"compress", "fact-dir", "output-dir", "name", "dbname"};
  return std::ranges::count(names, name) > 0;
}

RelationFile fileOf(const syntax::Directive& directive, const std::string& defaultName,
                    std::vector<std::string>& notes) {
  RelationFile file{defaultName, {}, directive.where};
  const std::string stream = directive.kind == DirectiveKind::input ? "stdin" : "stdout";
  for (const auto& [name, value, where] : directive.pairs) {
    if (name == "filename" && !value.empty()) {
      file.filename = value;
    } else if (name == "IO" && value == stream) {
      file.isStandardStream = true;
    } else if (name == "IO" && value != "file") {
      throw InputError(where, "the option " + inQuotes(name + "=" + value) +
                                  " is not supported; expected IO=file or IO=" + stream);
    } else if (name == "filename" || FactFormat::hasOption(name) || isSouffleOnlyOption(name)) {
      file.format.set(name, name == "columns" ? columnsCountedFromOne(value) : value, where);
      if (name == "columns" && parseInteger(value)) {
        notes.push_back(where.text() + ": a single column is counted from 0 here, as in Soufflé");
      }
    } else if (name != "IO") {
      notes.push_back(where.text() + ": ignored the option " + inQuotes(name) +
                      ", as Soufflé does" + FactFormat::suggestedOption(name));
    }
  }
  const FactFormat& format = file.format;
  if (directive.kind == DirectiveKind::output && format != FactFormat{.delimiter = format.delimiter,
                                                                      .headers = format.headers,
                                                                      .quotes = format.quotes}) {
    throw InputError(directive.where,
                     "in an .output, options other than filename, delimiter, headers and rfc4180 "
                     "are not supported; leave them out");
  }
  return file;
}

void direct(const syntax::Directive& directive, Program& program) {
  for (const std::string& name : directive.relations) {
    Relation& relation = program.relations[program.relationNamed(name, directive.where)];
    if (directive.kind == DirectiveKind::printsize) {
      relation.printSize = true;
      continue;
    }
    const bool isInput = directive.kind == DirectiveKind::input;
    std::vector<RelationFile>& files = isInput ? relation.inputs : relation.outputs;
    const RelationFile file =
        fileOf(directive, name + (isInput ? ".facts" : ".csv"), program.notes);
    const bool isRepeat = std::ranges::any_of(files, [&](const RelationFile& other) {
      return other.filename == file.filename && other.format == file.format &&
             other.isStandardStream == file.isStandardStream;
    });
    if (!isRepeat) files.push_back(file);
  }
}

}  // namespace

DeclaredTypes declareRelations(const syntax::Program& written, Program& program) {
  DeclaredTypes types{TypeSystem(written.types, program.dictionary.constructors), {}};
  for (const syntax::Directive& directive : written.directives) {
    if (directive.kind == DirectiveKind::decl) declare(directive, types, program);
  }
  for (const syntax::Directive& directive : written.directives) {
    if (directive.kind != DirectiveKind::decl) direct(directive, program);
  }
  return types;
}

unsigned relationOf(const syntax::Term& atom, const Program& program) {
  const unsigned relation = program.relationNamed(atom.text, atom.where);
  const std::size_t arity = program.relations[relation].columns.size();
  if (atom.operands.size() != arity) {
    throw InputError(atom.where, fmt::format("{} has {}, but is given {}", inQuotes(atom.text),
                                             counted(arity, "column"),
                                             counted(atom.operands.size(), "argument")));
  }
  return relation;
}

}  // namespace joinsim
