// The simplest block that a user could write for each set of ports, in plain SystemC. The join is
// that of examples/extension. With its parameter `fault`, a block breaks one rule of its ports.

#include <algorithm>
#include <array>
#include <cstring>
#include <deque>
#include <joinsim/blocks.h>
#include <map>

#include <tlm_utils/simple_target_socket.h>

namespace joinsim::blocks {
namespace {

using sc_core::sc_module_name;
using Payload = tlm::tlm_generic_payload;

const std::vector<ParameterSpec> kFault{{"fault", 0, 0, 9, "", "The rule to break"}};

void transfer(InitiatorSocket& socket, tlm::tlm_command command, Address first, Node* nodes,
              unsigned count) {
  Payload payload;
  payload.set_command(command);
  payload.set_address(first * sizeof(Node));
  payload.set_data_ptr(reinterpret_cast<unsigned char*>(nodes));
  payload.set_data_length(count * unsigned{sizeof(Node)});
  payload.set_streaming_width(payload.get_data_length());
  sc_core::sc_time delay;
  socket->b_transport(payload, delay);
  sc_assert(payload.is_response_ok());
  sc_core::wait(delay);
}

/// Keeps every node that it has read, and is clocked as RTL would be.
class PlainIterator : public TrieReprPorts {
 public:
  SC_HAS_PROCESS(PlainIterator);
  PlainIterator(const sc_module_name& name, const Setup& setup)
      : TrieReprPorts(name, setup),
        fault_(setup.parameters.at("fault")),
        clock_("clock", setup.period) {
    SC_THREAD(serve);
  }

  void invalidate(Page /*first*/, Page /*end*/) override { kept_.clear(); }

 private:
  void serve() {
    using Operation = IteratorRequest::Operation;
    Cursor at;
    if (fault_ == 2) responses.write({});
    while (true) {
      const IteratorRequest request = requests.read();
      if (request.from) at = *request.from;
      if (request.operation == Operation::open) {
        at = {request.slice, request.slice + read(request.slice).value};
      }
      bool mustMove = request.operation != Operation::seek || at.node.value < request.target;
      while (mustMove && at.address != at.last) {
        at.node = read(++at.address);
        mustMove = request.operation == Operation::seek &&
                   at.node.value < request.target + (fault_ == 3 ? 1 : 0);
      }
      wait(clock_.posedge_event());
      responses.write({mustMove, at});
    }
  }

  Node read(Address address) {
    std::array<Node, kLineNodes + 1> nodes;
    if (kept_.contains(address)) return kept_.at(address);
    transfer(memory, tlm::TLM_READ_COMMAND, address, nodes.data(),
             fault_ == 1 ? kLineNodes + 1 : 1);
    return kept_[address] = nodes.front();
  }

  const std::uint64_t fault_;
  sc_core::sc_clock clock_;
  std::map<Address, Node> kept_;
};

/// Joins by nested loops, one task at a time.
template <class Ports>
class NestedLoops : public Ports {
 protected:
  SC_HAS_PROCESS(NestedLoops);
  NestedLoops(const sc_module_name& name, const Setup& setup)
      : Ports(name, setup), setup_(setup), fault_(setup.parameters.at("fault")) {
    SC_THREAD(serve);
  }

  virtual Node read(Address address) = 0;

  const Setup setup_;

 private:
  void serve() {
    while (true) {
      const Task task = this->tasks.read();
      this->busyPes.write(fault_ == 1 ? 0 : 1);
      run(task);
      this->busyPes.write(fault_ == 3 ? 1 : 0);
    }
  }

  void run(const Task& task) {
    const std::vector<unsigned>& clauses = task.clausesAt[task.values.size()];
    const Address slice = task.starts[clauses.front()];
    for (Address at = slice + 1, end = at + read(slice).value; at != end; ++at) {
      const Key value = read(at).value;
      Task child = task;
      const auto descend = [&](unsigned clause) { return find(value, child.starts[clause]); };
      if (value < task.range.lowest || value > task.range.highest) continue;
      if (!std::ranges::all_of(clauses, descend)) continue;
      child.values.push_back(value);
      child.range = {};
      if (child.values.size() < task.clausesAt.size()) {
        run(child);
      } else {
        this->results.write(
            {task.rule, fault_ == 2 ? child.values : task.values, {value}, task.isCounted});
      }
    }
  }

  bool find(Key value, Address& slice) {
    for (Address at = slice + 1, end = at + read(slice).value; at != end; ++at) {
      const Node node = read(at);
      if (node.value == value) slice = node.childStart;
      if (node.value >= value) return node.value == value;
    }
    return false;
  }

  const std::uint64_t fault_;
};

struct PlainCore : NestedLoops<CorePorts> {
  PlainCore(const sc_module_name& name, const Setup& setup) : NestedLoops(name, setup) {}

