#include "modules/leapfrog/accelerator.h"

#include "modules/leapfrog/interface/descriptor.h"
#include "testbenches/support/plain_core.h"
#include "testbenches/support/software.h"
#include "testbenches/support/trie_memory.h"

namespace joinsim::testing {
namespace {

using leapfrog::Accelerator;
using leapfrog::CompiledProgram;
using Words = std::vector<std::uint32_t>;

/// The relation {(1, 2), (1, 5), (3, 4)} of Figure 3.1, and its nodes.
const leapfrog::CompiledTrie kFigure{{0, 1}, {{NodeAddress(0), 1024}, {2, 3}}};
const Words kFigureNodes{2, 0, 1, 3, 3, 6, 2, 0, 2, 0, 5, 0, 1, 0, 4, 0};

const CompiledProgram kScan{
    .tries = {kFigure},
    .relations = {{{0}}, {}},
    .rules = {{.shape = {0, {{0}, {0}}}, .clauses = {{0}}, .head = 1, .headLevels = {1, 0}}},
    .strata = {{.rules = {0}}},
    .imageNodes = 1024};

/// The thesis's Related(b, a) :- Related(a, b).
const CompiledProgram kSymmetric{
    .tries = {kFigure},
    .relations = {{{0}}},
    .rules = {{.shape = {0, {{0}, {0}}}, .clauses = {{0}}, .deltaClause = 0, .headLevels = {1, 0}}},
    .strata = {{.rules = {0}, .storedRelations = {0}, .isRecursive = true}},
    .imageNodes = 1024};

/// r(a, n) :- n = sum i : { Related(a, b), i = range(a, b) }, grouped by a.
const CompiledProgram kSums{
    .tries = {kFigure},
    .relations = {{{0}}, {}},
    .rules = {{.shape = {.clausesAt = {{0}, {0}, {}, {}},
                         .conditionsAt = {{},
                                          {.opens = {0}},
                                          {.sequence = Sequence{{Operator::variable, 0},
                                                                {Operator::variable, 1},
                                                                {},
                                                                Type::unsignedNumber},
                                           .folds = true},
                                          {.isGiven = true}},
                         .aggregates =
                             {{{Reduction::sum, Type::unsignedNumber, {{Operator::variable, 2}}},
                               1,
                               3}}},
               .clauses = {{0}},
               .head = 1,
               .headLevels = {0, 3}}},
    .strata = {{.rules = {0}}},
    .imageNodes = 1024};

Words descriptorOf(const CompiledProgram& program) {
  return encodeDescriptor(program, leapfrog::PageSize(1024));
}

/// An accelerator on its own BRAM, and the software that drives it.
struct BramSystem : sc_core::sc_module {
  static constexpr std::uint64_t kRingBytes = 64;

  BramSystem(const sc_core::sc_module_name& name, Clock& clock, unsigned pes,
             const std::function<void(BramSystem&)>& program)
      : sc_module(name),
        accelerator("accelerator", clock, configWith(pes)),
        software("software", [this, program](auto& /*self*/) { program(*this); }) {
    software.drive(accelerator.controller());
  }

  static Accelerator::Config configWith(unsigned pes) {
    Accelerator::Config config;
    config.unit.core = plainCore(pes);
    config.widths.hasHostCalls = false;
    config.unit.pageCache.lookup = 0_cy;
    return config;
  }

  /// Loads an image by ordinary transport through the window, and returns the status of its run.
  std::uint64_t run(Words image) {
    image.insert(image.end(), kFigureNodes.begin(), kFigureNodes.end());
    software.access(tlm::TLM_WRITE_COMMAND, JOINSIM_WINDOW + kRingBytes, std::span(image));
    software.start(kRingBytes, 0, kRingBytes);
    while (software.sleep() == JOINSIM_STATUS_BUSY) {
      software.set(JOINSIM_REG_RING_TAIL, software.get(JOINSIM_REG_RING_HEAD));
    }
    return software.get(JOINSIM_REG_STATUS);
  }

