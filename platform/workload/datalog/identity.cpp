#include "platform/workload/datalog/identity.h"

#include <fstream>
#include <functional>
#include <string>

#include <fmt/format.h>

#include "platform/workload/relations/content_hash.h"

namespace joinsim {
namespace {

// Hashes the executable in pieces, since a buffer for all of it would cost more than a small run.
std::size_t hashOfThisBuild() {
  std::ifstream program("/proc/self/exe", std::ios::binary);
  std::string piece(1 << 16, '\0');
  std::size_t hash = 0;
  while (program.read(piece.data(), std::ssize(piece)).gcount() > 0) {
    piece.resize(static_cast<std::size_t>(program.gcount()));
    hash = 31 * hash + std::hash<std::string>()(piece);
  }
  return hash;
}

}  // namespace

std::string identityOf(const Program& program, std::string_view more) {
  static const std::size_t build = hashOfThisBuild();
  std::string text = fmt::format("{} {}\n", build, more);
  for (const Relation& relation : program.relations) {
    Fingerprint facts;
    for (std::size_t row = 0; row < relation.facts.size(); ++row) {
      facts.add(TupleHash::of(relation.facts[row]));
    }
    text += fmt::format("{} {} {} {} {}", relation.name, relation.printSize,
                        relation.outputs.size(), facts.count, facts.digest);
    for (const Column& column : relation.columns) text += nameOf(column.type);
  }
  // A rule's text shows a constant symbol or record, but the facts were hashed by their encoded
  // numbers. So add the constants' numbers too.
  const auto addNumbers = [&](const Scope& scope) {
    for (const Constraint& constraint : scope.constraints) {
      for (const Expression* side : {&constraint.left, &constraint.right}) {
        for (const Instruction& each : *side) text += fmt::format(" {}", each.operand);
      }
    }
  };
  for (const Rule& rule : program.rules) {
    text += program.textOf(rule);
    forEachScope(rule, addNumbers);
  }
  if (program.callsHost()) text += std::to_string(ContentHash(program.dictionary).ofAll());
  return fmt::format("{:016x}", std::hash<std::string>()(text));
}

}  // namespace joinsim
