#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "platform/support/text_file.h"
#include "platform/workload/datalog/planner.h"
#include "platform/workload/datalog/program.h"
#include "platform/workload/datalog/syntax/preprocessor.h"
#include "platform/workload/facts/given_tuples.h"
#include "platform/workload/generators/graph.h"
#include "platform/workload/generators/thesis_benchmark.h"

namespace joinsim {

/// What a scenario says about the file of one input relation.
struct FactSource {
  struct Option {
    std::string name;
    std::string value;
    Location where;
  };

  std::optional<NamedFile> file;  ///< if unset, the file that the program names
  std::vector<Option> options;
  Location where;
};

/// A scenario's workload: the program, and the source of each input relation.
struct WorkloadSpec {
  /// A program's file, a program's text, or a benchmark.
  std::variant<NamedFile, SourceText, ThesisBenchmark> source;
  std::map<std::string, FactSource> facts;       ///< by relation
  std::map<std::string, GeneratedGraph> graphs;  ///< by relation; `facts` takes precedence
  std::map<std::string, GivenTuples> tuples;  ///< by relation; none may be in `facts` or `graphs`
  std::filesystem::path factFolder;           ///< for the other input relations
  std::vector<VariableOrder> variableOrders;
  PreprocessorOptions preprocessor;
};

/// Reads or generates a program and its facts.
Program loadWorkload(const WorkloadSpec& spec, const Notes& notes);

}  // namespace joinsim
