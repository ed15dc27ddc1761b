// The tables of docs/validation.md: each model beside published figures, and beside itself.

#include <algorithm>
#include <span>

#include <systemc>

#include "testbenches/validation/tables.h"

int sc_main(int argc, char* argv[]) {
  using namespace joinsim::benchmark;
  using Table = std::pair<std::string, void (*)()>;
  const std::vector<Table> tables{
      {"leapfrog", validateLeapfrog}, {"area", validateArea},
      {"sampled", validateSampling},  {"scale", validateAtScale},
      {"triejax", validateTrieJax},   {"plasticine", validatePlasticine},
      {"dbmesh", validateDbMesh}};
  std::vector<Table> chosen;
  for (const std::string name : std::span(argv + 1, argv + argc)) {
    const auto table = std::ranges::find(tables, name, &Table::first);
    if (table == tables.end()) {
      fmt::print(stderr, "error: no table is named {}; scripts/validate lists them\n", name);
      return 2;
    }
    chosen.push_back(*table);
  }
  for (const auto& [name, print] : chosen.empty() ? tables : chosen) {
    fmt::print("\n## {}\n", name);
    print();
  }
  return 0;
}
