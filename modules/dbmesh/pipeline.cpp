#include "modules/dbmesh/pipeline.h"

#include <algorithm>
#include <utility>

#include "modules/dbmesh/deadlock.h"

namespace joinsim::dbmesh {
namespace {

enum class Work : std::uint8_t { none, loading, joining };

}  // namespace

void Pipeline::Config::declare(Parameters& parameters) {
  parameters.add("length", length, "elements", {1, 4096},
                 "Elements in each row of the mesh (the paper's L)");
  parameters.add("ports", ports, "rows", {1, 255},
                 "Output ports of each pipeline (the paper's d). Each ends one transfer row, which "
                 "carries results out of the mesh");
  parameters.addChoice("mapping", mapping, {"merge_chain", "naive"},
                       "How records lie on the mesh: merge_chain gives each packet of a record its "
                       "own element, and merges results in a second row (the paper's section 4.1). "
                       "naive gives one element a whole record, and can deadlock (section 3.3)");
  parameters.addChoice("protocol", protocol, {"right_first", "partition", "dynamic"},
                       "How a result chooses the transfer row that carries it out: right_first "
                       "takes the first free row, partition a row that is fixed by its column, and "
                       "dynamic the next of its column's random order of rows");
  parameters.addChoice("priority", priority, {"left", "above"},
                       "Which record gets a transfer element's right output if two want it: left "
                       "is the one already in that row, and above the one coming down. The default "
                       "is inferred from the paper's Figures 5 to 9");
  parameters.add("stall_percent", stallPercent, "%", {0, 99},
                 "Chance that an output port refuses a packet in a cycle, to model a slow "
                 "consumer");
  parameters.addGroup("write_buffer", writeBuffer);
}

Pipeline::Pipeline(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                   Random& random)
    : Block(name),
      clock_(clock),
      config_(config),
      random_(random),
      step_(clock, Phase::update, [this] { step(); }),
      memory_("memory", clock),
      fabric_(config.rows(), config.length),
      chain_("processing_chain", fabric_, config.mapping),
      merging_("merging_chain", fabric_),
      network_("transfer_network", fabric_, config.firstTransferRow(), config.protocol,
               config.priority, random),
      ports_(makeNumbered<memory::WriteBuffer>("port", config.ports, clock, config.writeBuffer)) {}

void Pipeline::start(const MeshJoin& join, NextBlock nextBlock, std::function<void(Cycles)> onEnd) {
  join_ = &join;
  nextBlock_ = std::move(nextBlock);
  onEnd_ = std::move(onEnd);
  step_.wake();
}

Pipeline::Piece Pipeline::read(const MeshJoin::Table& table) {
  Piece piece{std::vector<Packet>(table.records * join_->packets), clock_.now()};
  std::vector<Value> words(piece.packets.size() * join_->packetWords);
  if (!words.empty()) piece.arrival = memory_.read(table.address, std::span(words), clock_.now());
  for (std::size_t index = 0; index < piece.packets.size(); ++index) {
    std::copy_n(&words[index * join_->packetWords], join_->packetWords,
                piece.packets[index].words.begin());
    piece.packets[index].index = static_cast<std::uint16_t>(index % join_->packets);
  }
  return piece;
}

Pipeline::Piece Pipeline::readProbePiece() {
  constexpr unsigned kPiecePackets = 64;
  const std::uint64_t records =
      std::min<std::uint64_t>(unread_.records, std::max(kPiecePackets / join_->packets, 1U));
  Piece piece = read({unread_.address, records});
  unread_ = {unread_.address + piece.packets.size() * join_->packetWords * sizeof(Value),
             unread_.records - records};
  return piece;
}

void Pipeline::loadBlock() {
  const Cycles now = clock_.now();
  Piece block = read(nextBlock_(config_.length / chain_.stride(*join_)));
  if (block.packets.empty()) {
    Cycles end = now;
    for (const auto& port : ports_) end = std::max(end, port->flush(now));
    join_ = nullptr;
    activity_.set(now, Work::none);
    return onEnd_(end);
  }
  const Cycles loadedAt = block.arrival + Cycles(block.packets.size());
  ++blocks_;
  loadCycles_ += loadedAt - now;
  activity_.set(now, Work::loading);
  activity_.set(loadedAt, Work::joining);
  chain_.load(*join_, std::move(block.packets));
  unread_ = join_->probe;
  for (Piece& piece : pieces_) piece = readProbePiece();
  fed_ = 0;
  step_.wakeAt(loadedAt);
}

bool Pipeline::feed() {
  if (pieces_[0].packets.empty() || !step_.reached(pieces_[0].arrival)) return false;
  Element& first = fabric_.at(0, 0);
  if (first[Side::left].isValid) {
    ++stoppedCycles_;
    return false;
  }
  first[Side::left] = {pieces_[0].packets[fed_++], true};
  fabric_.activate(first);
  ++fedCycles_;
  if (fed_ == pieces_[0].packets.size()) {
    pieces_[0] = std::exchange(pieces_[1], readProbePiece());
    fed_ = 0;
  }
  return true;
}

// Probe packets fall off the right edge, and results go to their ports.
std::size_t Pipeline::drain() {
  const unsigned edge = config_.length - 1;
  std::size_t moves = std::exchange(fabric_.at(0, edge)[Side::right].isValid, false) ? 1 : 0;
  for (unsigned port = 0; port < config_.ports; ++port) {
    Buffer& out = fabric_.at(config_.firstTransferRow() + port, edge)[Side::right];
    if (!out.isValid || !step_.reached(ports_[port]->roomAt())) continue;
    if (config_.stallPercent > 0 && random_() % 100 < config_.stallPercent) {
      step_.wakeAt(clock_.now() + 1_cy);
      continue;
    }
    ports_[port]->put(std::span(out.packet.words).first(join_->packetWords), clock_.now());
    out.isValid = false;
    ++sent_;
    ++moves;
  }
  return moves;
}

// If no packet moves and no wake-up is pending, the step never runs again, which is a deadlock.
void Pipeline::step() {
  if (pieces_[0].packets.empty() && fabric_.isEmpty()) return loadBlock();
  // A pipeline that holds packets skips cycles only while it waits for an output port.
  if (nextStepAt_ < clock_.now() && !fabric_.isEmpty()) {
    stoppedCycles_ += clock_.now() - nextStepAt_;
  }
  nextStepAt_ = clock_.now() + 1_cy;
  std::size_t moves = drain();
  moves += fabric_.exchange();
  moves += feed() ? 1 : 0;
  moves += chain_.step();
  if (config_.mapping == Mapping::mergeChain) moves += merging_.step(*join_);
  moves += network_.step(join_->resultPackets(), chain_.stride(*join_));
  moves_ += moves;
  activeElements_.set(clock_.now(), fabric_.activeIn(0).size());
  if (moves > 0) step_.wakeAt(clock_.now() + 1_cy);
}

std::string Pipeline::waitingFor() const {
  if (join_ == nullptr) return {};
  return config_.mapping == Mapping::naive ? describeWaitingCycle(fabric_, chain_, network_)
                                           : "packets that cannot move";
}

}  // namespace joinsim::dbmesh
