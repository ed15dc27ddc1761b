#include "modules/leapfrog/hosting/block_choices.h"

#include "modules/leapfrog/hosting/hosts.h"
#include "modules/leapfrog/ports/inside.h"

namespace joinsim {

template <>
std::vector<Implementation<blocks::TrieReprPorts>> builtIn<blocks::TrieReprPorts>() {
  return {detail::implementationOf<blocks::TrieRepr>("model")};
}

template <>
std::vector<Implementation<blocks::LeapfrogJoinPorts>> builtIn<blocks::LeapfrogJoinPorts>() {
  return {detail::implementationOf<blocks::LeapfrogJoin>("model")};
}

template <>
std::vector<Implementation<blocks::CorePorts>> builtIn<blocks::CorePorts>() {
  return {detail::implementationOf<blocks::LeapfrogTriejoinCore>("model")};
}

template <>
std::vector<Implementation<blocks::UnitPorts>> builtIn<blocks::UnitPorts>() {
  return {detail::implementationOf<blocks::Unit>("model")};
}

template <>
std::vector<Implementation<blocks::ArbiterPorts>> builtIn<blocks::ArbiterPorts>() {
  return {detail::implementationOf<blocks::Arbiter>("model")};
}

template <>
std::vector<Implementation<blocks::PageMemPorts>> builtIn<blocks::PageMemPorts>() {
  return {detail::implementationOf<blocks::PageMem>("model")};
}

namespace leapfrog {
namespace {

template <class Choices, class Visit>
void forEachChoice(Choices& choices, Visit visit) {
  visit(choices.trieRepr, "trie_repr.implementation", "each iterator");
  visit(choices.leapfrogJoin, "leapfrog_join.implementation", "each PE's join");
  visit(choices.core, "core.implementation", "each unit's core");
  visit(choices.unit, "unit.implementation", "each unit");
  visit(choices.arbiter, "arbiter.implementation", "the arbiter");
  visit(choices.pageMem, "page_mem.implementation", "global memory in BRAM");
}

/// Returns the maker of a chosen block. The block gets a copy of `config` as it is now, for any of
/// joinsim's blocks that it contains.
template <class Ports>
BlockMaker<Ports> makerOf(const Choice<Ports>& choice, const Accelerator::Config& config,
                          unsigned portBClients = 1) {
  return
      [choice, portBClients, config = std::make_shared<Accelerator::Config>(config)](Clock& clock) {
        blocks::Setup setup = blocks::detail::setupOf(
            {.config = config, .clock = &clock, .isHosted = true}, clock.period());
        setup.portBClients = portBClients;
        return choice.make(setup);
      };
}

}  // namespace

void BlockChoices::declare(Parameters& parameters) {
  forEachChoice(*this, [&](auto& choice, const char* key, const std::string& block) {
    choice.declare(parameters, key,
                   "The class that implements " + block +
                       ": model is joinsim's own, and any other name is a class that you register");
  });
}

std::vector<std::string> BlockChoices::replacedKeys() const {
  std::vector<std::string> keys;
  forEachChoice(*this, [&](const auto& choice, const std::string& key, const char* /*block*/) {
    if (!choice.isDefault()) keys.push_back("hardware." + key);
  });
  return keys;
}

// From the inside out, so that a block's Setup has the choices for the blocks within it.
void BlockChoices::install(Accelerator::Config& config) const {
  const unsigned pes = config.unit.core.pes;
  if (!core.isDefault() || !unit.isDefault()) config.widths.conditions = 0;
  if (!trieRepr.isDefault()) {
    config.unit.core.pe.join.iterator.replacement =
        [make = makerOf(trieRepr, config)](const char* name, Clock& clock, auto listener) {
          return hostIterator(name, clock, make, std::move(listener));
        };
  }
  if (!leapfrogJoin.isDefault()) {
    config.unit.core.makeJoin = [make = makerOf(leapfrogJoin, config)](
                                    const char* name, Clock& clock, unsigned /*iterators*/) {
      return hostJoin(name, clock, make);
    };
  }
  if (!core.isDefault()) {
    config.unit.makeCore = [make = makerOf(core, config), pes](const char* name, Clock& clock) {
      return hostCore(name, clock, make, pes);
    };
  }
  if (!unit.isDefault()) {
    config.makeUnit = [make = makerOf(unit, config), pes](const char* name, Clock& clock) {
      return hostUnit(name, clock, make, pes);
    };
  }
  if (!arbiter.isDefault()) {
    config.makeArbiter = [make = makerOf(arbiter, config)](const char* name, Clock& clock) {
      return hostArbiter(name, clock, make);
    };
  }
  if (!pageMem.isDefault()) {
    config.memory.makePageMem = [choice = pageMem, config](const char* name, Clock& clock,
                                                           const PageMemBase::Sizes& sizes) {
      return hostPageMem(name, clock, makerOf(choice, config, sizes.portBClients));
    };
  }
}

}  // namespace leapfrog
}  // namespace joinsim
