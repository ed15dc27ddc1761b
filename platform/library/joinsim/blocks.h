#pragma once

#include <cstdint>
#include <joinsim/block_data.h>
#include <joinsim/config.h>
#include <joinsim/counter.h>
#include <joinsim/registration.h>
#include <map>
#include <memory>
#include <string>

#include <systemc>
#include <tlm>

// The six blocks of the accelerator. Each block has a base class that declares its ports. Derive
// from that class to write your own block, or use joinsim's blocks, at the end of this file.
// docs/blocks.md has the rules of each port.
namespace joinsim::blocks {

/// Internal to joinsim.
namespace detail {
struct Context;
class Inside;
}  // namespace detail

/// The clock and the sizes of the design that a block belongs to. A member overrides the same
/// setting in `context`.
struct Setup {
  sc_core::sc_time period{5, sc_core::SC_NS};
  unsigned units = 1;
  unsigned pes = 1;        ///< processing elements in each unit
  unsigned iterators = 4;  ///< in each join
  unsigned pageNodes = 1024;
  unsigned streams = 1;       ///< pages that the arbiter can transfer at once
  unsigned portBClients = 1;  ///< initiators on PageMem's port B
  std::uint64_t memoryBytes = std::uint64_t{1} << 29;
  ParameterValues parameters = {};                      ///< from a class's Registration
  std::shared_ptr<const detail::Context> context = {};  ///< all other keys, for joinsim's blocks
};

/// Makes the Setup for a configuration. If the configuration is bad, throws a std::runtime_error
/// that names the key and the cause.
Setup setupOf(const AcceleratorConfig& config);

using TargetSocket = tlm::tlm_target_socket<512>;

/// A standard initiator socket with a default backward path, so a block that only calls b_transport
/// need not implement one.
class InitiatorSocket : public tlm::tlm_initiator_socket<512> {
 public:
  explicit InitiatorSocket(const char* name);

  /// A block that uses nb_transport or DMI passes its own backward path here, instead of calling
  /// bind().
  void setBackwardPath(tlm::tlm_bw_transport_if<>& path) { relay_.path = &path; }

 private:
  struct Relay : tlm::tlm_bw_transport_if<> {
    tlm::tlm_sync_enum nb_transport_bw(tlm::tlm_generic_payload& payload, tlm::tlm_phase& phase,
                                       sc_core::sc_time& delay) override;
    void invalidate_direct_mem_ptr(sc_dt::uint64 first, sc_dt::uint64 last) override;
    tlm::tlm_bw_transport_if<>* path = nullptr;
  };
  Relay relay_;
};

/// The base class of all six blocks. The accelerator calls these methods for the control that does
/// not go through ports.
class Block : public sc_core::sc_module, public Counted {
 public:
  using Setup = blocks::Setup;

  /// Called before each job. Forget earlier jobs, and all data that was read from memory.
  virtual void restart() {}
  /// The pages in [first, end) have changed, so drop any data that was read from them. The block is
  /// idle when this is called.
  virtual void invalidate(Page /*first*/, Page /*end*/) {}
  /// Tells whether a job is being aborted. During an abort, a core or a unit may drop its tasks.
  virtual void setAborting(bool /*aborting*/) {}
  /// For the deadlock report: the text that completes "NAME waits for ...". Empty if the block is
  /// not waiting.
  virtual std::string waitingFor() const { return {}; }

 protected:
  explicit Block(const sc_core::sc_module_name& name) : sc_module(name) {}
};

/// The ports of an iterator, which steps through one slice of a trie. Each request gets one
/// response.
class TrieReprPorts : public Block {
 public:
  using Interface = TrieReprPorts;

  sc_core::sc_fifo_in<IteratorRequest> requests{"requests"};
  sc_core::sc_fifo_out<IteratorResponse> responses{"responses"};
  InitiatorSocket memory{"memory"};

 protected:
  TrieReprPorts(const sc_core::sc_module_name& name, const Setup& /*setup*/) : Block(name) {}
};

/// The ports of a join, which finds the values that several slices have in common. Each request
/// gets one response.
class LeapfrogJoinPorts : public Block {
 public:
  using Interface = LeapfrogJoinPorts;

  sc_core::sc_fifo_in<JoinRequest> requests{"requests"};
  sc_core::sc_fifo_out<JoinResponse> responses{"responses"};
  sc_core::sc_vector<InitiatorSocket> memory;  ///< one for each iterator

 protected:
  LeapfrogJoinPorts(const sc_core::sc_module_name& name, const Setup& setup)
      : Block(name), memory("memory", setup.iterators) {}
};

/// Tells a core whether to spill a child task, which means handing it back to the arbiter to run on
/// another unit.
class SpillRule : public virtual sc_core::sc_interface {
 public:
  virtual bool shouldSpill(const Task& child) const = 0;
};

/// The ports of a core, which runs tasks on a pool of processing elements (PEs).
class CorePorts : public Block {
 public:
  using Interface = CorePorts;

