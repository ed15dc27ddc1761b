#include "platform/workload/datalog/strata.h"

#include <algorithm>
#include <map>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/strong_components.hpp>

#include "platform/support/wording.h"

namespace joinsim {
namespace {

/// For each relation, the number of its group of mutually recursive relations. A group reads only
/// groups numbered lower.
std::vector<unsigned> componentsOf(const Program& program) {
  boost::adjacency_list<> reads(program.relations.size());
  for (const Rule& rule : program.rules) {
    for (const Atom& atom : rule.body) boost::add_edge(rule.head, atom.relation, reads);
  }
  std::vector<unsigned> components(program.relations.size());
  if (!components.empty()) boost::strong_components(reads, components.data());
  return components;
}

}  // namespace

std::vector<Stratum> stratify(const Program& program) {
  const std::vector<unsigned> componentOf = componentsOf(program);
  std::vector<const Rule*> rules;
  for (const Rule& rule : program.rules) rules.push_back(&rule);
  std::ranges::stable_sort(rules, {}, [&](const Rule* rule) { return componentOf[rule->head]; });

  struct Component {
    unsigned depth = 0;  ///< the longest chain of derived relations that ends in it
    bool isRecursive = false;
  };
  std::vector<Component> components(componentOf.size());
  for (const Rule* rule : rules) {
    Component& own = components[componentOf[rule->head]];
    own.depth = std::max(own.depth, 1U);
    for (const Atom& atom : rule->body) {
      const Component& read = components[componentOf[atom.relation]];
      if (&read != &own) {
        own.depth = std::max(own.depth, read.depth + 1);
      } else if (&atom >= rule->body.data() + rule->atoms.size()) {
        throw InputError(rule->where, "aggregation through recursion: " +
                                          inQuotes(program.relations[atom.relation].name) +
                                          " is aggregated here, but depends on this rule");
      } else if (atom.negated) {
        throw InputError(rule->where, "negation through recursion: " +
                                          inQuotes(program.relations[atom.relation].name) +
                                          " is negated here, but depends on this rule");
      } else {
        own.isRecursive = true;
      }
    }
  }

  std::map<std::pair<unsigned, unsigned>, Stratum> byDepth;
  for (unsigned index = 0; index < program.rules.size(); ++index) {
    const unsigned head = program.rules[index].head;
    const auto [depth, isRecursive] = components[componentOf[head]];
    Stratum& stratum = byDepth[{depth, isRecursive ? componentOf[head] + 1 : 0}];
    stratum.isRecursive = isRecursive;
    stratum.rules.push_back(index);
    if (!stratum.derives(head)) stratum.relations.push_back(head);
  }
  std::vector<Stratum> strata;
  for (auto& [place, stratum] : byDepth) strata.push_back(std::move(stratum));
  return strata;
}

}  // namespace joinsim
