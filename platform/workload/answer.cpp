#include "platform/workload/answer.h"

#include <algorithm>
#include <set>

namespace joinsim {

Answer::Answer(const Program& program, const std::optional<NamedFile>& outputFolder)
    : relations_(program.relations.size()) {
  std::set<std::filesystem::path> written;
  for (unsigned index = 0; index < relations_.size(); ++index) {
    const Relation& relation = program.relations[index];
    for (const RelationFile& output : relation.outputs) {
      if (!outputFolder) break;
      const NamedFile file{outputFolder->path / output.filename, outputFolder->namedAt};
      program.requireNotRead(file);
      if (!written.insert(file.path.lexically_normal()).second) {
        throw InputError(output.where, "another .output is written to the same file");
      }
      relations_[index].writers.push_back(std::make_unique<FactWriter>(
          file, relation.columns, output.format, output.where, program.symbols));
      writers_.push_back(relations_[index].writers.back().get());
    }
    if (program.isDerived(index)) continue;
    for (std::size_t row = 0; row < relation.facts.size(); ++row) add(index, relation.facts[row]);
  }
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
