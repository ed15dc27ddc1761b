#include "platform/engines/leapfrog/program_image.h"

#include <stdexcept>

#include <fmt/format.h>

#include "platform/engines/leapfrog/compiler.h"

namespace joinsim::leapfrog {

ProgramImage::ProgramImage(const Program& program, const JoinPlan& plan,
                           const ImageOptions& options)
    : facts_(program, plan, options.pageSize, options.capacity, options.buildsTries),
      program_(compileProgram(program, plan, facts_, options.countsInPes)),
      descriptor_(encodeDescriptor(program_, options.pageSize)) {
  for (const Relation& relation : program.relations) {
    arities_.push_back(relation.facts.arity());
    isReported_.push_back(relation.isReported());
  }
  if (descriptorBytes().size() > kMostDescriptorBytes) {
    throw InputError(program.rules.empty() ? Location{"the program"} : program.rules.back().where,
                     fmt::format("the compiled program has {} bytes, and the limit is {}",
                                 descriptorBytes().size(), kMostDescriptorBytes));
  }
}

void ProgramImage::refuseRecord() {
  throw std::invalid_argument("these are not whole records of this image's ring");
}

joinsim_relation ProgramImage::directoryEntry(unsigned relation, const ReadMemory& read) const {
  joinsim_relation entry{};
  read(headerOf(descriptor_).directory_offset + relation * sizeof entry,
       std::as_writable_bytes(std::span(&entry, 1)));
  return entry;
}

void ProgramImage::forEachStoredTuple(unsigned relation, const ReadMemory& read,
                                      const std::function<void(Tuple)>& visit) const {
  const joinsim_relation entry = directoryEntry(relation, read);
  if (entry.trie_bytes == 0) return;
  std::vector<TrieNode> nodes(entry.trie_bytes / kNodeBytes);
  read(entry.trie_offset, std::as_writable_bytes(std::span(nodes)));
  const NodeAddress root(
      static_cast<std::uint32_t>((entry.trie_offset - descriptorBytes().size()) / kNodeBytes));
  const std::vector<unsigned>& columns =
      program_.tries[program_.relations[relation].tries.at(0)].columns;
  std::vector<Value> tuple(columns.size());
  const auto walk = [&](const auto& self, std::size_t level, NodeAddress header) -> void {
    if (level == columns.size()) return visit(tuple);
    const std::size_t start = header - root;
    for (std::size_t index = 1; index <= nodes.at(start).value; ++index) {
      const TrieNode& node = nodes.at(start + index);
      tuple[columns[level]] = node.value;
      self(self, level + 1, node.childStart);
    }
  };
  walk(walk, 0, root);
}

}  // namespace joinsim::leapfrog
