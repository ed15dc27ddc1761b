// Two accelerators, one configured in code and one from YAML, share a DRAM with a traffic
// generator. Each runs its program twice: while the generator is quiet, and while it is not.

#include <cstdint>
#include <iostream>
#include <joinsim/accelerator.h>
#include <joinsim/dram.h>
#include <joinsim/image.h>
#include <vector>

#include <tlm_utils/simple_initiator_socket.h>

constexpr unsigned kBusBits = 256;
constexpr std::uint64_t kRegionBytes = 1 << 26;  // each master has its own part of the DRAM

void prepare(tlm::tlm_generic_payload& payload, tlm::tlm_command command, std::uint64_t address,
             void* data, std::size_t bytes) {
  payload.set_command(command);
  payload.set_address(address);
  payload.set_data_ptr(static_cast<unsigned char*>(data));
  payload.set_data_length(static_cast<unsigned>(bytes));
  payload.set_streaming_width(static_cast<unsigned>(bytes));
  payload.set_response_status(tlm::TLM_INCOMPLETE_RESPONSE);
}

/// Reads row after row while it is switched on.
struct TrafficGenerator : sc_core::sc_module {
  tlm_utils::simple_initiator_socket<TrafficGenerator, kBusBits> socket{"socket"};
  sc_core::sc_signal<bool> on{"on"};

  SC_CTOR(TrafficGenerator) { SC_THREAD(generate); }

  void generate() {
    std::vector<unsigned char> row(8192);
    tlm::tlm_generic_payload payload;
    for (std::uint64_t address = 0;; address = (address + row.size()) % kRegionBytes) {
      if (!on.read()) wait(on.posedge_event());
      sc_core::sc_time delay;
      prepare(payload, tlm::TLM_READ_COMMAND, address, row.data(), row.size());
      socket->b_transport(payload, delay);
      wait(delay);
    }
  }
};

/// An accelerator with its driver.
struct Node : sc_core::sc_module {
  joinsim::Accelerator<kBusBits, 64> accelerator;
  tlm_utils::simple_initiator_socket<Node, 64> cpu{"cpu"};
  sc_core::sc_signal<bool> interrupt{"interrupt"};
  const joinsim::Image image;
  const std::uint64_t base;

  Node(const sc_core::sc_module_name& name, const joinsim::AcceleratorConfig& config,
       std::uint64_t address)
      : sc_module(name),
        accelerator("accelerator", config),
        image({EXAMPLE_FOLDER "/reach.dl"}, config),
        base(address) {
    cpu.bind(accelerator.registers);
    accelerator.interrupt(interrupt);
  }

  std::uint64_t access(tlm::tlm_command command, unsigned offset, std::uint64_t value = 0) {
    tlm::tlm_generic_payload payload;
    sc_core::sc_time delay;
    prepare(payload, command, offset, &value, sizeof value);
    cpu->b_transport(payload, delay);
    wait(delay);
    return value;
  }

  // Debug transport at JOINSIM_WINDOW is passed on through the accelerator's memory socket.
  void debug(tlm::tlm_command command, std::uint64_t offset, unsigned char* data,
             std::size_t bytes) {
    tlm::tlm_generic_payload payload;
    prepare(payload, command, JOINSIM_WINDOW + base + offset, data, bytes);
    cpu->transport_dbg(payload);
  }

  void start() {
    std::vector<unsigned char> bytes = image.bytes();
    debug(tlm::TLM_WRITE_COMMAND, 0, bytes.data(), bytes.size());
    access(tlm::TLM_WRITE_COMMAND, JOINSIM_REG_DESCRIPTOR, base);
    access(tlm::TLM_WRITE_COMMAND, JOINSIM_REG_MEMORY_BYTES, kRegionBytes);
    access(tlm::TLM_WRITE_COMMAND, JOINSIM_REG_IRQ_ENABLE, JOINSIM_IRQ_DONE | JOINSIM_IRQ_ERROR);
    access(tlm::TLM_WRITE_COMMAND, JOINSIM_REG_CONTROL, JOINSIM_CONTROL_START);
  }

  void report() {
    if (!interrupt.read()) wait(interrupt.posedge_event());
    const auto read = [this](std::uint64_t offset, unsigned char* into, std::size_t bytes) {
      debug(tlm::TLM_READ_COMMAND, offset, into, bytes);
    };
    std::cout << "  " << basename() << ": " << image.rowsOf("reach", read).size() << " pairs in "
              << access(tlm::TLM_READ_COMMAND, JOINSIM_REG_CYCLES) << " cycles\n";
  }
};

joinsim::AcceleratorConfig smallConfig() {
  joinsim::AcceleratorConfig config;
  config.pes = 1;
  config.clockMhz = 400;
  config.keys["hardware.page_cache.ways"] = "1";
  return config;
}

struct Platform : sc_core::sc_module {
  joinsim::Dram<kBusBits> dram{"dram", {"ddr4", 3 * kRegionBytes, 3}};
  TrafficGenerator traffic{"traffic"};
  Node small{"small", smallConfig(), kRegionBytes};
  Node large{"large", {EXAMPLE_FOLDER "/large.yaml"}, 2 * kRegionBytes};

  SC_CTOR(Platform) {
    traffic.socket.bind(dram.ports[0]);
    small.accelerator.memory.bind(dram.ports[1]);
    large.accelerator.memory.bind(dram.ports[2]);
    SC_THREAD(compare);
  }

  void compare() {
    for (const bool isBusy : {false, true}) {
      std::cout << (isBusy ? "with traffic\n" : "without traffic\n");
      traffic.on.write(isBusy);
      small.start();
      large.start();
      small.report();
      large.report();
    }
    traffic.on.write(false);
  }
};

int sc_main(int /*argc*/, char* /*argv*/[]) {
  Platform platform("platform");
  sc_core::sc_start();
  return 0;
}
