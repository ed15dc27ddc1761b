#pragma once

#include <array>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "testbenches/benchmarks/simulation.h"

namespace joinsim::benchmark {

// Each prints the tables of one engine.
void validateLeapfrog();
void validateArea();
void validateSampling();
void validateAtScale();
void validateTrieJax();
void validatePlasticine();
void validateDbMesh();

inline const Assignments kFast{"timing=fast"};

/// Starts a Markdown table.
void printHeader(const std::vector<std::string>& columns);
void printRow(const std::vector<std::string>& cells);

std::string error(double value, double reference);
std::string ratio(double value, double reference);
std::string percent(double share);

/// Sets keys under `hardware`, written as the inside of a YAML map.
Assignments hardware(const std::string& keys);

inline constexpr std::array kSnapGraphs{
    "ca-GrQc.txt",        "ego-Facebook.txt",          "p2p-Gnutella04.txt",
    "p2p-Gnutella31.txt", "soc-sign-bitcoinalpha.csv", "wiki-Vote.txt"};

/// Those of Table 1 of its paper.
inline constexpr std::array kTrieJaxQueries{"path3", "path4", "cycle3", "cycle4", "clique4"};

/// Whether JOINSIM_DATA_DIR names the folder that the next two read.
bool hasRealData();
/// A program on a graph's file, or on a folder of facts.
Assignments realWorkload(const std::string& program, const std::string& input);
/// What expected.tsv gives for a program of one relation.
double expectedSize(const std::string& program, const std::string& graph);
std::string nameOf(const std::string& program, const std::string& input);

}  // namespace joinsim::benchmark
