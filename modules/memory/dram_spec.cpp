#include "modules/memory/dram_spec.h"

#include <fmt/format.h>

namespace joinsim::memory {

void DramSpec::declare(Parameters& parameters) {
  parameters.add("channels", channels, "channels", {1, 256},
                 "DRAM channels, each with its own data bus");
  parameters.add("banks", banks, "banks", {1, 256}, "Banks in each DRAM channel");
  parameters.add("row_bytes", rowBytes, "bytes", {256, 65'536, true}, "Size of a DRAM row");
  parameters.add("burst_bytes", burstBytes, "bytes", {8, 256, true},
                 "Bytes that one DRAM burst transfers");
  const auto addTime = [&](std::string_view key, Picoseconds& field, std::string_view meaning) {
    parameters.add(key, field, "ps", {0, 1'000'000'000}, meaning);
  };
  addTime("burst_ps", burst, "Time for which one DRAM burst occupies the channel's data bus");
  addTime("cas_ps", cas, "DRAM tCL: time from a read command to its data");
  addTime("cwl_ps", cwl, "DRAM tCWL: time from a write command to its data; 0 uses tCL");
  addTime("rcd_ps", rcd, "DRAM tRCD: time from opening a row to a read command");
  addTime("rcd_wr_ps", rcdWrite,
          "DRAM tRCD_WR: time from opening a row to a write command; 0 uses tRCD");
  addTime("rp_ps", rp, "DRAM tRP: time to close (precharge) a row");
  addTime("ras_ps", ras, "DRAM tRAS: minimum time that a row stays open");
  addTime("wr_ps", wr, "DRAM tWR: time from the end of write data until the row may close");
  addTime("wtr_ps", wtr, "DRAM tWTR: time from the end of write data to a read command");
  addTime("rtw_ps", rtw,
          "DRAM tRTW: read-to-write turnaround. A write command follows a read command by at "
          "least burst_ps plus this time");
  addTime("rtp_ps", rtp, "DRAM tRTP: time from a read command until the row may close");
  addTime("rfc_ps", rfc, "DRAM tRFC: time to refresh all banks of a channel");
  addTime("refi_ps", refi, "DRAM tREFI: time from one refresh to the next; 0 turns refresh off");
  parameters.addRule({"refi_ps", "rfc_ps", "rp_ps"}, [this]() -> std::string {
    if (refi == 0 || refi > rfc + rp) return {};
    return fmt::format(
        "a refresh takes {} ps (rp_ps + rfc_ps), so refi_ps must be more than that, not {}; "
        "0 switches refresh off",
        rfc + rp, refi);
  });
  parameters.add("queue_depth", queue, "requests", {1, 65'536},
                 "Requests that the DRAM controller can hold at once from each of its ports");
  parameters.addSwitch(
      "reorders", reorders,
      "With on, the DRAM controller is ideal: it reorders requests so that none waits for a busy "
      "bank or a read/write turnaround. With off, it serves them in order of arrival");
}

}  // namespace joinsim::memory
