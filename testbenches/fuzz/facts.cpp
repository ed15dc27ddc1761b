// Any bytes are either refused with an InputError, or become a set. The last three choose the
// file's format, the relation's columns and the file's options.

#include <array>
#include <bitset>

#include "platform/workload/facts/fact_reader.h"
#include "testbenches/fuzz/memory_file.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace joinsim;
  if (size < 3) return 0;
  const unsigned kind = static_cast<unsigned char>(data[size - 3]);
  const unsigned types = static_cast<unsigned char>(data[size - 2]);
  const std::bitset<8> options(static_cast<unsigned char>(data[size - 1]));
  Columns columns;
  for (unsigned column = 1; column <= types % 4; ++column) {
    columns.push_back({std::string(column, 'c'), static_cast<Type>((types >> 2 * column) % 3)});
  }
  FactFormat format{
      .delimiter = options[0] ? "::" : "", .undirected = options[1], .dropSelfLoops = options[2]};
  if (options[3]) format.quotes = options[4];
  if (options[5]) format.headers = options[4];
  if (options[6]) format.columns.assign(columns.size(), options[4] ? "2" : "a");
  format.skipRows = options[7] ? 1 : 0;
  format.kind = static_cast<FileFormat>(kind % 8 % 7);
  if (kind / 8 % 4 == 3) format.comments = options[4];
  const std::array extensions{"", ".facts", ".csv", ".graph"};
  try {
    const NamedFile file = fuzz::fileHolding({data, size - 3}, extensions[kind / 64]);
    Dictionary dictionary;
    const Tuples tuples = readFacts({file, "e", columns, format, kind / 32 % 2 == 1}, dictionary,
                                    [](const std::string&) {});
    if (!tuples.isSet()) std::abort();
  } catch (const InputError&) {
  }
  return 0;
}
