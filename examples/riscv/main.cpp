// A RISC-V system: a core, a router, DRAM, a UART and the accelerator, which firmware.c drives.

#include <iostream>
#include <joinsim/accelerator.h>
#include <joinsim/dram.h>
#include <joinsim/image.h>
#include <vector>

#include <tlm_utils/simple_target_socket.h>

#include "core.h"
#include "router.h"

/// Prints each byte that is written to it.
struct Uart : sc_core::sc_module {
  tlm_utils::simple_target_socket<Uart> socket{"socket"};

  SC_CTOR(Uart) { socket.register_b_transport(this, &Uart::transport); }

  void transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& /*delay*/) {
    if (payload.is_write()) std::cout << *payload.get_data_ptr();
    payload.set_response_status(payload.is_write() ? tlm::TLM_OK_RESPONSE
                                                   : tlm::TLM_COMMAND_ERROR_RESPONSE);
  }
};

joinsim::AcceleratorConfig hardware() {
  joinsim::AcceleratorConfig config;
  config.pes = 4;
  config.timing = "fast";
  return config;
}

struct System : sc_core::sc_module {
  Core core{"core", FIRMWARE};
  Router router{"router"};
  Uart uart{"uart"};
  joinsim::Dram<32> dram{"dram", {"ddr3", DRAM_BYTES}};
  joinsim::Accelerator<32> accelerator{"accelerator", hardware()};
  sc_core::sc_signal<bool> interrupt{"interrupt"};

  SC_CTOR(System) {
    core.socket.bind(router.in);
    accelerator.memory.bind(router.in);
    router.map(UART_BASE, UART_BYTES, uart.socket);
    router.map(ACCELERATOR_BASE, ACCELERATOR_BYTES, accelerator.registers);
    router.map(DRAM_BASE, DRAM_BYTES, dram.ports[0]);
    accelerator.interrupt(interrupt);
    core.interrupt(interrupt);
  }

  // Copies the image into DRAM, as a boot loader would.
  void start_of_simulation() override {
    std::vector<unsigned char> image =
        joinsim::Image({EXAMPLE_FOLDER "/reach.dl"}, hardware()).bytes();
    tlm::tlm_generic_payload payload;
    payload.set_write();
    payload.set_address(DRAM_BASE);
    payload.set_data_ptr(image.data());
    payload.set_data_length(static_cast<unsigned>(image.size()));
    router.debug(0, payload);
  }
};

int sc_main(int /*argc*/, char* /*argv*/[]) {
  tlm::tlm_global_quantum::instance().set(sc_core::sc_time(1, sc_core::SC_US));
  System system("system");
  sc_core::sc_start();
  std::cout << "asleep at " << sc_core::sc_time_stamp() << '\n';
  return 0;
}
