#include "platform/engines/leapfrog/host.h"

#include <algorithm>

namespace joinsim::leapfrog {

// The ring is large enough to span many rows of a DRAM, as the full results would. It has room for
// several buffers, so it is emptied before a buffer has to wait.
Host::Host(const sc_core::sc_module_name& name, const Accelerator::Config& config)
    : sc_module(name),
      hasResultDram_(config.memory.hasResultDram()),
      bufferBytes_(config.ring.bufferBytes),
      ringBytes_(std::max<std::uint64_t>(1 << 20, 4 * bufferBytes_)),
      ringBase_(hasResultDram_ ? JOINSIM_RESULT_DRAM : 0),
      imageBase_(hasResultDram_ ? 0 : ringBytes_) {
  if (config.callsHost()) calls.emplace("calls", config.hostCalls);
}

void Host::load(const ProgramImage& image, std::uint64_t address) {
  transfer(tlm::TLM_WRITE_COMMAND, address, image.descriptorBytes());
  transfer(tlm::TLM_WRITE_COMMAND, address + image.descriptorBytes().size(), image.nodeBytes());
}

bool Host::runJob(const ProgramImage& image, Answer& answer) {
  tail_ = 0;
  if (calls) calls->serve(answer.dictionary());
  write(JOINSIM_REG_DESCRIPTOR, imageBase_);
  write(JOINSIM_REG_RING_BASE, ringBase_);
  write(JOINSIM_REG_RING_BYTES, ringBytes_);
  write(JOINSIM_REG_IRQ_ENABLE, JOINSIM_IRQ_DONE | JOINSIM_IRQ_ERROR | JOINSIM_IRQ_RING);
  write(JOINSIM_REG_CONTROL, JOINSIM_CONTROL_START);

  for (std::uint64_t status = JOINSIM_STATUS_BUSY; status == JOINSIM_STATUS_BUSY;) {
    wait(sc_core::SC_ZERO_TIME);  // so that the interrupt line reflects the last write
    if (!interrupt.read() && !reset.read()) wait(interrupt.posedge_event() | reset.posedge_event());
    status = read(JOINSIM_REG_STATUS);
    if (reset.read() || status == JOINSIM_STATUS_ERROR) return false;
    emptyRing(image, answer);
  }
  readStoredRelations(image, answer);
  return true;
}

void Host::emptyRing(const ProgramImage& image, Answer& answer) {
  const auto head = static_cast<std::uint32_t>(read(JOINSIM_REG_RING_HEAD));
  records_.resize((head - tail_) / sizeof(std::uint32_t));
  const auto bytes = std::as_bytes(std::span(records_));
  const std::size_t beforeWrap = std::min(bytes.size(), ringBytes_ - tail_ % ringBytes_);
  transfer(tlm::TLM_READ_COMMAND, ringBase_ + tail_ % ringBytes_, bytes.first(beforeWrap));
  transfer(tlm::TLM_READ_COMMAND, ringBase_, bytes.subspan(beforeWrap));
  image.forEachRecord(records_,
                      [&](unsigned relation, Tuple tuple) { answer.add(relation, tuple); });
  write(JOINSIM_REG_RING_TAIL, tail_ = head);
}

void Host::readStoredRelations(const ProgramImage& image, Answer& answer) {
  const auto readImage = [this](std::uint64_t offset, std::span<std::byte> into) {
    transfer(tlm::TLM_READ_COMMAND, imageBase_ + offset, into);
  };
  for (const CompiledRule& rule : image.program().rules) {
    if (rule.shape.isCounted) {
      answer.setCount(rule.head, image.directoryEntry(rule.head, readImage).tuples);
    }
  }
  std::vector<joinsim_relation> toCopy;
  for (const CompiledStratum& stratum : image.program().strata) {
    for (const unsigned relation : stratum.storedRelations) {
      image.forEachStoredTuple(relation, readImage,
                               [&](Tuple tuple) { answer.add(relation, tuple); });
      if (!hasResultDram_ || !image.isReported(relation)) continue;
      toCopy.push_back(image.directoryEntry(relation, readImage));
    }
  }
  // Copy last, because copying takes time in which a testbench may load another image.
  for (const joinsim_relation& entry : toCopy) {
    copyToResultDram(imageBase_ + entry.trie_offset, entry.trie_bytes);
  }
}

// Copies one buffer at a time into the ring's space, which is free by now, and wraps round at its
// end.
void Host::copyToResultDram(std::uint64_t address, std::uint64_t bytes) {
  std::vector<std::byte> buffer;
  for (std::uint64_t done = 0; done < bytes; done += buffer.size()) {
    buffer.resize(std::min(bufferBytes_, bytes - done));
    transferInTime(tlm::TLM_READ_COMMAND, address + done, buffer);
    transferInTime(tlm::TLM_WRITE_COMMAND, ringBase_ + done % ringBytes_, buffer);
  }
}

void Host::transferInTime(tlm::tlm_command command, std::uint64_t address,
                          std::span<std::byte> data) {
  Payload payload;
  sc_core::sc_time delay;
  socket->b_transport(preparePayload(payload, command, JOINSIM_WINDOW + address, data), delay);
  requireSuccess(payload, *this);
  wait(delay);
}

std::uint64_t Host::read(unsigned offset) {
  std::uint64_t value = 0;
  Payload payload;
  socket->transport_dbg(
      preparePayload(payload, tlm::TLM_READ_COMMAND, offset, std::span(&value, 1)));
  return value;
}

TrieNode Host::readNode(const ProgramImage& image, NodeAddress address) {
  TrieNode node;
  transfer(tlm::TLM_READ_COMMAND,
           imageBase_ + image.descriptorBytes().size() + byteAddress(address),
           std::as_writable_bytes(std::span(&node, 1)));
  return node;
}

void Host::write(unsigned offset, std::uint64_t value) {
  Payload payload;
  sc_core::sc_time ignored;
  socket->b_transport(preparePayload(payload, tlm::TLM_WRITE_COMMAND, offset, std::span(&value, 1)),
                      ignored);
  requireSuccess(payload, *this);
}

void Host::transfer(tlm::tlm_command command, std::uint64_t address,
                    std::span<const std::byte> data) {
  debugTransfer(*socket[0], command, JOINSIM_WINDOW + address, data);
}

}  // namespace joinsim::leapfrog
