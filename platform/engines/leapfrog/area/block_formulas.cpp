#include "platform/engines/leapfrog/area/block_formulas.h"

#include <array>
#include <initializer_list>
#include <string>

namespace joinsim::leapfrog {
namespace {

double oneIf(bool holds) {
  return holds ? 1 : 0;
}

double pairsOf(double count) {
  return count * (count - 1) / 2;
}

/// A register for each cycle of these latencies.
Area delays(const RtlSizes& s, std::initializer_list<std::string_view> names) {
  Area registers;
  for (const std::string_view name : names) registers.flipFlops += s[name];
  return registers;
}

Area queueNamed(const RtlSizes& s, const std::string& name, double bits) {
  return fifoStorage(s[name + "_DEPTH"], bits, s[name + "_LATENCY"]);
}

/// A copy of the tags for each port, and a bit for each pair of ways.
Area tagStorage(const RtlSizes& s, double sets, double ways, double ports, double dataBits) {
  const double entry = 1 + std::max(s.page - std::log2(sets), 1.0) + dataBits;
  return ports * ways * lutRam(sets, entry) +
         Area{.flipFlops = sets * pairsOf(ways) + std::log2(sets)};
}

BlockTerms peTerms(const RtlSizes& s) {
  const double frame = s.starts + 2 * s.kKey + bitsFor(s.iterators) + 2 * s.iterators * s.address;
  const double compares = s["LINE_COMPARE"];
  const double held = s.lookahead > 1 || compares > 0 ? s.iterators * s.lookahead * s.node : 0;
  const double keyPairs = pairsOf(s.iterators + 1);
  const double guesses = s["INTERPOLATION"];
  const double searchesAtOnce = oneIf(s["SEARCH_CYCLES"] == 1);
  return {.instances = s.units * s.pes,
          .counted = lutRam(s.variables, frame) + s.lanes * lutRam(s.beats, s.kKey) +
                     Area{.flipFlops = s.count + s.lanes + 2 * bitsFor(s.beats)} +
                     3 * s.iterators * delays(s, {"REQUEST_CYCLES"}) +
                     delays(s, {"SEARCH_CYCLES", "JOIN_RESPONSE_CYCLES", "ADVANCE_CYCLES",
                                "CONFIGURE_CYCLES", "PUSH_CYCLES", "POP_CYCLES", "EMIT_CYCLES"}),
          .luts = {1, s.iterators, s.iterators * s.address, held, compares * s.iterators,
                   compares * s.iterators * s.lookahead, keyPairs, s.iterators * s.starts, s.shape,
                   compares * oneIf(s["COMPARE_CYCLES"] > 1) * s.iterators * s.lookahead, guesses,
                   guesses * s.address, guesses * s.iterators * s.address},
          .flipFlops = {1, s.task, s.iterators, s.iterators * s.address, held,
                        oneIf(s["PROBE_CYCLES"] > 1) * s.iterators * s.address,
                        (1 - searchesAtOnce) * keyPairs, guesses, guesses * s.address},
          .path = {1, compares * oneIf(s["COMPARE_CYCLES"] == 1) * std::log2(2 * s.lookahead),
                   searchesAtOnce * std::log2(2 * s.iterators), oneIf(s["PROBE_CYCLES"] == 1),
                   guesses}};
}

// The scheduler, the match handlers, their write ports and the queue of children.
BlockTerms coreTerms(const RtlSizes& s) {
  const double stall = s.task + s.kKey + s.iterators * s.address + s.beat;
  const double made = s.task + s.burst + s.beat;
  const double share = s.pes / s.handlers;
  return {
      .instances = s.units,
      .counted =
          queueNamed(s, "CHILDREN", s.task + bitsFor(s.pes)) + delays(s, {"DISPATCH_CYCLES"}),
      .luts = {s.task, s.pes * bitsFor(s.pes), oneIf(share > 1) * s.pes * stall,
               s.handlers * s.iterators * s.starts, s.handlers * s.values,
               oneIf(s.handlers > 1) * s.handlers * made,
               s.spills * s.handlers * s.iterators * s.clauses * s.page},
      .flipFlops = {s.task, s.pes, s.handlers * made, s.spills * s.handlers * s.iterators * s.page},
      .path = {1, std::log2(s.pes), std::log2(s.handlers), s.spills,
               std::log2(s.iterators * s.clauses)}};
}

BlockTerms pageCacheTerms(const RtlSizes& s) {
  const double sets = s["SETS"];
  const double ways = s["WAYS"];
  const double ports = 1 + s.banks + s.spills * s.handlers * s.iterators;
  const double touchers = 1 + s["EVICTS_LEAST_RECENT"] * s.banks;
  const double stages = s["LOOKUP_CYCLES"];
  // To resume on a line, each reader compares its own with the lines that have landed.
  const Area resuming{.luts = s["RESUMES_ON_LINE"] * s.readers * bitsFor(s.pageLines + 1) / 2};
  return {.instances = s.units,
          .counted = tagStorage(s, sets, ways, ports, 0) + resuming +
                     delays(s, {"REPORT_CYCLES", "PLACE_CYCLES", "LINE_WRITE_CYCLES"}),
          .luts = {s.page, s.readers * s.page, s.banks * s.readers * s.address,
                   (s.banks + 1) * s.readers * bitsFor(s.readers), ports * ways * s.page,
                   sets * pairsOf(ways), oneIf(ways > 1) * sets * ways * touchers},
          .flipFlops = {s.page, s.readers, s.banks * s.readers * (stages + 1), s.banks * s.address},
          .path = {1, std::log2(s.readers), oneIf(stages == 1) * std::log2(s.readers),
                   std::log2(std::max(sets / 32, 1.0)), std::log2(ways), std::log2(s.banks)}};
}

BlockTerms sharedMemTerms(const RtlSizes& s) {
  const double answer = (s.lookahead + 2) * s.node;
  const double lines = s["SETS"] * s["WAYS"] * s.pageLines;
  const double rotates = oneIf(s.lookahead > 1 && s.lookahead < kLineNodes);
  return {.instances = s.units,
          .counted = s.banks * blockRam(std::ceil(lines / s.banks), s.line) +
                     Area{.flipFlops = s.banks * s.readers * s.readCycles},
          .luts = {s.banks * s.node, rotates * s.banks * s.node,
                   oneIf(s.banks > 1) * s.readers * answer, (s.banks - 1) * s.readers * answer},
          .flipFlops = {s.banks, s.banks * (s.readCycles - 1) * answer},
          .path = {1, oneIf(s.readCycles == 1) * std::log2(s.banks)}};
}

BlockTerms linkTerms(const RtlSizes& s) {
  const Area queues = queueNamed(s, "UNIT_TASKS", s.task) +
                      s.spills * queueNamed(s, "SPILLS", s.task) + queueNamed(s, "MISSES", s.page) +
                      queueNamed(s, "EVICTIONS", s.page) +
                      resultQueueStorage(s, s["UNIT_RESULTS_DEPTH"], s["UNIT_RESULTS_LATENCY"]);
  return {.instances = s.units,
          .counted = queues + delays(s, {"FORWARD_CYCLES"}),
          .luts = {1, queues.flipFlops},
          .flipFlops = {1},
          .path = {1, std::log2(std::max(queues.luts / 1000, 1.0))}};
}

Area sharedStreamer(const RtlSizes& s) {
  return s.streams * (fifoStorage(s.pageLines, s.line) + delays(s, {"STREAM_SETUP_CYCLES"})) +
         tagStorage(s, s["LIKELY_SETS"], s["LIKELY_WAYS"], 2, bitsFor(s.units)) +
         s["PREFETCHES"] * Area{s.page, s.page} + delays(s, {"SCORE_CYCLES"});
}

Area unitStreamer(const RtlSizes& s) {
  return fifoStorage(s.streams * s.pageLines, s.line) + fifoStorage(s.streams, s.page) +
         (s.page + 2) * delays(s, {"STREAM_SETUP_CYCLES"});
}

BlockTerms arbiterTerms(const RtlSizes& s) {
  const double perUnit = s["STREAMER_PER_UNIT"];
  const double shared = 1 - perUnit;
  const double sets = perUnit > 0 ? 1 : s["LIKELY_SETS"];
  const double ways = perUnit > 0 ? 1 : s["LIKELY_WAYS"];
  const double streams = perUnit > 0 ? 1 : s.streams;  // those behind a crossbar
  const double severalUnits = oneIf(s.units > 1) * s.units;
  const double severalStreams = oneIf(streams > 1) * streams;
  return {
      .counted = queueNamed(s, "ARBITER_TASKS", s.task) + shared * sharedStreamer(s) +
                 perUnit * s.units * unitStreamer(s) +
                 delays(s, {"FORWARD_CYCLES", "COLLECT_CYCLES"}),
      .luts = {shared, s.spills * (s.units + 1) * s.task, shared * (s.starts + s.shape),
               severalUnits * (s.burst + s.beat), s.units * severalStreams * s.line, severalStreams,
               pairsOf(s.units), sets * pairsOf(ways), shared * ways * s.page, perUnit * s.units},
      .flipFlops = {shared, s.burst, shared * streams * s.page, s.units},
      .path = {1, std::log2(s.units), std::log2(streams), std::log2(std::max(sets / 32, 1.0)),
               std::log2(ways), shared, perUnit * std::log2(s.units)}};
}

BlockTerms pageMemTerms(const RtlSizes& s) {
  const double lines = std::max(std::ceil(s["MEMORY_PAGES"] / s.streams), 1.0) * s.pageLines;
  const double stages = s["MEMORY_READ_CYCLES"] - 2;
  const double severalStreams = oneIf(s.streams > 1) * s.streams;
  // A bank's RAMs stand in rows of 4,096 lines, among which a read has to choose.
  const double rows = std::ceil(lines / 4096);
  return {
      .instances = oneIf(s["MEMORY_PAGES"] > 0),
      .counted = s.streams *
                 (blockRam(lines, 8 * kLineBytes, RamPorts::twoOfEach) +
                  fifoStorage(s.streams, s.streams + s.page) + delays(s, {"MEMORY_LINE_CYCLES"}) +
                  Area{.luts = (s.line + 8 * kLineBytes) * std::ceil((rows - 1) / 3)}),
      .luts = {s.streams, severalStreams * s.streams * s.line, severalStreams},
      .flipFlops = {s.streams, s.streams * stages * s.line},
      .path = {1, std::log2(s.streams), std::log2(rows)}};
}

constexpr std::array<BlockFormula, 7> kBlockFormulas{{
    {"processing_element", "pes", "the PEs", peTerms},
    {"leapfrog_triejoin_core", "handlers", "the match handlers", coreTerms},
    {"page_cache", "page_caches", "PageCache", pageCacheTerms},
    {"shared_mem", "page_caches", "SharedMem", sharedMemTerms},
    {"link", "queues", "the queues", linkTerms},
    {"arbiter", "arbiter", "the arbiter", arbiterTerms},
    {"page_mem", "global_memory", "PageMem", pageMemTerms},
}};

}  // namespace

std::span<const BlockFormula> blockFormulas() {
  return kBlockFormulas;
}

}  // namespace joinsim::leapfrog
