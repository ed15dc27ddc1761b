#include "modules/leapfrog/interface/descriptor.h"

#include <algorithm>
#include <concepts>
#include <cstring>
#include <optional>
#include <tuple>
#include <type_traits>
#include <utility>

#include "modules/leapfrog/interface/program_validation.h"

namespace joinsim::leapfrog {
namespace {

using Word = std::uint32_t;

// The fields of each struct, for both directions.
auto fieldsOf(Instruction& it) {
  return std::tie(it.op, it.operand);
}
auto fieldsOf(Constraint& it) {
  return std::tie(it.left, it.comparison, it.right, it.type);
}
auto fieldsOf(Negation& it) {
  return std::tie(it.clause, it.isLast);
}
auto fieldsOf(Conditions& it) {
  return std::tie(it.bounds, it.tests, it.negations);
}
auto fieldsOf(RuleShape& it) {
  return std::tie(it.index, it.clausesAt, it.conditionsAt, it.isCounted);
}
auto fieldsOf(Sequence& it) {
  return std::tie(it.from, it.to, it.step, it.type);
}
auto fieldsOf(HostCall::Result& it) {
  return std::tie(it.use, it.place);
}
auto fieldsOf(HostCall& it) {
  return std::tie(it.function.kind, it.function.detail, it.arguments, it.results);
}
auto fieldsOf(AggregateShape& it) {
  return std::tie(it.fold.reduction, it.fold.type, it.fold.target, it.firstLevel, it.resultLevel);
}
auto fieldsOf(Extent& it) {
  return std::tie(it.first, it.nodes);
}
auto fieldsOf(StoredTrie& it) {
  return std::tie(it.extent, it.levelSizes);
}
auto fieldsOf(CompiledTrie& it) {
  return std::tie(it.columns, it.facts);
}
auto fieldsOf(CompiledRelation& it) {
  return std::tie(it.tries);
}
auto fieldsOf(CompiledClause& it) {
  return std::tie(it.trie, it.negated, it.hasVariables);
}
auto fieldsOf(CompiledRule& it) {
  return std::tie(it.shape, it.clauses, it.deltaClause, it.opensStratum, it.head, it.headLevels);
}
auto fieldsOf(CompiledStratum& it) {
  return std::tie(it.rules, it.storedRelations, it.isRecursive);
}
auto fieldsOf(UnsortedFacts& it) {
  return std::tie(it.relation, it.extent, it.tuples);
}
// Every descriptor has these fields. Unsorted facts and computed levels follow only if the program
// has them, so a descriptor that ends here is valid.
auto fieldsOf(CompiledProgram& it) {
  return std::tie(it.tries, it.relations, it.rules, it.strata);
}

/// Passes a value through `exchange` a word at a time. `exchange` gets each word's current value
/// and returns its new one, so the same code both encodes and decodes.
template <class Exchange, class T>
void pass(Exchange& exchange, T& value) {
  if constexpr (std::same_as<T, std::uint64_t>) {
    const std::uint64_t low = exchange(static_cast<Word>(value));
    value = std::uint64_t{exchange(static_cast<Word>(value >> 32))} << 32 | low;
  } else if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
    value = static_cast<T>(exchange(static_cast<Word>(value)));
  } else if constexpr (std::same_as<T, NodeAddress>) {
    value = NodeAddress(exchange(value.index()));
  } else if constexpr (std::same_as<T, std::optional<unsigned>>) {
    const Word plusOne = exchange(value ? *value + 1 : 0);
    value = plusOne > 0 ? T(plusOne - 1) : std::nullopt;
  } else if constexpr (requires { value.has_value(); }) {
    if (exchange(value ? 1U : 0U) != 0) pass(exchange, value ? *value : value.emplace());
  } else if constexpr (requires { value.emplace_back(); }) {
    // Grown as it is read, so that a corrupt length takes no memory.
    const Word length = exchange(static_cast<Word>(value.size()));
    for (std::size_t index = 0; index < length; ++index) {
      pass(exchange, index < value.size() ? value[index] : value.emplace_back());
    }
  } else {
    std::apply([&](auto&... fields) { (pass(exchange, fields), ...); }, fieldsOf(value));
  }
}

/// Passes the fields that rules have for aggregates, ranges and host calls.
template <class Exchange>
void passComputedLevels(Exchange& exchange, CompiledProgram& program) {
  for (CompiledRule& rule : program.rules) {
    pass(exchange, rule.shape.aggregates);
    for (Conditions& it : rule.shape.conditionsAt) {
      std::apply([&](auto&... fields) { (pass(exchange, fields), ...); },
                 std::tie(it.isGiven, it.sequence, it.calls, it.opens, it.folds));
    }
  }
}

bool hasComputedLevels(const CompiledRule& rule) {
  return std::ranges::any_of(rule.shape.conditionsAt, [](const Conditions& it) {
    return it.size() > it.bounds.size() + it.tests.size() + it.negations.size();
  });
}

constexpr std::size_t kChecksumWord = offsetof(joinsim_descriptor, checksum) / sizeof(Word);

Word checksumOf(std::span<const Word> words) {
  Word hash = 2'166'136'261;
  for (const std::byte byte : std::as_bytes(
           words.first(kHeaderWords + headerOf(words).program_words).subspan(kChecksumWord + 1))) {
    hash = (hash ^ std::to_integer<Word>(byte)) * 16'777'619;
  }
  return hash;
}

Word roundedUp(std::size_t bytes, std::size_t multiple) {
  return static_cast<Word>((bytes + multiple - 1) / multiple * multiple);
}

void requireThat(bool condition, const char* otherwise, Fault& fault) {
  if (!condition) {
    fault.halt(JOINSIM_ERROR_DESCRIPTOR, 0, std::string("the descriptor ") + otherwise);
  }
}

}  // namespace

