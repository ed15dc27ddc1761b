// A Unit and a PageMem, wired by hand with plain sc_fifos. Top plays both the arbiter and the host.

#include <iostream>
#include <joinsim/blocks.h>
#include <vector>

#include <tlm_utils/simple_initiator_socket.h>

using namespace joinsim::blocks;

class Top : public sc_core::sc_module {
 public:
  SC_HAS_PROCESS(Top);

  Top(const sc_core::sc_module_name& name, const Setup& setup)
      : sc_module(name), setup_(setup), unit_("unit", setup), memory_("memory", setup) {
    unit_.tasks(tasks_);
    unit_.spills(spills_);
    unit_.results(results_);
    unit_.misses(misses_);
    unit_.evictions(evictions_);
    unit_.busyPes(busyPes_);
    fill_.bind(unit_.fill);
    stream_.bind(memory_.portA[0]);
    loader_.bind(memory_.portB[0]);

    SC_THREAD(findTriangles);
    SC_THREAD(streamPages);
    SC_THREAD(printResults);
    SC_THREAD(dropEvictions);
  }

  std::uint64_t pagesFilled() const { return unit_.counters().at("unit.page_cache.fills"); }

 private:
  using Socket = tlm_utils::simple_initiator_socket<Top, 512>;

  // triangle(a, b, c) :- edge(a, b), edge(b, c), edge(a, c).
  void findTriangles() {
    std::vector<Node> edges = trieOf({{1, 2}, {1, 3}, {1, 4}, {2, 3}, {2, 4}, {3, 4}}, 0);
    transfer(loader_, tlm::TLM_WRITE_COMMAND, 0, edges);

    Task task;
    task.clausesAt = {{0, 2}, {0, 1}, {1, 2}};  // the atoms that have a, b and c
    task.starts = {0, 0, 0};                    // all three read the trie at address 0
    tasks_.write(task);
  }

  void streamPages() {
    std::vector<Node> nodes(setup_.pageNodes);
    while (true) {
      const Address first = misses_.read() * setup_.pageNodes;
      transfer(stream_, tlm::TLM_READ_COMMAND, first, nodes);
      transfer(fill_, tlm::TLM_WRITE_COMMAND, first, nodes);
    }
  }

  void printResults() {
    while (true) {
      const Result result = results_.read();
      for (const Key last : result.lastValues) {
        std::cout << "cycle " << sc_core::sc_time_stamp() / setup_.period << ": triangle "
                  << result.values[0] << ' ' << result.values[1] << ' ' << last << '\n';
      }
    }
  }

  // An arbiter that routes tasks by their pages would record the evictions.
  void dropEvictions() {
    while (true) evictions_.read();
  }

  void transfer(Socket& socket, tlm::tlm_command command, Address first, std::vector<Node>& nodes) {
    const auto bytes = static_cast<unsigned>(nodes.size() * sizeof(Node));
    tlm::tlm_generic_payload payload;
    payload.set_command(command);
    payload.set_address(first * sizeof(Node));
    payload.set_data_ptr(reinterpret_cast<unsigned char*>(nodes.data()));
    payload.set_data_length(bytes);
    payload.set_streaming_width(bytes);
    sc_core::sc_time delay;
    socket->b_transport(payload, delay);
    if (!payload.is_response_ok()) SC_REPORT_ERROR(name(), payload.get_response_string().c_str());
    wait(delay);
  }

  const Setup setup_;
  Unit unit_;
  PageMem memory_;
  sc_core::sc_fifo<Task> tasks_{"tasks"};
  sc_core::sc_fifo<Task> spills_{"spills"};
  sc_core::sc_fifo<Result> results_{"results"};
  sc_core::sc_fifo<Page> misses_{"misses"};
  sc_core::sc_fifo<Page> evictions_{"evictions"};
  sc_core::sc_signal<unsigned> busyPes_{"busy_pes"};
  Socket loader_{"loader"};
  Socket stream_{"stream"};
  Socket fill_{"fill"};
};

int sc_main(int /*argc*/, char* /*argv*/[]) {
  joinsim::AcceleratorConfig config;
  config.pes = 2;
  config.keys["hardware.page_cache.page_nodes"] = "8";
  config.keys["hardware.spill_below_percent"] = "0";  // there is no other unit to spill to

  Top top("top", setupOf(config));
  sc_core::sc_start();
  std::cout << top.pagesFilled() << " pages filled\n";
  return 0;
}
