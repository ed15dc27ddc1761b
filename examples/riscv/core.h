#pragma once

#include <cstdint>
#include <fstream>
#include <iterator>
#include <string>
#include <unicorn/unicorn.h>

#include <tlm_utils/simple_initiator_socket.h>

#include "memory_map.h"

/// An RV32IM core, emulated by Unicorn. It runs from a boot RAM of its own, and every other address
/// goes to its socket. An instruction takes 10 ns, and wfi sleeps until `interrupt` is high.
class Core : public sc_core::sc_module {
 public:
  tlm_utils::simple_initiator_socket<Core> socket{"socket"};
  sc_core::sc_in<bool> interrupt{"interrupt"};

  SC_HAS_PROCESS(Core);
  Core(const sc_core::sc_module_name& name, const char* firmwareFile) : sc_module(name) {
    std::ifstream file(firmwareFile, std::ios::binary);
    const std::string firmware(std::istreambuf_iterator<char>(file), {});
    uc_hook hook = 0;
    require(uc_open(UC_ARCH_RISCV, UC_MODE_RISCV32, &engine_));
    require(uc_mem_map(engine_, 0, BOOT_RAM_BYTES, UC_PROT_ALL));
    require(uc_mem_write(engine_, 0, firmware.data(), firmware.size()));
    require(uc_mmio_map(engine_, UART_BASE, DRAM_BASE + DRAM_BYTES - UART_BASE, onRead, this,
                        onWrite, this));
    require(uc_hook_add(engine_, &hook, UC_HOOK_CODE, reinterpret_cast<void*>(onInstruction), this,
                        1, 0));
    SC_THREAD(run);
    set_stack_size(1 << 20);
  }
  ~Core() override { uc_close(engine_); }

 private:
  static void require(uc_err error) {
    if (error != UC_ERR_OK) SC_REPORT_ERROR("core", uc_strerror(error));
  }

  // Unicorn returns at each wfi, with the program counter after it.
  void run() {
    for (std::uint32_t pc = 0;; require(uc_reg_read(engine_, UC_RISCV_REG_PC, &pc))) {
      require(uc_emu_start(engine_, pc, BOOT_RAM_BYTES, 0, 0));
      synchronise();
      if (!interrupt.read()) wait(interrupt.posedge_event());
    }
  }

  void synchronise() {
    wait(ahead_);
    ahead_ = sc_core::SC_ZERO_TIME;
  }

  std::uint64_t access(tlm::tlm_command command, std::uint64_t offset, unsigned bytes,
                       std::uint64_t value) {
    tlm::tlm_generic_payload payload;
    payload.set_command(command);
    payload.set_address(UART_BASE + offset);
    payload.set_data_ptr(reinterpret_cast<unsigned char*>(&value));
    payload.set_data_length(bytes);
    payload.set_streaming_width(bytes);
    socket->b_transport(payload, ahead_);
    if (!payload.is_response_ok()) SC_REPORT_WARNING("core", payload.get_response_string().c_str());
    synchronise();
    return value;
  }

  static void onInstruction(uc_engine* /*engine*/, std::uint64_t /*address*/,
                            std::uint32_t /*bytes*/, void* self) {
    static_cast<Core*>(self)->ahead_ += sc_core::sc_time(10, sc_core::SC_NS);
  }

  static std::uint64_t onRead(uc_engine* /*engine*/, std::uint64_t offset, unsigned bytes,
                              void* self) {
    return static_cast<Core*>(self)->access(tlm::TLM_READ_COMMAND, offset, bytes, 0);
  }

  static void onWrite(uc_engine* /*engine*/, std::uint64_t offset, unsigned bytes,
                      std::uint64_t value, void* self) {
    static_cast<Core*>(self)->access(tlm::TLM_WRITE_COMMAND, offset, bytes, value);
  }

  uc_engine* engine_ = nullptr;
  sc_core::sc_time ahead_;
};
