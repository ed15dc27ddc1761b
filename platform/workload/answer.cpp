#include "platform/workload/answer.h"

#include <algorithm>
#include <set>

namespace joinsim {

Answer::Answer(const Program& program, const std::optional<NamedFile>& outputFolder, bool prints)
    : relations_(program.relations.size()) {
  if (program.callsHost()) {
    dictionary_ = std::make_shared<Dictionary>(program.dictionary);
    content_.emplace(*dictionary_);
  }
  std::set<std::filesystem::path> written;
  for (unsigned index = 0; index < relations_.size(); ++index) {
    const Relation& relation = program.relations[index];
    relations_[index].columns = relation.columns;
    for (const RelationFile& output : relation.outputs) {
      if (output.isStandardStream ? !prints : !outputFolder) continue;
      std::optional<NamedFile> file;
      if (!output.isStandardStream) {
        file = {outputFolder->path / output.filename, outputFolder->namedAt};
        program.requireNotRead(*file);
        if (!written.insert(file->path.lexically_normal()).second) {
          throw InputError(
              output.where,
              "another .output is written to the same file; give one of them another filename");
        }
      }
      relations_[index].writers.push_back(
          std::make_unique<FactWriter>(file, relation.columns, output.format, output.where,
                                       dictionary_ ? *dictionary_ : program.dictionary));
      writers_.push_back(relations_[index].writers.back().get());
      if (file) continue;
      const std::string header = output.format.headers.value_or(false)
                                     ? "\n" + FactWriter::headerOf(relation.columns, output.format)
                                     : "";
      printers_.emplace_back(relation.name + header, writers_.back());
    }
    if (program.isDerived(index)) continue;
    for (std::size_t row = 0; row < relation.facts.size(); ++row) add(index, relation.facts[row]);
  }
}

std::string Answer::printed() const {
  std::string text;
  for (const auto& [heading, writer] : printers_) {
    text += "---------------\n" + heading + "\n===============\n" + writer->text();
    text += "===============\n";
  }
  return text;
}

bool Answer::hasFailed() const {
  return std::ranges::any_of(writers_, &FactWriter::hasFailed);
}

void Answer::close() {
  for (FactWriter* writer : writers_) writer->close();
}

void Answer::commit() {
  close();
  for (FactWriter* writer : writers_) writer->commit();
}

}  // namespace joinsim
