#pragma once

#include <cstdint>
#include <joinsim/socket_ends.h>
#include <map>
#include <memory>
#include <string>

namespace joinsim {

/// Describes a Dram.
struct DramConfig {
  std::string kind = "ddr4";  ///< ddr3, ddr4 or hbm2
  std::uint64_t bytes = std::uint64_t{1} << 30;
  unsigned ports = 1;
  /// Any key under hardware.memory.dram, as in {"channels", "2"}.
  std::map<std::string, std::string> keys = {};
};

/// The part of a Dram that does not depend on its bus width.
class DramBase : public sc_core::sc_module {
 public:
  ~DramBase() override;

  /// The value of each counter that docs/parameters.md lists under `dram`.
  std::map<std::string, std::uint64_t> counters() const;

 protected:
  DramBase(const sc_core::sc_module_name& name, const DramConfig& config);

  void connect(unsigned port, const detail::TargetEnds& socket);

 private:
  struct Hardware;
  std::unique_ptr<Hardware> hardware_;
};

/// A DRAM model with channels, banks, open rows and refresh. Each port is a base-protocol target
/// that takes blocking, non-blocking and debug transport. The constructor reports a bad
/// configuration as an SC_ERROR.
template <unsigned BusBits = 32>
class Dram : public DramBase {
 public:
  sc_core::sc_vector<tlm::tlm_target_socket<BusBits>> ports;

  explicit Dram(const sc_core::sc_module_name& name, const DramConfig& config = {})
      : DramBase(name, config), ports("ports", config.ports) {
    for (unsigned port = 0; port < config.ports; ++port) {
      connect(port, detail::TargetEnds(ports[port]));
    }
  }
};

}  // namespace joinsim
