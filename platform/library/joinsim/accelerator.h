#pragma once

#include <cstdint>
#include <joinsim/config.h>
#include <joinsim/registers.h>
#include <joinsim/socket_ends.h>
#include <map>
#include <memory>
#include <string>

namespace joinsim {

/// The part of an Accelerator that does not depend on its bus widths.
class AcceleratorBase : public sc_core::sc_module {
 public:
  /// High while an enabled interrupt is pending. This port may be left unbound.
  sc_core::sc_out<bool> interrupt{"interrupt"};
  /// Resets the accelerator; active high. This port may be left unbound.
  sc_core::sc_in<bool> reset{"reset"};

  ~AcceleratorBase() override;

  /// The value of each counter, by its name in docs/parameters.md, counted from the start of the
  /// simulation.
  std::map<std::string, std::uint64_t> counters() const;

 protected:
  explicit AcceleratorBase(const sc_core::sc_module_name& name);

  void build(const AcceleratorConfig& config, unsigned busBits, const detail::TargetEnds& registers,
             const detail::InitiatorEnds& memory, const detail::InitiatorEnds& hostCalls);
  void before_end_of_elaboration() override;
  void end_of_elaboration() override;

 private:
  friend class Recorder;
  struct Hardware;
  std::unique_ptr<Hardware> hardware_;
};

/// The Leapfrog Triejoin accelerator, as a module for a SystemC platform. Software drives it
/// through the registers of joinsim/registers.h. The constructor reports a bad configuration as an
/// SC_ERROR.
template <unsigned BusBits = 32, unsigned RegisterBits = BusBits>
class Accelerator : public AcceleratorBase {
 public:
  tlm::tlm_target_socket<RegisterBits> registers{"registers"};
  /// Reaches global memory, which holds the image and the results. Bind this socket if the memory
  /// is external; otherwise it is unused.
  tlm::tlm_initiator_socket<BusBits, tlm::tlm_base_protocol_types, 1,
                            sc_core::SC_ZERO_OR_MORE_BOUND>
      memory{"memory"};
  /// Asks the host to evaluate functions on symbols (strings) and records, such as `cat`. Bind this
  /// socket to a HostCallServer if the program uses any.
  tlm::tlm_initiator_socket<BusBits, tlm::tlm_base_protocol_types, 1,
                            sc_core::SC_ZERO_OR_MORE_BOUND>
      hostCalls{"host_calls"};

  explicit Accelerator(const sc_core::sc_module_name& name, const AcceleratorConfig& config = {})
      : AcceleratorBase(name) {
    build(config, BusBits, detail::TargetEnds(registers), detail::InitiatorEnds(memory),
          detail::InitiatorEnds(hostCalls));
  }
};

}  // namespace joinsim
