#include "platform/engines/dbmesh/record_layout.h"

#include <algorithm>

#include <fmt/format.h>

#include "platform/engines/common/join_testbed.h"

namespace joinsim::dbmesh {
namespace {

/// Per variable, whether a comparison reads it.
Bound comparedIn(const Rule& rule) {
  Bound compared(rule.variables.size());
  for (const Constraint& constraint : rule.constraints) {
    markVariables(constraint, compared);
    for (const Expression* side : {&constraint.left, &constraint.right}) {
      for (const auto& [op, operand] : *side) {
        if (op == Operator::multiply || op == Operator::divide || op == Operator::modulo ||
            op == Operator::power) {
          throw Unsupported(rule.where,
                            "the dbmesh engine does not support products, quotients or powers");
        }
      }
    }
  }
  return compared;
}

}  // namespace

RecordLayout::RecordLayout(const Rule& rule, const Atom& probeAtom, const Atom& buildAtom,
                           const Hardware& hardware)
    : probe(variablesOf(probeAtom)), build(variablesOf(buildAtom)) {
  const unsigned words = join.packetWords = hardware.packetWords;
  const Bound compared = comparedIn(rule);
  const auto isShared = [&](unsigned variable) {
    return probeAtom.contains(variable) && buildAtom.contains(variable);
  };
  for (std::vector<unsigned>* variables : {&probe, &build}) {
    const auto keys = std::stable_partition(variables->begin(), variables->end(),
                                            [&](unsigned variable) {
                                              return compared[variable] || isShared(variable);
                                            }) -
                      variables->begin();
    if (keys > words) {
      throw Unsupported(rule.where,
                        fmt::format("the dbmesh engine does not support a join on {} columns of "
                                    "one atom, with hardware.packet_words at {}",
                                    keys, words));
    }
  }
  const auto columns = static_cast<unsigned>(std::max(probe.size(), build.size()));
  join.packets = std::max((columns + words - 1) / words, hardware.recordPackets);
  const Pipeline::Config& pipeline = hardware.mesh.pipeline;
  if (pipeline.mapping == Mapping::mergeChain && join.packets > pipeline.length) {
    throw Unsupported(
        rule.where,
        fmt::format(
            "the dbmesh engine does not support records of {} packets, with hardware.length at {}",
            join.packets, pipeline.length));
  }

  const auto wordIn = [](const std::vector<unsigned>& variables, unsigned variable) {
    return static_cast<unsigned>(std::ranges::find(variables, variable) - variables.begin());
  };
  const auto wordOf = [&](unsigned variable) {
    return probeAtom.contains(variable) ? wordIn(probe, variable)
                                        : kMostPacketWords + wordIn(build, variable);
  };
  for (const unsigned variable : probe) {
    if (isShared(variable)) {
      join.equalities.emplace_back(wordIn(probe, variable),
                                   kMostPacketWords + wordIn(build, variable));
    }
  }
  join.comparisons = rule.constraints;
  for (Constraint& comparison : join.comparisons) {
    for (Expression* side : {&comparison.left, &comparison.right}) {
      for (auto& [op, operand] : *side) {
        operand = op == Operator::variable ? wordOf(operand) : operand;
      }
    }
  }

  if (join.packets == 1 && rule.headVariables.size() <= words) {
    result = rule.headVariables;
    for (const unsigned variable : result) join.resultWords.push_back(wordOf(variable));
    result.resize(words, kPadding);
    return;
  }
  // The probe's first packet travels furthest, so in a group it meets the build's last packet.
  for (unsigned packet = 0; packet < join.packets; ++packet) {
    const unsigned ofBuild =
        pipeline.mapping == Mapping::naive ? packet : join.packets - 1 - packet;
    for (unsigned word = packet * words; word < (packet + 1) * words; ++word) {
      result.push_back(word < probe.size() ? probe[word] : kPadding);
    }
    for (unsigned word = ofBuild * words; word < (ofBuild + 1) * words; ++word) {
      result.push_back(word < build.size() ? build[word] : kPadding);
    }
  }
}

}  // namespace joinsim::dbmesh
