// Finds the triangles of a random graph, with DRAMSys as the memory that holds the tries and the
// results. Given ddr3, ddr4 or hbm2 in place of a configuration, it uses joinsim's own DRAM model.

#include <DRAMSys/DRAMSys.h>
#include <DRAMSys/configuration/memspec/MemSpec.h>
#include <algorithm>
#include <cstdint>
#include <iostream>
#include <joinsim/accelerator.h>
#include <joinsim/dram.h>
#include <joinsim/image.h>
#include <random>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include <tlm_utils/simple_initiator_socket.h>

constexpr unsigned kBusBits = 32;  // the width of DRAMSys's socket
constexpr unsigned kNodes = 200;
constexpr unsigned kEdges = 3000;
constexpr std::uint64_t kRingBytes = 1 << 20;  // the ring lies at address 0, and holds all results
constexpr std::uint64_t kImageAddress = kRingBytes;

using Graph = std::vector<std::set<unsigned>>;  // each node's successors
using Rows = std::multiset<joinsim::Image::Row>;

Graph randomGraph() {
  Graph graph(kNodes);
  std::mt19937 random(1);
  for (unsigned edges = 0; edges < kEdges;) {
    const unsigned from = random() % kNodes;
    const unsigned to = random() % kNodes;
    if (from < to && graph[from].insert(to).second) ++edges;
  }
  return graph;
}

Rows trianglesInSoftware(const Graph& graph) {
  Rows rows;
  for (unsigned a = 0; a < kNodes; ++a) {
    for (const unsigned b : graph[a]) {
      for (const unsigned c : graph[b]) {
        if (graph[a].count(c) == 0) continue;
        rows.insert({std::to_string(a), std::to_string(b), std::to_string(c)});
      }
    }
  }
  return rows;
}

joinsim::Workload triangleQuery(const Graph& graph) {
  joinsim::Workload workload;
  workload.rules = R"(
    .decl edge(from: number, to: number)
    .decl triangle(a: number, b: number, c: number)
    triangle(a, b, c) :- edge(a, b), edge(b, c), edge(a, c).
  )";
  for (unsigned from = 0; from < kNodes; ++from) {
    for (const unsigned to : graph[from]) {
      workload.rules += "edge(" + std::to_string(from) + ", " + std::to_string(to) + ").\n";
    }
  }
  return workload;
}

/// An accelerator with its driver.
struct Host : sc_core::sc_module {
  /// The longest transaction. DRAMSys sends a whole transaction to the channel of its first byte,
  /// so a longer one could reach the wrong channel.
  const unsigned burstBytes;
  joinsim::Accelerator<kBusBits> accelerator{"accelerator", hardware()};
  tlm_utils::simple_initiator_socket<Host, kBusBits> cpu{"cpu"};
  sc_core::sc_signal<bool> interrupt{"interrupt"};
  bool isCorrect = false;

  SC_HAS_PROCESS(Host);
  Host(const sc_core::sc_module_name& name, unsigned burst) : sc_module(name), burstBytes(burst) {
    cpu.bind(accelerator.registers);
    accelerator.interrupt(interrupt);
    SC_THREAD(software);
  }

  joinsim::AcceleratorConfig hardware() const {
    joinsim::AcceleratorConfig config;
    config.clockMhz = 1000;
    config.timing = "accurate";  // DRAMSys times only non-blocking transport
    config.keys["hardware.memory.bus.transfer_bytes"] = std::to_string(burstBytes);
    return config;
  }

  static void prepare(tlm::tlm_generic_payload& payload, tlm::tlm_command command,
                      std::uint64_t address, void* data, std::size_t bytes) {
    payload.set_command(command);
    payload.set_address(address);
    payload.set_data_ptr(static_cast<unsigned char*>(data));
    payload.set_data_length(static_cast<unsigned>(bytes));
    payload.set_streaming_width(static_cast<unsigned>(bytes));
  }

  std::uint64_t access(tlm::tlm_command command, unsigned offset, std::uint64_t value = 0) {
    tlm::tlm_generic_payload payload;
    sc_core::sc_time delay;
    prepare(payload, command, offset, &value, sizeof value);
    cpu->b_transport(payload, delay);
    wait(delay);
    return value;
  }

