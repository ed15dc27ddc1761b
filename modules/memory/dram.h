#pragma once

#include <deque>
#include <memory>
#include <vector>

#include <tlm_utils/peq_with_cb_and_phase.h>

#include "modules/base/block.h"
#include "modules/memory/dram_timing.h"
#include "modules/memory/storage.h"

namespace joinsim::memory {

/// A DRAM with its controller.
///
/// Ports: any number of base-protocol targets, blocking or not, with byte enables and debug
/// transport. It grants no DMI, which would bypass its timing.
/// Timing: see DramTiming. A port delays END_REQ while its queue is full, and responds in the order
/// in which accesses finish.
class Dram : public Block {
 public:
  Dram(const sc_core::sc_module_name& name, const DramSpec& spec, std::uint64_t bytes,
       unsigned ports = 1);

  unsigned ports() const { return static_cast<unsigned>(ports_.size()); }
  TargetSocket& port(unsigned index = 0) { return ports_[index]->socket; }

  /// Makes restart() leave the DRAM alone, since other initiators go on using it.
  void share() { isShared_ = true; }
  void restart() override;

  // For a bus that books its transfers itself, in place of using a port:
  Storage& storage() { return storage_; }
  DramTiming& timing() { return timing_; }
  unsigned queueDepth() const { return queueDepth_; }
  unsigned debug(Payload& payload) { return storage_.debug(payload); }
  /// Sets the response status, and returns whether there is anything to serve.
  bool admits(Payload& payload) const {
    return admit(payload, storage_.size(), ByteEnables::taken) &&
           payload.get_command() != tlm::TLM_IGNORE_COMMAND;
  }

 protected:
  /// Carries out an access that arrives at `at`, and returns the time at which it ends. No later
  /// call may bring an access that arrives before `now`.
  Picoseconds serve(Payload& payload, Picoseconds at, Picoseconds now) {
    storage_.transfer(payload);
    return timing_.book({payload.get_address(), payload.get_data_length(), payload.is_write(), at},
                        now);
  }
  virtual Picoseconds now() const;

 private:
  class Port : public sc_core::sc_module, tlm::tlm_fw_transport_if<> {
   public:
    Port(const sc_core::sc_module_name& name, Dram& dram);

    TargetSocket socket{"socket"};

   private:
    void b_transport(Payload& payload, sc_core::sc_time& delay) override {
      delay = dram_.delayOf(payload, delay);
    }
    tlm::tlm_sync_enum nb_transport_fw(Payload& payload, tlm::tlm_phase& phase,
                                       sc_core::sc_time& delay) override;
    bool get_direct_mem_ptr(Payload& /*payload*/, tlm::tlm_dmi& /*dmi*/) override { return false; }
    unsigned transport_dbg(Payload& payload) override { return dram_.debug(payload); }

    void onPhase(Payload& payload, const tlm::tlm_phase& phase);
    void acceptIfRoom();
    void respondIfFree();

    Dram& dram_;
    tlm_utils::peq_with_cb_and_phase<Port> phases_{this, &Port::onPhase};
    Payload* waiting_ = nullptr;  ///< for END_REQ
    unsigned held_ = 0;
    std::deque<Payload*> finished_;
    bool isResponding_ = false;
  };

  /// Returns the delay after which the access has ended.
  sc_core::sc_time delayOf(Payload& payload, const sc_core::sc_time& delay);

  const unsigned queueDepth_;
  Storage storage_;
  DramTiming timing_;
  std::vector<std::unique_ptr<Port>> ports_;

  bool isShared_ = false;

  Counter reads_{*this, {"read_bursts", "bursts", "Bursts read from the DRAM"}, [this] {
                   return timing_.counts().reads;
                 }};
  Counter writes_{*this, {"write_bursts", "bursts", "Bursts written to the DRAM"}, [this] {
                    return timing_.counts().writes;
                  }};
  Counter activations_{*this,
                       {"activations", "rows", "DRAM rows opened (ACTIVATE commands)"},
                       [this] { return timing_.counts().activations; }};
  Counter refreshes_{
      *this,
      {"refreshes", "refreshes", "DRAM refreshes, counted in each channel up to its last access"},
      [this] { return timing_.counts().refreshes; }};
};

}  // namespace joinsim::memory
