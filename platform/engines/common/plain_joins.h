#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "platform/workload/datalog/program.h"

// Helpers for the engines that support only a part of the language.
namespace joinsim {

/// Refuses aggregates, ranges, host calls and arithmetic on floats. The error names `engine`.
void requireCoreLanguage(const Program& program, std::string_view engine);

/// Refuses a program that needs more than joins without recursion. The error names `engine`.
void requirePlainJoins(const Program& program, std::string_view engine,
                       bool takesComparisons = false);

/// An atom's variables, in the order of its columns.
std::vector<unsigned> variablesOf(const Atom& atom);

/// The atoms of a rule that have variables.
std::vector<Atom> joinedAtoms(const Rule& rule);

/// The equalities that stand for an atom's constants and repeated variables.
std::vector<Constraint> selectionsOn(const Rule& rule, const Atom& atom);

/// The set of an atom's `tuples` that meet selectionsOn(), projected onto these variables.
Tuples projectionOf(const Tuples& tuples, const Rule& rule, const Atom& atom,
                    std::span<const unsigned> variables);

}  // namespace joinsim