joinsim_descriptor headerOf(std::span<const Word> words) {
  joinsim_descriptor header{};
  std::memcpy(&header, words.data(), sizeof header);
  return header;
}

void seal(std::span<Word> words) {
  words[kChecksumWord] = checksumOf(words);
}

std::vector<Word> encodeDescriptor(const CompiledProgram& program, PageSize pageSize) {
  std::vector<Word> words(kHeaderWords);
  const auto append = [&](Word word) { return words.emplace_back(word); };
  CompiledProgram passed = program;
  pass(append, passed);
  const bool computes = std::ranges::any_of(passed.rules, hasComputedLevels);
  if (computes || !passed.unsortedFacts.empty()) pass(append, passed.unsortedFacts);
  if (computes) passComputedLevels(append, passed);

  // Node 0 starts a DRAM row, if the image does.
  constexpr std::size_t kNodeAlignment = 8192;
  const Word directory = roundedUp(words.size() * sizeof(Word), kLineBytes);
  const joinsim_descriptor header{
      .magic = JOINSIM_ID,
      .version = JOINSIM_INTERFACE_VERSION,
      .checksum = 0,
      .program_words = static_cast<Word>(words.size() - kHeaderWords),
      .relations = static_cast<Word>(program.relations.size()),
      .directory_offset = directory,
      .nodes_offset = roundedUp(directory + program.relations.size() * sizeof(joinsim_relation),
                                kNodeAlignment),
      .page_nodes = pageSize.nodes(),
      .image_nodes = program.imageNodes};
  std::memcpy(words.data(), &header, sizeof header);
  seal(words);
  words.resize(header.nodes_offset / sizeof(Word));
  return words;
}

joinsim_descriptor decodeHeader(std::span<const Word> words, Fault& fault) {
  const joinsim_descriptor header = headerOf(words);
  requireThat(header.magic == JOINSIM_ID, "does not start with JOINSIM_ID", fault);
  requireThat(header.version == JOINSIM_INTERFACE_VERSION,
              "was made for another JOINSIM_INTERFACE_VERSION", fault);
  const std::uint64_t directoryEnd =
      header.directory_offset + std::uint64_t{header.relations} * sizeof(joinsim_relation);
  requireThat((kHeaderWords + header.program_words) * sizeof(Word) <= header.directory_offset &&
                  directoryEnd <= header.nodes_offset &&
                  header.nodes_offset <= kMostDescriptorBytes &&
                  header.nodes_offset % kLineBytes == 0,
              "has parts that overlap, or is too large", fault);
  return header;
}

CompiledProgram decodeDescriptor(std::span<const Word> words, Fault& fault) {
  const joinsim_descriptor header = headerOf(words);
  requireThat(header.checksum == checksumOf(words), "does not match its checksum", fault);
  std::span<const Word> left = words.subspan(kHeaderWords, header.program_words);
  const auto take = [&](Word /*unset*/) {
    requireThat(!left.empty(), "ends too early", fault);
    return std::exchange(left, left.subspan(1)).front();
  };
  CompiledProgram program;
  pass(take, program);
  if (!left.empty()) pass(take, program.unsortedFacts);
  if (!left.empty()) passComputedLevels(take, program);
  program.imageNodes = header.image_nodes;
  requireThat(left.empty() && header.relations == program.relations.size() &&
                  isValidProgram(program, header.page_nodes),
              "does not hold a valid program", fault);
  return program;
}

}  // namespace joinsim::leapfrog
