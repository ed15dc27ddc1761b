#pragma once

#include <functional>
#include <memory>

#include "modules/dbmesh/merging_chain.h"
#include "modules/dbmesh/processing_chain.h"
#include "modules/dbmesh/transfer_network.h"
#include "modules/memory/write_buffer.h"

namespace joinsim::dbmesh {

/// A band of mesh rows that joins one block of build records at a time with the whole probe table
/// (the paper's Figure 4).
///
/// Ports: `memory()` reads both tables. Each output port writes through a WriteBuffer.
/// Timing: one step a cycle. A block is loaded at one packet a cycle, after the previous block's
/// packets have drained. Probe records are prefetched in pieces, one piece ahead, and a piece is
/// fed in only when all of it has arrived.
class Pipeline : public Block {
 public:
  struct Config {
    unsigned length = 128;
    unsigned ports = 10;
    Mapping mapping = Mapping::mergeChain;
    TransferNetwork::Protocol protocol = TransferNetwork::Protocol::rightFirst;
    TransferNetwork::Priority priority = TransferNetwork::Priority::left;
    unsigned stallPercent = 0;
    memory::WriteBuffer::Config writeBuffer{.lines = 8};

    unsigned firstTransferRow() const { return mapping == Mapping::naive ? 1 : 2; }
    unsigned rows() const { return firstTransferRow() + ports; }
    void declare(Parameters& parameters);
  };

  /// Returns the next block: at most `records` build records that no pipeline has taken yet.
  using NextBlock = std::function<MeshJoin::Table(std::uint64_t records)>;

  Pipeline(const sc_core::sc_module_name& name, Clock& clock, const Config& config, Random& random);

  InitiatorSocket& memory() { return memory_.socket; }
  memory::WriteBuffer& port(unsigned index) { return *ports_[index]; }

  /// Joins blocks until none is left. Then calls `onEnd` with the cycle in which the last result is
  /// written.
  void start(const MeshJoin& join, NextBlock nextBlock, std::function<void(Cycles)> onEnd);

  std::uint64_t results() const { return chain_.matches(); }
  std::string waitingFor() const override;

 private:
  struct Piece {
    std::vector<Packet> packets;
    Cycles arrival;
  };

  void step();
  void loadBlock();
  Piece read(const MeshJoin::Table& table);
  Piece readProbePiece();
  bool feed();
  std::size_t drain();

  Clock& clock_;
  const Config config_;
  Random& random_;
  Process step_;
  AnnotatedPort memory_;
  Fabric fabric_;
  ProcessingChain chain_;
  MergingChain merging_;
  TransferNetwork network_;
  std::vector<std::unique_ptr<memory::WriteBuffer>> ports_;
  const MeshJoin* join_ = nullptr;  ///< null while the pipeline is idle
  NextBlock nextBlock_;
  std::function<void(Cycles)> onEnd_;
  MeshJoin::Table unread_;
  std::array<Piece, 2> pieces_;  ///< the piece that is being fed, and the next
  std::size_t fed_ = 0;
  Cycles nextStepAt_;
  Track activity_{*this, "work", Track::Kind::state, {"", "loading", "joining"}};
  Track activeElements_{*this, "probe_elements"};
  Counter blocks_{
      *this,
      {"blocks", "blocks", "Blocks of build records (the smaller table) that the pipeline loaded"}};
  Counter fedCycles_{*this,
                     {"feed_cycles", "cycles",
                      "Cycles in which a packet of the probe table (the larger table) "
                      "entered the pipeline"}};
  Counter stoppedCycles_{
      *this,
      {"stopped_cycles", "cycles",
       "Cycles in which back-pressure kept a probe packet out of the pipeline, or the whole "
       "pipeline waited for an output port"}};
  Counter loadCycles_{
      *this,
      {"load_cycles", "cycles", "Cycles that the pipeline spent loading blocks of build records"}};
  Counter moves_{
      *this, {"moves", "packets", "Moves of a packet from one buffer of the pipeline to another"}};
  Counter sent_{
      *this,
      {"packets_out", "packets", "Result packets that left the pipeline through its output ports"}};
};

}  // namespace joinsim::dbmesh
