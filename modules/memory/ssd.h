#pragma once

#include "modules/base/block.h"
#include "modules/base/parameters.h"
#include "modules/memory/storage.h"
#include "tlm_sockets/annotated_port.h"
#include "tlm_sockets/clock/timeline.h"

namespace joinsim::memory {

/// An SSD, whose only timing is a bandwidth that reads and writes share.
class Ssd : public Block, public AnnotatingTarget {
 public:
  struct Config {
    std::uint64_t bytes = std::uint64_t{4} << 40;
    unsigned megabytesPerSecond = 700;

    void declare(Parameters& parameters);
  };

  SharedTargetSocket socket{"socket"};

  Ssd(const sc_core::sc_module_name& name, Clock& clock, const Config& config);

  unsigned transport_dbg(Payload& payload) override { return storage_.debug(payload); }

 private:
  Cycles access(Payload& payload, Cycles at) override;

  const double cyclesPerByte_;
  Storage storage_;
  SerialResource link_;
  Counter bytes_{*this, {"bytes", "bytes", "Bytes read from or written to the SSD"}};
};

}  // namespace joinsim::memory
