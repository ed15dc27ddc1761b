#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <tlm_utils/simple_initiator_socket.h>

#include "modules/leapfrog/accelerator.h"
#include "platform/engines/leapfrog/call_server.h"
#include "platform/engines/leapfrog/program_image.h"
#include "platform/workload/answer.h"
#include "tlm_sockets/sockets.h"

namespace joinsim::leapfrog {

/// Drives an Accelerator through its registers, as any software would: loads the image, starts it,
/// empties the ring at each interrupt, and reads the stored relations when it is done.
///
/// Timing: loading the image and using the registers are untimed. Results are timed until they are
/// in their destination, and reading them from there is not. A reported relation that is stored in
/// BRAM is copied to the result DRAM through the window.
class Host : public sc_core::sc_module {
 public:
  tlm_utils::simple_initiator_socket<Host, kBusBits> socket{"socket"};
  sc_core::sc_in<bool> interrupt{"interrupt"};
  sc_core::sc_in<bool> reset{"reset"};
  std::optional<CallServer> calls;  ///< present if the accelerator can make host calls

  Host(const sc_core::sc_module_name& name, const Accelerator::Config& config);

  /// The address at which the host puts a job's image.
  std::uint64_t imageBase() const { return imageBase_; }
  void load(const ProgramImage& image, std::uint64_t address);

  /// For an SC_THREAD. Runs the image at imageBase(), and returns false if an error or a reset ends
  /// the job.
  bool runJob(const ProgramImage& image, Answer& answer);

  /// read() and readNode() use debug transport, so they may be called at any time.
  std::uint64_t read(unsigned offset);
  TrieNode readNode(const ProgramImage& image, NodeAddress address);
  /// For an SC_THREAD.
  void write(unsigned offset, std::uint64_t value);

 private:
  void emptyRing(const ProgramImage& image, Answer& answer);
  void readStoredRelations(const ProgramImage& image, Answer& answer);
  void copyToResultDram(std::uint64_t address, std::uint64_t bytes);
  void transferInTime(tlm::tlm_command command, std::uint64_t address, std::span<std::byte> data);
  void transfer(tlm::tlm_command command, std::uint64_t address, std::span<const std::byte> data);

  const bool hasResultDram_;
  const std::uint64_t bufferBytes_;
  const std::uint64_t ringBytes_;
  const std::uint64_t ringBase_;
  const std::uint64_t imageBase_;
  std::uint32_t tail_ = 0;
  std::vector<std::uint32_t> records_;
};

}  // namespace joinsim::leapfrog
