// An intersection block of your own: `hardware.leapfrog_join.implementation: merge`.

#include <algorithm>
#include <array>
#include <joinsim/blocks.h>
#include <vector>

namespace {

using namespace joinsim::blocks;

/// Intersects slices by merging them. It never seeks: it scans each slice a line at a time, and
/// moves one iterator at a time.
class MergeJoin : public LeapfrogJoinPorts {
 public:
  SC_HAS_PROCESS(MergeJoin);

  MergeJoin(const sc_core::sc_module_name& name, const Setup& setup)
      : LeapfrogJoinPorts(name, setup),
        step_(setup.period * static_cast<double>(setup.parameters.at("step_cycles"))),
        lines_(setup.iterators) {
    SC_THREAD(serve);
  }

 private:
  /// The last line that an iterator has read.
  struct Line {
    Address first = ~Address{0};
    std::array<Node, kLineNodes> nodes = {};
  };

  void serve() {
    while (true) {
      const JoinRequest request = requests.read();
      const bool isStart = request.operation == JoinRequest::Operation::start;
      if (isStart || request.from) {
        range_ = request.range;
        std::fill(lines_.begin(), lines_.end(), Line());  // memory may have changed since
      }
      if (request.from) cursors_ = request.from->cursors;
      const bool found = (isStart ? open(request.slices) : advance(0)) && search();
      wait(step_);
      responses.write(found ? JoinResponse{false, cursors_} : JoinResponse{true});
    }
  }

  // Each of these returns false at the end of the intersection.

  bool open(const std::vector<Address>& slices) {
    cursors_.resize(slices.size());
    for (std::size_t index = 0; index < slices.size(); ++index) {
      cursors_[index] = {slices[index], slices[index] + read(index, slices[index]).value};
      if (!advance(index)) return false;
    }
    return true;
  }

  bool search() {
    const auto byValue = [](const Cursor& a, const Cursor& b) {
      return a.node.value < b.node.value;
    };
    while (true) {
      const auto [lowest, highest] = std::minmax_element(cursors_.begin(), cursors_.end(), byValue);
      if (highest->node.value > range_.highest) return false;
      if (lowest->node.value >= std::max(highest->node.value, range_.lowest)) return true;
      if (!advance(static_cast<std::size_t>(lowest - cursors_.begin()))) return false;
    }
  }

  bool advance(std::size_t index) {
    Cursor& cursor = cursors_[index];
    if (cursor.address == cursor.last) return false;
    cursor.node = read(index, ++cursor.address);
    ++steps_;
    wait(step_);
    return true;
  }

  Node read(std::size_t index, Address address) {
    Line& line = lines_[index];
    if (line.first != address - address % kLineNodes) {
      line.first = address - address % kLineNodes;
      tlm::tlm_generic_payload payload;
      payload.set_read();
      payload.set_address(sizeof(Node) * line.first);
      payload.set_data_ptr(reinterpret_cast<unsigned char*>(line.nodes.data()));
      payload.set_data_length(sizeof line.nodes);
      payload.set_streaming_width(sizeof line.nodes);
      sc_core::sc_time delay;
      memory[index]->b_transport(payload, delay);
      if (!payload.is_response_ok()) SC_REPORT_ERROR(name(), payload.get_response_string().c_str());
      wait(delay);
    }
    return line.nodes[address % kLineNodes];
  }

  const sc_core::sc_time step_;
  std::vector<Line> lines_;
  std::vector<Cursor> cursors_;
  KeyRange range_;
  joinsim::Counter steps_{*this, {"steps", "nodes", "Nodes that the merge's iterators visited"}};
};

const joinsim::Registration<MergeJoin> kMerge("merge",
                                              {{"step_cycles", 1, 1, 1000, "cycles",
                                                "Cycles to advance an iterator by one node, and "
                                                "also to send a response"}});

}  // namespace