  Accelerator accelerator;
  Software<kBusBits> software;
};

}  // namespace

TEST_CASE("Two accelerators work side by side on one clock") {
  const auto scanIn = [](std::uint64_t cycles) {
    return [cycles](BramSystem& system) {
      CHECK(system.run(descriptorOf(kScan)) == JOINSIM_STATUS_DONE);
      CHECK(system.software.get(JOINSIM_REG_CYCLES) == cycles);
      Words ring(system.software.get(JOINSIM_REG_RING_HEAD) / 4);
      system.software.access(tlm::TLM_READ_COMMAND, JOINSIM_WINDOW, std::span(ring));
      CHECK(ring == Words{1, 2, 1, 1, 5, 1, 1, 4, 3});
    };
  };
  Bench bench;
  // The core has the task 138 cycles later than in its own testbench.
  const BramSystem narrow("narrow", bench.clock, 1, scanIn(138 + 88));
  const BramSystem wide("wide", bench.clock, 4, scanIn(138 + 58));
  Bench::run();
  CHECK((narrow.software.hasEnded() && wide.software.hasEnded()));
}

TEST_CASE("Evaluator: the thesis's Related(b, a) :- Related(a, b) reaches its fixpoint") {
  Bench bench;
  std::uint64_t cycles = 0;
  const BramSystem system("system", bench.clock, 1, [&](BramSystem& self) {
    self.run(descriptorOf(kSymmetric));
    cycles = self.software.get(JOINSIM_REG_CYCLES);
    CHECK(self.software.get(JOINSIM_REG_ITERATIONS) == 2);
    CHECK(self.software.get(JOINSIM_REG_RESULTS) == 6);
  });
  Bench::run();
  const leapfrog::Evaluator& evaluator = system.accelerator.evaluator();
  const auto& iterations = evaluator.iterations();
  REQUIRE(iterations.size() == 2);
  CHECK(iterations[0].delta == 3);
  CHECK(iterations[1].delta == 0);
  CHECK(evaluator.tuplesOf(0) == 6);
  CHECK(counterOf(evaluator, "tasks") == 2);

  // The first join is the scan above. FULL is merged, and its page invalidated, only at the end.
  CHECK(iterations[0].times.join == 138_cy + 88_cy);
  CHECK(iterations[0].times.merge + iterations[0].times.invalidation == 0_cy);
  CHECK(iterations[1].times.invalidation == (1_cy + 2_cy) * 2);
  CHECK(counterOf(blockNamed("system.accelerator.unit0.page_cache"), "invalidations") == 2);
  Cycles total;
  for (const auto& iteration : iterations) total += iteration.times.join + iteration.times.update();
  CHECK(cycles == total.count());
}

TEST_CASE("Unsorted facts are indexed, unless the descriptor places them badly") {
  sc_core::sc_report_handler::set_actions(leapfrog::kRunErrorReport, sc_core::SC_DO_NOTHING);
  Bench bench;
  const BramSystem system("system", bench.clock, 1, [](BramSystem& self) {
    const auto statusWith = [&](const std::vector<leapfrog::UnsortedFacts>& facts) {
      CompiledProgram program = kScan;
      program.tries.front().facts = {};
      program.unsortedFacts = facts;
      return self.run(descriptorOf(program));
    };
    // As rows, the figure's eight nodes hold (2, 0) three times.
    const leapfrog::Extent page{NodeAddress(0), 1024};
    CHECK(statusWith({{0, page, 8}}) == JOINSIM_STATUS_DONE);
    CHECK(self.software.get(JOINSIM_REG_RESULTS) == 6);
    for (const leapfrog::UnsortedFacts& bad :
         std::vector<leapfrog::UnsortedFacts>{{0, page, 1025},
                                              {0, page, 0},
                                              {1, page, 8},
                                              {2, page, 8},
                                              {0, {NodeAddress(1024), 1024}, 8}}) {
      CHECK(statusWith({bad}) == JOINSIM_STATUS_ERROR);
      CHECK(self.software.get(JOINSIM_REG_ERROR_CAUSE) == JOINSIM_ERROR_DESCRIPTOR);
    }
  });
  Bench::run();
  CHECK(system.software.hasEnded());
}

TEST_CASE("A descriptor with any one word wrong ends its run, and the next run is sound") {
  sc_core::sc_report_handler::set_actions(leapfrog::kRunErrorReport, sc_core::SC_DO_NOTHING);
  Bench bench;
  const auto corruptEach = [](BramSystem& self, const CompiledProgram& program) {
    const Words sound = descriptorOf(program);
    unsigned refusedThoughSealed = 0;
    for (std::size_t word = 0;
         word < leapfrog::kHeaderWords + leapfrog::headerOf(sound).program_words; ++word) {
      for (const std::uint32_t flip : {1U, 2U, 1U << 31}) {
        Words corrupt = sound;
        corrupt[word] ^= flip;
        CHECK(self.run(corrupt) == JOINSIM_STATUS_ERROR);
        CHECK(self.software.get(JOINSIM_REG_ERROR_CAUSE) == JOINSIM_ERROR_DESCRIPTOR);
        // With a checksum that fits, it may be another sound program.
        if (word < 4) continue;
        leapfrog::seal(corrupt);
        refusedThoughSealed += self.run(corrupt) == JOINSIM_STATUS_ERROR ? 1U : 0U;
      }
    }
    CHECK(refusedThoughSealed > 100);
    CHECK(self.run(sound) == JOINSIM_STATUS_DONE);
  };
  const BramSystem system("system", bench.clock, 2, [&](BramSystem& self) {
    corruptEach(self, kSymmetric);
    CHECK(self.accelerator.evaluator().tuplesOf(0) == 6);
    corruptEach(self, kSums);
    CHECK(self.accelerator.evaluator().tuplesOf(1) == 2);
  });
  Bench::run();
  CHECK(system.software.hasEnded());
}

}  // namespace joinsim::testing
