#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

namespace joinsim {

/// Describes the hardware of an Accelerator. Anything left unset has its default from
/// docs/parameters.md, with two exceptions: memory is external, and widths such as
/// hardware.max_clauses have the fixed values in docs/cosimulation.md.
struct AcceleratorConfig {
  /// A scenario file to start from. An Image also uses the file's workload, unless the Image's
  /// Workload names a program or rules.
  std::filesystem::path yaml = {};
  std::optional<unsigned> units = {};
  std::optional<unsigned> pes = {};  ///< processing elements in each unit
  std::optional<unsigned> clockMhz = {};
  std::string timing = {};  ///< accurate or fast
  std::string memory = {};  ///< external, bram, ddr3, ddr4 or hbm2
  /// Any scenario key, as in {"hardware.page_cache.ways", "4"}. These override all of the above.
  std::map<std::string, std::string> keys = {};
};

}  // namespace joinsim
