#pragma once

#include <deque>
#include <functional>
#include <joinsim/blocks.h>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "modules/leapfrog/hosting/block_choices.h"
#include "modules/leapfrog/hosting/read_probe.h"
#include "modules/memory/storage.h"
#include "platform/engines/testbench/bench.h"
#include "platform/engines/testbench/blocks/memory_contents.h"
#include "platform/engines/testbench/blocks/outputs.h"

namespace joinsim::testbench {

/// Two clients are enough to show contention for PageMem's port B.
inline constexpr unsigned kPortBClients = 2;

/// What a scenario says about the test of a single block, apart from the steps.
struct BlockTest {
  const leapfrog::Accelerator::Config& config;
  const leapfrog::BlockChoices& choices;
  MemoryContents memory;
  Cycles memoryCycles;  ///< from a read or a miss until its data comes
  std::vector<OutputKind> outputs = {};
};

/// Works off its entries one after another in a thread, so that an Action need not wait.
template <class T>
class Backlog : public sc_core::sc_module {
 public:
  Backlog(const sc_core::sc_module_name& name, std::function<void(const T&)> work)
      : sc_module(name), work_(std::move(work)) {
    SC_THREAD(run);
  }

  void add(T entry) {
    entries_.push_back(std::move(entry));
    added_.notify();
  }

 private:
  SC_HAS_PROCESS(Backlog);

  void run() {
    for (;; entries_.pop_front()) {
      if (entries_.empty()) wait(added_);
      work_(entries_.front());
    }
  }

  const std::function<void(const T&)> work_;
  std::deque<T> entries_;
  sc_core::sc_event added_;
};

/// Writes to an input of a block, as soon as that has room.
template <class T>
class Feeder : public Backlog<T> {
 public:
  Feeder(const sc_core::sc_module_name& name, sc_core::sc_fifo_in<T>& port)
      : Backlog<T>(name, [this](const T& entry) { fifo_.write(entry); }) {
    port(fifo_);
  }

 private:
  sc_core::sc_fifo<T> fifo_{"fifo", 1};
};

/// Reads an output of a block at once, unless its kind is stalled.
template <class T>
class Drain : public sc_core::sc_module {
 public:
  Drain(const sc_core::sc_module_name& name, sc_core::sc_fifo_out<T>& port, Outputs& outputs,
        std::string plural, std::function<void(const T&)> take)
      : sc_module(name), outputs_(outputs), plural_(std::move(plural)), take_(std::move(take)) {
    port(fifo_);
    SC_THREAD(run);
  }

 private:
  SC_HAS_PROCESS(Drain);

  void run() {
    while (true) {
      if (fifo_.num_available() == 0) wait(fifo_.data_written_event());
      outputs_.waitWhileStalled(plural_);
      T entry{};
      if (fifo_.nb_read(entry)) take_(entry);
    }
  }

  Outputs& outputs_;
  const std::string plural_;
  const std::function<void(const T&)> take_;
  sc_core::sc_fifo<T> fifo_{"fifo", 1};
};

/// One block under test, with stand-ins for the rest of the accelerator on its public ports.
class Rig : public Block {
 public:
  struct Site {
    const BlockTest& test;
    Clock& clock;
    sc_core::sc_event& changed;  ///< of the Bench
  };

  Outputs& outputs() { return outputs_; }

 protected:
  Rig(const sc_core::sc_module_name& name, const Site& site);

  /// Restarts the block, as the accelerator does before a job.
  void start_of_simulation() override;

  /// Adds a port to the memory that holds testbench.memory. Each reader gets its own.
  TargetSocket& addMemoryPort();
  /// Binds a socket to a new memory port, and checks that it keeps the rules for reading lines.
  void serveLines(blocks::InitiatorSocket& socket);

  /// Records each item that comes out of `port` as an output of the kind `plural`.
  template <class T, class FieldsOf>
  void record(sc_core::sc_fifo_out<T>& port, const std::string& plural, FieldsOf fieldsOf) {
    drain<T>(port, plural, [=, this](const T& entry) { outputs_.add(plural, fieldsOf(entry)); });
  }
  /// Records each tuple that comes out of `port` as an output of the kind `results`.
  void recordResults(sc_core::sc_fifo_out<blocks::Result>& port);

  /// For an SC_THREAD. Returns when the transfer has ended.
  void transfer(InitiatorSocket& socket, tlm::tlm_command command, blocks::Address first,
                std::span<blocks::Node> nodes);

  Clock& clock_;
  const BlockTest& test_;
  const blocks::Setup setup_;
  memory::Storage storage_;
  Outputs outputs_;

 private:
  template <class T>
  void drain(sc_core::sc_fifo_out<T>& port, const std::string& plural,
             std::function<void(const T&)> take) {
    drains_.push_back(std::make_unique<Drain<T>>(sc_core::sc_gen_unique_name("drain"), port,
                                                 outputs_, plural, std::move(take)));
  }

  std::vector<std::unique_ptr<TargetPort>> memoryPorts_;
  leapfrog::WaitMeter meter_;
  std::vector<std::unique_ptr<leapfrog::ReadProbe>> probes_;
  std::vector<std::unique_ptr<sc_core::sc_module>> drains_;
};

/// The values of the first line of some nodes.
std::string firstLineOf(std::span<const blocks::Node> nodes);

/// All that is special to one of the six blocks.
struct BlockKind {
  std::vector<OutputKind> outputs;
  Vocabulary vocabulary;  ///< without the outputs
  std::function<std::unique_ptr<Rig>(const Rig::Site&)> makeRig;
};

template <class SomeRig>
std::unique_ptr<Rig> makeRig(const Rig::Site& site) {
  return std::make_unique<SomeRig>("rig", site);
}

// `test` must outlive the BlockKind.
BlockKind trieReprKind(const BlockTest& test);
BlockKind leapfrogJoinKind(const BlockTest& test);
BlockKind coreKind(const BlockTest& test);
BlockKind unitKind(const BlockTest& test);
BlockKind arbiterKind(const BlockTest& test);
BlockKind pageMemKind(const BlockTest& test);

}  // namespace joinsim::testbench
