#include "modules/leapfrog/interface/program_validation.h"

#include <algorithm>
#include <bit>
#include <set>

#include "modules/leapfrog/interface/shape_validation.h"
#include "modules/leapfrog/types/rule_needs.h"

namespace joinsim::leapfrog {
namespace {

using std::ranges::all_of;

bool allBelow(const std::vector<unsigned>& indices, std::size_t end) {
  return all_of(indices, [&](unsigned index) { return index < end; });
}

bool isPermutation(const std::vector<unsigned>& indices) {
  return allBelow(indices, indices.size()) &&
         std::set(indices.begin(), indices.end()).size() == indices.size();
}

bool isValidRule(const CompiledProgram& program, unsigned index) {
  const CompiledRule& rule = program.rules[index];
  const std::size_t levels = rule.shape.clausesAt.size();
  if (rule.shape.index != index || !isValidShape(rule.shape, rule.clauses.size())) return false;
  if (rule.head >= program.relations.size() || !allBelow(rule.headLevels, levels)) return false;
  const std::vector<unsigned>& tries = program.relations[rule.head].tries;
  return (tries.empty() || !rule.shape.isCounted) &&
         (tries.empty() || program.tries[tries.front()].columns.size() == rule.headLevels.size()) &&
         (!rule.deltaClause || *rule.deltaClause < rule.clauses.size()) &&
         all_of(rule.clauses,
                [&](const CompiledClause& clause) { return clause.trie < program.tries.size(); });
}

// The tries lie one after another, each on its own pages, and then the unsorted facts.
bool areSoundFacts(const CompiledProgram& program, unsigned pageNodes) {
  constexpr std::uint64_t kMostNodes = std::uint64_t{1} << 32;
  std::uint64_t end = 0;
  const auto liesWell = [&](const Extent& extent) {
    return extent.first.index() == end && extent.nodes % pageNodes == 0 &&
           extent.nodes <= kMostNodes;
  };
  for (const auto& [columns, facts] : program.tries) {
    const auto& [extent, levelSizes, spareNodes] = facts;
    if (columns.empty() || !isPermutation(columns)) return false;
    if (facts.empty() && extent == Extent()) continue;
    if (!liesWell(extent) || levelSizes.size() != columns.size() ||
        !std::ranges::is_sorted(levelSizes) || levelSizes.front() == 0 ||
        levelSizes.back() > extent.nodes || levelOffsets(levelSizes).back() > extent.nodes) {
      return false;
    }
    end += extent.nodes;
  }
  std::set<unsigned> relations;
  for (const auto& [relation, extent, tuples] : program.unsortedFacts) {
    if (relation >= program.relations.size() || !relations.insert(relation).second) return false;
    const std::vector<unsigned>& tries = program.relations[relation].tries;
    const auto isEmpty = [&](unsigned trie) { return program.tries[trie].facts.empty(); };
    if (!liesWell(extent) || tries.empty() || !all_of(tries, isEmpty) || tuples == 0 ||
        tuples > 2 * extent.nodes / program.tries[tries.front()].columns.size()) {
      return false;
    }
    end += extent.nodes;
  }
  return end == program.imageNodes;
}

// Each trie belongs to one relation, and all tries of a relation have the same number of columns.
bool areSoundRelations(const CompiledProgram& program) {
  std::vector<unsigned> owned;
  for (const auto& [tries] : program.relations) {
    owned.insert(owned.end(), tries.begin(), tries.end());
  }
  const auto hasOneArity = [&](const CompiledRelation& relation) {
    return all_of(relation.tries, [&](unsigned trie) {
      return program.tries[trie].columns.size() ==
             program.tries[relation.tries.front()].columns.size();
    });
  };
  return owned.size() == program.tries.size() && isPermutation(owned) &&
         all_of(program.relations, hasOneArity);
}

bool isValidStratum(const CompiledProgram& program, const CompiledStratum& stratum) {
  const auto isStored = [&](unsigned relation) {
    return !program.relations[relation].tries.empty();
  };
  const auto isUpdated = [&](unsigned rule) {
    const unsigned head = program.rules[rule].head;
    return !isStored(head) || std::ranges::count(stratum.storedRelations, head) == 1;
  };
  return allBelow(stratum.rules, program.rules.size()) &&
         allBelow(stratum.storedRelations, program.relations.size()) &&
         all_of(stratum.storedRelations, isStored) && all_of(stratum.rules, isUpdated);
}

}  // namespace

bool isValidProgram(const CompiledProgram& program, unsigned pageNodes) {
  if (!std::has_single_bit(pageNodes) || !areSoundRelations(program) ||
      !areSoundFacts(program, pageNodes)) {
    return false;
  }
  for (unsigned rule = 0; rule < program.rules.size(); ++rule) {
    if (!isValidRule(program, rule)) return false;
  }
  return all_of(program.strata,
                [&](const CompiledStratum& stratum) { return isValidStratum(program, stratum); });
}

bool fits(const CompiledProgram& program, const Widths& widths) {
  return all_of(program.rules, [&](const CompiledRule& rule) {
    std::set<unsigned> tries;
    for (const CompiledClause& clause : rule.clauses) tries.insert(clause.trie);
    const Widths needed = widthsFor(rule.shape);
    return rule.clauses.size() <= widths.clauses && tries.size() <= widths.tries &&
           needed.variables <= widths.variables && needed.iterators <= widths.iterators &&
           (rule.shape.conditionsAt.empty() || widths.conditions > 0) &&
           needed.conditions <= widths.conditions && needed.accumulators <= widths.accumulators &&
           needed.hasArithmetic <= widths.hasArithmetic &&
           needed.hasNegation <= widths.hasNegation && needed.hasFloats <= widths.hasFloats &&
           needed.hasHostCalls <= widths.hasHostCalls;
  });
}

}  // namespace joinsim::leapfrog
