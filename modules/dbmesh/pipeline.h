#pragma once

#include <functional>
#include <memory>

#include "modules/dbmesh/merging_chain.h"
#include "modules/dbmesh/processing_chain.h"
#include "modules/dbmesh/transfer_network.h"
#include "modules/memory/write_buffer.h"

namespace joinsim::dbmesh {

/// The rows of the mesh that join one block of build records with the whole probe table (Figure 4).
///
/// Ports: `memory()` reads; each output port has a WriteBuffer.
/// Timing: a step a cycle. A block is loaded at a packet a cycle, once the last has drained. Probe
/// records are read a piece ahead, and one enters only when all of it has come.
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

  /// Gives up to so many build records that no pipeline has had.
  using NextBlock = std::function<MeshJoin::Table(std::uint64_t records)>;

  Pipeline(const sc_core::sc_module_name& name, Clock& clock, const Config& config, Random& random);

  InitiatorSocket& memory() { return memory_.socket; }
  memory::WriteBuffer& port(unsigned index) { return *ports_[index]; }

  /// Takes blocks until there is none, and then tells `onEnd` when its last result is written.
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
  const MeshJoin* join_ = nullptr;  ///< while it is at work
  NextBlock nextBlock_;
  std::function<void(Cycles)> onEnd_;
  MeshJoin::Table unread_;
  std::array<Piece, 2> pieces_;  ///< the one that is being fed, and the next
  std::size_t fed_ = 0;
  Cycles nextStepAt_;
  Track activity_{*this, "work", Track::Kind::state, {"", "loading", "joining"}};
  Track activeElements_{*this, "probe_elements"};
  Counter blocks_{*this, {"blocks", "blocks", "Blocks of build records"}};
  Counter fedCycles_{*this, {"feed_cycles", "cycles", "Cycles in which a probe packet entered"}};
  Counter stoppedCycles_{
      *this,
      {"stopped_cycles", "cycles", "Cycles in which one was stopped, or all waited for a port"}};
  Counter loadCycles_{*this, {"load_cycles", "cycles", "Time spent loading blocks"}};
  Counter moves_{*this, {"moves", "packets", "Moves from one buffer to another"}};
  Counter sent_{*this, {"packets_out", "packets", "Packets through the output ports"}};
};

}  // namespace joinsim::dbmesh
