#include "platform/engines/testbench/blocks/block_testbench.h"

#include <algorithm>
#include <array>
#include <string_view>

#include <fmt/format.h>

#include "platform/engines/testbench/conditions.h"
#include "platform/support/wording.h"

namespace joinsim::testbench {
namespace {

using NamedKind = std::pair<std::string_view, BlockKind (*)(const BlockTest&)>;
constexpr std::array<NamedKind, 6> kBlockKinds{{{"trie_repr", trieReprKind},
                                                {"leapfrog_join", leapfrogJoinKind},
                                                {"core", coreKind},
                                                {"unit", unitKind},
                                                {"arbiter", arbiterKind},
                                                {"page_mem", pageMemKind}}};

class BlockBench final : public Bench {
 public:
  BlockBench(const sc_core::sc_module_name& name, Clock& clock, const Script& script,
             const BlockTest& test, const BlockKind& kind)
      : Bench(name, clock, script), rig_(kind.makeRig({test, clock, changed_})) {}

  const Block& hardware() const override { return *rig_; }
  std::uint64_t results() const override { return rig_->outputs().count("results"); }
  std::vector<TimeSpent> breakdown(Cycles /*elapsed*/) const override { return {}; }
  std::vector<IterationReport> iterations() const override { return {}; }

  void complete(Outcome& outcome) const override {
    outcome.outputs = rig_->outputs().report();
    Bench::complete(outcome);
  }

 private:
  sc_core::sc_module& subject() override { return *rig_; }

  const std::unique_ptr<Rig> rig_;
};

std::string readField(const Section& section, FieldType type) {
  if (type == FieldType::list) return listText(wordsIn(section));
  if (type == FieldType::numberOrEnd && lowerCase(section.value().text()) == "end") return "end";
  return std::to_string(section.number(kAnyWord));
}

/// Reads the expected fields of an output. A field that `section` does not name is empty.
Fields readFields(const Section& section, const OutputKind& kind) {
  if (section.isValue()) return {readField(section, kind.fields.front().type)};
  std::vector<std::string> names;
  for (const auto& [name, type] : kind.fields) names.push_back(name);
  section.allow(names);
  Fields fields;
  for (const auto& [name, type] : kind.fields) {
    fields.push_back(section[name].isGiven() ? readField(section[name], type) : "");
  }
  return fields;
}

std::optional<Discrepancy> compare(const Outputs::Entry* entry, const std::string& subject,
                                   const OutputKind& kind, const Fields& expected,
                                   const Step& step) {
  using Outlook = Discrepancy::Outlook;
  if (entry == nullptr) {
    const bool hasFirst = !expected.front().empty();
    return Discrepancy{subject, "still to come",
                       hasFirst ? kind.fields.front().name + " " + expected.front() : "one by now",
                       Outlook::announced};
  }
  for (std::size_t index = 0; index < expected.size(); ++index) {
    // The end of a slice has only its first field.
    const std::string& found = entry->fields[index < entry->fields.size() ? index : 0];
    if (expected[index].empty() || expected[index] == found) continue;
    return Discrepancy{fmt::format("the {} of {}", kind.fields[index].name, subject), found,
                       expected[index], Outlook::settled};
  }
  if (!step.at || entry->at == *step.at) return std::nullopt;
  return Discrepancy{"the cycle of " + subject, std::to_string(entry->at.count()),
                     std::to_string(step.at->count()), Outlook::settled};
}

/// Lets steps expect one kind of output. The first such expectation tests the first output, the
/// second the second, and so on.
void addOutput(const OutputKind& kind, Vocabulary& vocabulary) {
  vocabulary.conditions.emplace_back(kind.name, [&kind, next = 0U](const Section& section) mutable {
    const std::size_t index = next++;
    const auto test = [&kind, index, expected = readFields(section, kind)](Bench& bench,
                                                                           const Step& step) {
      return compare(bench.subjectAs<Rig>().outputs().find(kind.plural, index),
                     fmt::format("{} {}", kind.name, index + 1), kind, expected, step);
    };
    return std::vector<Condition>{{section.where(), test}};
  });
  vocabulary.conditions.emplace_back(kind.plural, [&kind](const Section& section) {
    return std::vector{
        amountIs(section, "the number of " + kind.plural, Discrepancy::Outlook::announced,
                 on<Rig>([&kind](Rig& rig) { return rig.outputs().count(kind.plural); }))};
  });
}

Action readStall(const Section& section, const std::vector<OutputKind>& kinds) {
  std::vector<std::string> plurals;
  for (const OutputKind& kind : kinds) plurals.push_back(kind.plural);
  section.allow(plurals);
  if (!section.hasKeys()) {
    section.refuse("name what to stall, as in {" + plurals.front() + ": 100}");
  }
  std::vector<std::pair<std::string, Cycles>> stalls;
  for (const Section& entry : section.entries()) {
    stalls.emplace_back(entry.name(), entry.number(kAnyLatency, "cycles"));
  }
  return on<Rig>([stalls](Rig& rig) {
    for (const auto& [plural, cycles] : stalls) rig.outputs().stall(plural, cycles);
  });
}

}  // namespace

std::vector<std::string> BlockTestbench::blockNames() {
  std::vector<std::string> names;
  for (const auto& [name, kindOf] : kBlockKinds) names.emplace_back(name);
  return names;
}

BlockTestbench::BlockTestbench(const std::string& block, const Section& testbench,
                               const leapfrog::Accelerator::Config& config,
                               const leapfrog::BlockChoices& choices)
    : block_(block),
      test_{config, choices, MemoryContents(testbench["memory"], config.memory.nodes()),
            Cycles(testbench["memory_cycles"].numberOr(1, kAtLeastOneCycle, "cycles"))},
      kind_(std::ranges::find(kBlockKinds, block, &NamedKind::first)->second(test_)) {
  std::vector<std::string> keys{"block", "steps", "memory"};
  if (block != "page_mem") keys.emplace_back("memory_cycles");
  testbench.allow(keys);
  if (block == "page_mem" && config.memory.kind != leapfrog::GlobalMemory::Kind::bram) {
    testbench["block"].refuse("a PageMem is on chip; set hardware.memory.kind to bram");
  }
  test_.outputs = kind_.outputs;
  Vocabulary vocabulary = kind_.vocabulary;
  for (const OutputKind& output : test_.outputs) addOutput(output, vocabulary);
  vocabulary.actions.emplace_back(
      "stall", [this](const Section& section) { return readStall(section, test_.outputs); });
  script_ = readScript(testbench["steps"], std::move(vocabulary));
}

std::unique_ptr<Bench> BlockTestbench::elaborate(const char* name, Clock& clock) const {
  return std::make_unique<BlockBench>(name, clock, script_, test_, kind_);
}

}  // namespace joinsim::testbench
