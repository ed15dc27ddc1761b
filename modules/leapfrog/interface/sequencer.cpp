#include "modules/leapfrog/interface/sequencer.h"

#include <algorithm>

#include "modules/leapfrog/interface/descriptor.h"
#include "modules/leapfrog/interface/program_validation.h"

namespace joinsim::leapfrog {

Sequencer::Sequencer(const sc_core::sc_module_name& name, Clock& clock, const Limits& limits,
                     Evaluator& evaluator, ResultRing& ring, MemoryGate& gate, Fault& fault)
    : Block(name),
      clock_(clock),
      limits_(limits),
      evaluator_(evaluator),
      ring_(ring),
      gate_(gate),
      fault_(fault),
      memory_("memory", clock, {}) {}

void Sequencer::run(const Job& job) {
  firstTaskAt_ = evaluatedAt_ = std::nullopt;
  if (observer_ != nullptr) observer_->onJobStart();
  try {
    const joinsim_descriptor header = loadProgram(job);
    const std::uint64_t capacity = capacityFor(job, header);
    gate_.placeNodes(job.descriptor + header.nodes_offset, capacity * kNodeBytes);
    ring_.place(job.ringBase, job.ringBytes, longestRecord());
    checksum_ = header.checksum;
    firstTaskAt_ = clock_.now();
    if (observer_ != nullptr) observer_->onFirstTask();
    evaluationStarted_.notify();
    evaluator_.run(program_, capacity);
    evaluatedAt_ = clock_.now();
    ring_.flush();
    writeDirectory(job, header);
  } catch (const Halted&) {
    // The Fault says why.
  }
  if (observer_ != nullptr) observer_->onJobEnd();
}

template <class T>
void Sequencer::transfer(tlm::tlm_command command, std::uint64_t address, std::span<T> data) {
  if (data.empty()) return;
  ReusedPayload payload;
  sc_core::sc_time delay;
  memory()->b_transport(payload.prepare(command, address, data), delay);
  clock_.waitUntil(clock_.cycleAfter(delay));
  fault_.haltIfRaised();
}

joinsim_descriptor Sequencer::loadProgram(const Job& job) {
  if (job.descriptor % kLineBytes != 0) {
    fault_.halt(JOINSIM_ERROR_DESCRIPTOR, 0, "the descriptor's address is not a multiple of 64");
  }
  std::vector<std::uint32_t> words(kHeaderWords);
  transfer(tlm::TLM_READ_COMMAND, job.descriptor, std::span(words));
  const joinsim_descriptor header = decodeHeader(words, fault_);
  words.resize(kHeaderWords + header.program_words);
  transfer(tlm::TLM_READ_COMMAND, job.descriptor + sizeof header,
           std::span(words).subspan(kHeaderWords));
  program_ = decodeDescriptor(words, fault_);
  if (header.page_nodes < limits_.pageSize.nodes()) {
    fault_.halt(JOINSIM_ERROR_UNSUITED, 0,
                "the image was made for smaller pages than the hardware's page_cache.page_nodes");
  }
  if (!fits(program_, limits_.widths)) {
    fault_.halt(JOINSIM_ERROR_UNSUITED, 0,
                "a rule is too wide for the hardware: it exceeds a hardware.max_* limit, or needs "
                "a hardware.pe feature that the PEs lack");
  }
  if (job.memoryBytes > 0 && job.memoryBytes < header.nodes_offset) {
    fault_.halt(JOINSIM_ERROR_MEMORY_FULL, header.image_nodes,
                "MEMORY_BYTES ends within the descriptor");
  }
  return header;
}

std::uint64_t Sequencer::capacityFor(const Job& job, const joinsim_descriptor& header) const {
  std::uint64_t nodes = limits_.nodes;
  if (job.memoryBytes > 0) {
    nodes = std::min(nodes, (job.memoryBytes - header.nodes_offset) / kNodeBytes);
  }
  if (job.ringBytes == 0 || job.ringBase + job.ringBytes <= job.descriptor) return nodes;
  // A ring after the image ends the memory that the accelerator may use.
  const std::uint64_t nodesBase = job.descriptor + header.nodes_offset;
  if (job.ringBase < nodesBase + header.image_nodes * kNodeBytes) {
    fault_.halt(JOINSIM_ERROR_RING, 0, "the ring overlaps the image");
  }
  return std::min(nodes, (job.ringBase - nodesBase) / kNodeBytes);
}

std::size_t Sequencer::longestRecord() const {
  std::size_t words = 0;
  for (const CompiledRule& rule : program_.rules) {
    if (program_.relations[rule.head].tries.empty()) {
      words = std::max(words, 1 + rule.headLevels.size());
    }
  }
  return words;
}

void Sequencer::writeDirectory(const Job& job, const joinsim_descriptor& header) {
  std::vector<joinsim_relation> directory;
  for (unsigned relation = 0; relation < program_.relations.size(); ++relation) {
    const std::vector<unsigned>& tries = program_.relations[relation].tries;
    const Extent extent =
        tries.empty() ? Extent() : evaluator_.update().tiersOf(tries.front()).full.extent;
    directory.push_back({evaluator_.tuplesOf(relation),
                         header.nodes_offset + byteAddress(extent.first),
                         extent.nodes * kNodeBytes});
  }
  transfer(tlm::TLM_WRITE_COMMAND, job.descriptor + header.directory_offset, std::span(directory));
}

std::uint64_t Sequencer::recursiveIterations() const {
  if (!firstTaskAt_) return 0;
  return static_cast<std::uint64_t>(std::ranges::count_if(
      evaluator_.iterations(),
      [&](const Iteration& iteration) { return program_.strata[iteration.stratum].isRecursive; }));
}

}  // namespace joinsim::leapfrog
