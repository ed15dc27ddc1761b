// Any text is either refused with an InputError, or becomes a program that can be planned.

#include "platform/workload/datalog/checking/checker.h"
#include "platform/workload/datalog/planner.h"
#include "platform/workload/datalog/syntax/parser.h"
#include "platform/workload/datalog/syntax/preprocessor.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace joinsim;
  try {
    const SourceText source{std::string(data, size), {"fuzz.dl", 1}};
    // It would read any file that it names.
    if (source.text.find("include") != std::string::npos) return -1;
    std::vector<std::filesystem::path> included;
    Program program =
        checkProgram(parseProgram(preprocess(source, {}, included, [](const std::string&) {})));
    program.sortSymbols();
    planJoins(program, {});
    for (const Rule& rule : program.rules) program.textOf(rule);
  } catch (const InputError&) {
  }
  return 0;
}
