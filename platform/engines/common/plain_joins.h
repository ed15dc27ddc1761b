#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "platform/workload/datalog/program.h"

// Rules as the engines see them that only join.
namespace joinsim {

/// Refuses aggregates, ranges, host calls and arithmetic on floats, in the name of `engine`.
void requireCoreLanguage(const Program& program, std::string_view engine);

/// Refuses a program that is more than joins without recursion, in the name of `engine`.
void requirePlainJoins(const Program& program, std::string_view engine,
                       bool takesComparisons = false);

/// An atom's variables, in the order of its columns.
std::vector<unsigned> variablesOf(const Atom& atom);

/// The atoms of a rule that have any.
std::vector<Atom> joinedAtoms(const Rule& rule);

/// The equalities that stand for an atom's constants and repeated variables.
std::vector<Constraint> selectionsOn(const Rule& rule, const Atom& atom);

/// The set of an atom's `tuples` that meet those, with the columns of these variables.
Tuples projectionOf(const Tuples& tuples, const Rule& rule, const Atom& atom,
                    std::span<const unsigned> variables);

}  // namespace joinsim