  // Debug transport at JOINSIM_WINDOW is passed on to the memory, and takes no time.
  void copy(tlm::tlm_command command, std::uint64_t address, void* data, std::size_t bytes) {
    for (std::size_t done = 0; done < bytes; done += burstBytes) {
      tlm::tlm_generic_payload payload;
      prepare(payload, command, JOINSIM_WINDOW + address + done, static_cast<char*>(data) + done,
              std::min<std::size_t>(burstBytes, bytes - done));
      cpu->transport_dbg(payload);
    }
  }

  void software() {
    const Graph graph = randomGraph();
    const joinsim::Image image(triangleQuery(graph), hardware());
    std::vector<unsigned char> bytes = image.bytes();
    copy(tlm::TLM_WRITE_COMMAND, kImageAddress, bytes.data(), bytes.size());

    access(tlm::TLM_WRITE_COMMAND, JOINSIM_REG_DESCRIPTOR, kImageAddress);
    access(tlm::TLM_WRITE_COMMAND, JOINSIM_REG_RING_BYTES, kRingBytes);
    access(tlm::TLM_WRITE_COMMAND, JOINSIM_REG_IRQ_ENABLE,
           JOINSIM_IRQ_DONE | JOINSIM_IRQ_ERROR | JOINSIM_IRQ_RING);
    access(tlm::TLM_WRITE_COMMAND, JOINSIM_REG_CONTROL, JOINSIM_CONTROL_START);
    wait(interrupt.posedge_event());
    if (access(tlm::TLM_READ_COMMAND, JOINSIM_REG_STATUS) != JOINSIM_STATUS_DONE) {
      std::cerr << "the run failed, or its results need a larger ring\n";
      return sc_core::sc_stop();
    }

    std::vector<std::uint32_t> words(access(tlm::TLM_READ_COMMAND, JOINSIM_REG_RING_HEAD) / 4);
    copy(tlm::TLM_READ_COMMAND, 0, words.data(), 4 * words.size());
    Rows found;
    for (const auto& record : image.decode(words)) found.insert(record.row);
    const Rows expected = trianglesInSoftware(graph);
    isCorrect = found == expected;
    std::cout << found.size() << " triangles in "
              << access(tlm::TLM_READ_COMMAND, JOINSIM_REG_CYCLES) << " cycles, "
              << (isCorrect ? "the same as" : "NOT the same as") << " the " << expected.size()
              << " that software finds\n";
    sc_core::sc_stop();  // DRAMSys would go on refreshing for ever
  }
};

template <typename Socket>
int runOn(Socket& memory, unsigned burstBytes) {
  Host host("host", burstBytes);
  host.accelerator.memory.bind(memory);
  sc_core::sc_start();
  return host.isCorrect ? 0 : 1;
}

DRAMSys::Config::Configuration readConfiguration(const std::string& file) {
  auto config = DRAMSys::Config::from_path(file);
  if (config.simconfig.StoreMode != DRAMSys::Config::StoreModeType::Store) {
    throw std::runtime_error(
        R"(DRAMSys must store the data; set "StoreMode": "Store" in simconfig)");
  }
  if (config.simconfig.AddressOffset.value_or(0) != 0) {
    throw std::runtime_error(R"(memory must start at 0; set "AddressOffset": 0 in simconfig)");
  }
  return config;
}

int sc_main(int argc, char* argv[]) {
  if (argc != 2) {
    std::cerr << "usage: with_dramsys CONFIGURATION.json | ddr3 | ddr4 | hbm2\n";
    return 2;
  }
  const std::string memory = argv[1];
  try {
    if (memory == "ddr3" || memory == "ddr4" || memory == "hbm2") {
      joinsim::Dram<kBusBits> dram("dram", {memory});
      return runOn(dram.ports[0], memory == "hbm2" ? 32 : 64);
    }
    DRAMSys::DRAMSys dram("dram", readConfiguration(memory));
    return runOn(dram.tSocket, dram.getMemSpec().defaultBytesPerBurst);
  } catch (const std::exception& error) {
    std::cerr << memory << ": " << error.what() << '\n';
    return 2;
  }
}
