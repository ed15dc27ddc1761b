// The tables of docs/validation.md: each model beside published figures, and beside itself.

#include <algorithm>

#include <systemc>

#include "platform/engines/engine_table.h"
#include "testbenches/validation/tables.h"

int sc_main(int argc, char* argv[]) {
  using namespace joinsim::benchmark;
  const std::map<std::string, void (*)()> engines{
      {"leapfrog", validateLeapfrog}, {"area", validateArea},
      {"sampled", validateSampling},  {"scale", validateAtScale},
      {"triejax", validateTrieJax},   {"plasticine", validatePlasticine},
      {"dbmesh", validateDbMesh},     {"gpulog", validateGpulog}};
  std::vector<std::string> names(argv + 1, argv + argc);
  std::vector<std::string> all = joinsim::engineNames();
  all.insert(all.begin() + 1, {"area", "sampled", "scale"});
  if (names.empty()) names = all;
  for (const std::string& name : names) {
    if (engines.contains(name)) continue;
    fmt::print(stderr, "error: {} is none of {}\n", name, fmt::join(all, ", "));
    return 2;
  }
  for (const std::string& name : names) {
    fmt::print("\n## {}\n", name);
    engines.at(name)();
  }
  return 0;
}
