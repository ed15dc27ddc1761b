// Any text is either refused with an InputError, or becomes a program that can be planned.

#include "platform/workload/datalog/checking/checker.h"
#include "platform/workload/datalog/planner.h"
#include "platform/workload/datalog/syntax/parser.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace joinsim;
  try {
    Program program = checkProgram(parseProgram({std::string(data, size), {"fuzz.dl", 1}}));
    program.sortSymbols();
    planJoins(program, {});
    for (const Rule& rule : program.rules) program.textOf(rule);
  } catch (const InputError&) {
  }
  return 0;
}