  sc_core::sc_fifo_in<Task> tasks{"tasks"};
  sc_core::sc_fifo_out<Result> results{"results"};
  sc_core::sc_fifo_out<Task> spills{"spills"};  ///< child tasks that the core hands back
  /// The number of busy PEs. It must be at least 1 from when the core takes a task until the core
  /// has sent all of that task's results and spills.
  sc_core::sc_out<unsigned> busyPes{"busy_pes"};
  sc_core::sc_port<SpillRule, 1, sc_core::SC_ZERO_OR_MORE_BOUND> spillRule{"spill_rule"};
  sc_core::sc_vector<InitiatorSocket> memory;  ///< one for each iterator of each PE

 protected:
  CorePorts(const sc_core::sc_module_name& name, const Setup& setup)
      : Block(name), memory("memory", std::size_t{setup.pes} * setup.iterators) {}
};

/// The ports of a unit, which is a core with a cache of pages. The unit asks for a page on
/// `misses`, receives it on `fill`, and reports each page that it drops on `evictions`.
class UnitPorts : public Block {
 public:
  using Interface = UnitPorts;

  sc_core::sc_fifo_in<Task> tasks{"tasks"};
  sc_core::sc_fifo_out<Result> results{"results"};
  sc_core::sc_fifo_out<Task> spills{"spills"};
  sc_core::sc_out<unsigned> busyPes{"busy_pes"};  ///< as CorePorts::busyPes
  sc_core::sc_fifo_out<Page> misses{"misses"};
  TargetSocket fill{"fill"};  ///< takes a page as one write, requested or prefetched
  sc_core::sc_fifo_out<Page> evictions{"evictions"};

 protected:
  UnitPorts(const sc_core::sc_module_name& name, const Setup& /*setup*/) : Block(name) {}
};

/// The ports of the arbiter, which routes tasks to units, streams pages to them and collects their
/// results.
class ArbiterPorts : public Block {
 public:
  using Interface = ArbiterPorts;

  /// The arbiter's side of the connection to one unit. Each port pairs with the unit's port of the
  /// same name.
  struct Link : sc_core::sc_module {
    explicit Link(const sc_core::sc_module_name& name) : sc_module(name) {}

    sc_core::sc_fifo_out<Task> tasks{"tasks"};
    sc_core::sc_fifo_in<Result> results{"results"};
    sc_core::sc_fifo_in<Task> spills{"spills"};
    sc_core::sc_in<unsigned> busyPes{"busy_pes"};
    sc_core::sc_fifo_in<Page> misses{"misses"};
    InitiatorSocket fill{"fill"};
    sc_core::sc_fifo_in<Page> evictions{"evictions"};
  };

  sc_core::sc_fifo_in<Task> tasks{"tasks"};
  sc_core::sc_fifo_out<Result> results{"results"};
  sc_core::sc_out<bool> idle{"idle"};  ///< low while the arbiter holds a task, a page or a result
  sc_core::sc_vector<Link> units;
  sc_core::sc_vector<InitiatorSocket> memory;  ///< one for each stream

 protected:
  ArbiterPorts(const sc_core::sc_module_name& name, const Setup& setup)
      : Block(name), units("unit", setup.units), memory("memory", setup.streams) {}
};

/// The ports of PageMem, the on-chip global memory that holds the tries.
class PageMemPorts : public Block {
 public:
  using Interface = PageMemPorts;

  sc_core::sc_vector<TargetSocket> portA;  ///< reads of whole pages; one for each stream
  sc_core::sc_vector<TargetSocket> portB;  ///< any read or write, and debug transport

 protected:
  PageMemPorts(const sc_core::sc_module_name& name, const Setup& setup)
      : Block(name), portA("port_a", setup.streams), portB("port_b", setup.portBClients) {}
};

/// joinsim's own implementation of the block with these ports. It has the same timing as inside the
/// accelerator. Its output signals, and the sockets of a PageMem, may be left unbound.
template <class Ports>
class Model : public Ports {
 public:
  explicit Model(const sc_core::sc_module_name& name, const Setup& setup = {});
  ~Model() override;

  /// The value of each of this block's counters, by its name in docs/parameters.md, counted from
  /// the start of the simulation.
  std::map<std::string, std::uint64_t> counters() const;

  void restart() override;
  void invalidate(Page first, Page end) override;
  void setAborting(bool aborting) override;

 protected:
  void before_end_of_elaboration() override;

 private:
  std::unique_ptr<detail::Inside> inside_;
};

using TrieRepr = Model<TrieReprPorts>;
using LeapfrogJoin = Model<LeapfrogJoinPorts>;
using LeapfrogTriejoinCore = Model<CorePorts>;
using Unit = Model<UnitPorts>;
using Arbiter = Model<ArbiterPorts>;
using PageMem = Model<PageMemPorts>;

}  // namespace joinsim::blocks
