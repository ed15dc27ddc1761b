#include "platform/workload/reference/evaluator.h"

#include <deque>

#include "platform/workload/reference/hash_join.h"
#include "platform/workload/relations/content_hash.h"

namespace joinsim {
namespace {

using reference::HashJoin;
using reference::Table;

/// Returns whether any relation has grown.
bool publish(const Stratum& stratum, std::vector<Table>& tables) {
  bool hasGrown = false;
  for (const unsigned relation : stratum.relations) {
    tables[relation].publish();
    hasGrown = hasGrown || tables[relation].deltaStart() < tables[relation].published();
  }
  return hasGrown;
}

HashJoin::Sink sinkFor(const Rule& rule, const auto& take) {
  return
      [&rule, take, tuple = std::vector<Value>(rule.headVariables.size())](Tuple binding) mutable {
        std::ranges::transform(rule.headVariables, tuple.begin(),
                               [&](unsigned variable) { return binding[variable]; });
        take(tuple);
      };
}

}  // namespace

std::vector<Fingerprint> referenceAnswer(const Program& program,
                                         const std::function<void()>& heartbeat) {
  reference::Evaluation evaluation{{}, {}, heartbeat};
  std::vector<Table>& tables = evaluation.tables;
  for (const Relation& relation : program.relations) {
    Table& table = tables.emplace_back(relation.facts.arity());
    for (std::size_t row = 0; row < relation.facts.size(); ++row) table.insert(relation.facts[row]);
    table.publish();
  }
  std::optional<ContentHash> content;
  if (program.callsHost()) {
    content.emplace(evaluation.functors.emplace(program.dictionary).dictionary());
  }
  std::vector<Fingerprint> answer(tables.size());
  const auto add = [&](std::size_t relation, Tuple tuple) {
    answer[relation].add(content ? content->of(tuple, program.relations[relation].columns)
                                 : TupleHash::of(tuple));
  };

  for (const Stratum& stratum : program.strata) {
    std::deque<HashJoin> joins;
    for (const unsigned index : stratum.rules) {
      const Rule& rule = program.rules[index];
      const auto take = [&, head = rule.head,
                         streams = program.isStreamed(rule.head)](Tuple tuple) {
        streams ? add(head, tuple) : tables[head].insert(tuple);
      };
      joins.emplace_back(rule, rule, evaluation, sinkFor(rule, take)).joinAll();
    }
    while (publish(stratum, tables)) {
      for (std::size_t index = 0; index < joins.size(); ++index) {
        const std::vector<Atom>& body = program.rules[stratum.rules[index]].body;
        for (unsigned atom = 0; atom < body.size(); ++atom) {
          if (stratum.derives(body[atom].relation)) joins[index].joinDelta(atom);
        }
      }
    }
  }

  for (std::size_t relation = 0; relation < tables.size(); ++relation) {
    const Tuples& rows = tables[relation].rows();
    for (std::size_t row = 0; row < rows.size(); ++row) add(relation, rows[row]);
  }
  return answer;
}

}  // namespace joinsim