  Node read(Address address) override {
    Node node;
    transfer(memory[0], tlm::TLM_READ_COMMAND, address, &node, 1);
    return node;
  }
};

/// Never evicts.
class PlainUnit : public NestedLoops<UnitPorts> {
 public:
  PlainUnit(const sc_module_name& name, const Setup& setup) : NestedLoops(name, setup) {
    socket_.register_b_transport(this, &PlainUnit::takePage);
    fill.bind(socket_);
  }

  void invalidate(Page first, Page end) override {
    pages_.erase(pages_.lower_bound(first), pages_.lower_bound(end));
  }

 private:
  Node read(Address address) override {
    const Page page = address / setup_.pageNodes;
    if (!pages_.contains(page)) misses.write(page);
    while (!pages_.contains(page)) wait(filled_);
    wait(setup_.period);
    return pages_.at(page)[address % setup_.pageNodes];
  }

  void takePage(Payload& payload, sc_core::sc_time& /*delay*/) {
    payload.set_response_status(tlm::TLM_OK_RESPONSE);
    if (!payload.is_write()) return;
    const auto* nodes = reinterpret_cast<const Node*>(payload.get_data_ptr());
    pages_[static_cast<Page>(payload.get_address() / payload.get_data_length())].assign(
        nodes, nodes + setup_.pageNodes);
    filled_.notify();
  }

  tlm_utils::simple_target_socket<PlainUnit, 512> socket_{"socket"};
  std::map<Page, std::vector<Node>> pages_;
  sc_core::sc_event filled_;
};

/// Looks at all its ports in each cycle, and does one thing at a time.
class PlainArbiter : public ArbiterPorts {
 public:
  SC_HAS_PROCESS(PlainArbiter);
  PlainArbiter(const sc_module_name& name, const Setup& setup)
      : ArbiterPorts(name, setup), setup_(setup) {
    SC_THREAD(serve);
  }

 private:
  void serve() {
    std::deque<Task> waiting;
    std::size_t turn = 0;
    for (Task task;; wait(setup_.period)) {
      while (tasks.nb_read(task)) waiting.push_back(task);
      for (Link& unit : units) {
        while (unit.spills.nb_read(task)) waiting.push_back(task);
        serveUnit(unit);
      }
      if (!waiting.empty() && units[turn++ % units.size()].tasks.nb_write(waiting.front())) {
        waiting.pop_front();
      }
      idle.write(waiting.empty());
    }
  }

  void serveUnit(Link& unit) {
    Page page = 0;
    Result result;
    if (results.num_free() > 0 && unit.results.nb_read(result)) results.write(result);
    while (unit.evictions.nb_read(page)) continue;
    if (!unit.misses.nb_read(page)) return;
    idle.write(false);
    std::vector<Node> nodes(setup_.pageNodes);
    transfer(memory[0], tlm::TLM_READ_COMMAND, page * setup_.pageNodes, nodes.data(),
             setup_.pageNodes);
    transfer(unit.fill, tlm::TLM_WRITE_COMMAND, page * setup_.pageNodes, nodes.data(),
             setup_.pageNodes);
  }

  const Setup setup_;
};

/// Takes ten cycles for anything.
class PlainPageMem : public PageMemPorts {
 public:
  PlainPageMem(const sc_module_name& name, const Setup& setup)
      : PageMemPorts(name, setup),
        latency_(10 * setup.period),
        sockets_("socket", portA.size() + portB.size()) {
    for (std::size_t index = 0; index < sockets_.size(); ++index) {
      sockets_[index].register_b_transport(this, &PlainPageMem::access);
      sockets_[index].register_transport_dbg(this, &PlainPageMem::copy);
      (index < portA.size() ? portA[index] : portB[index - portA.size()]).bind(sockets_[index]);
    }
  }

 private:
  void access(Payload& payload, sc_core::sc_time& delay) {
    copy(payload);
    payload.set_response_status(tlm::TLM_OK_RESPONSE);
    delay += latency_;
  }

  unsigned copy(Payload& payload) {
    const unsigned length = payload.get_data_length();
    bytes_.resize(std::max<std::size_t>(bytes_.size(), payload.get_address() + length));
    unsigned char* stored = &bytes_[payload.get_address()];
    unsigned char* data = payload.get_data_ptr();
    std::memcpy(payload.is_read() ? data : stored, payload.is_read() ? stored : data, length);
    return length;
  }

  const sc_core::sc_time latency_;
  sc_core::sc_vector<tlm_utils::simple_target_socket<PlainPageMem, 512>> sockets_;
  std::vector<unsigned char> bytes_;
};

const Registration<PlainIterator> kPlainIterator("plain", kFault);
const Registration<PlainCore> kPlainCore("plain", kFault);
const Registration<PlainUnit> kPlainUnit("plain", kFault);
const Registration<PlainArbiter> kPlainArbiter("plain");
const Registration<PlainPageMem> kPlainPageMem("plain");

}  // namespace
}  // namespace joinsim::blocks
