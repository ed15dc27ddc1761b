#include <cstring>
#include <deque>
#include <joinsim/blocks.h>
#include <set>

#include <tlm_utils/simple_target_socket.h>

#include "testbenches/support/catch.h"

// The blocks as a user has them: no clock of joinsim's, and nothing but plain SystemC around them.
namespace joinsim::testing {
namespace {

/// Knows only b_transport.
struct PlainNodes : sc_core::sc_module {
  tlm_utils::simple_target_socket<PlainNodes, 512> socket{"socket"};
  const std::vector<blocks::Node>& nodes;

  PlainNodes(const sc_core::sc_module_name& name, const std::vector<blocks::Node>& contents)
      : sc_module(name), nodes(contents) {
    socket.register_b_transport(this, &PlainNodes::transport);
  }

  void transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
    std::memcpy(payload.get_data_ptr(), &nodes.at(payload.get_address() / sizeof(blocks::Node)),
                payload.get_data_length());
    delay += sc_core::sc_time(12, sc_core::SC_NS);  // no multiple of the period
    payload.set_response_status(tlm::TLM_OK_RESPONSE);
  }
};

/// All edges from a lower to a higher one of twelve nodes, which form 220 triangles.
std::vector<blocks::Node> cliqueTrie() {
  std::vector<std::vector<blocks::Key>> edges;
  for (blocks::Key high = 0; high < 12; ++high) {
    for (blocks::Key low = 0; low < high; ++low) edges.push_back({low, high});
  }
  std::vector<blocks::Node> nodes = blocks::trieOf(edges, 0);
  nodes.resize(128);
  return nodes;
}

template <class Request, class Response>
Response responseTo(const Request& request, sc_core::sc_fifo<Request>& requests,
                    sc_core::sc_fifo<Response>& responses) {
  requests.nb_write(request);
  sc_core::sc_start();
  Response response;
  REQUIRE(responses.nb_read(response));
  return response;
}

}  // namespace

TEST_CASE("A join alone reads a plain memory, and goes back to an earlier match") {
  using Operation = blocks::JoinRequest::Operation;
  const std::vector<blocks::Node> nodes = cliqueTrie();
  blocks::LeapfrogJoin join("join", {.iterators = 2});
  sc_core::sc_fifo<blocks::JoinRequest> requests;
  sc_core::sc_fifo<blocks::JoinResponse> responses;
  join.requests(requests);
  join.responses(responses);
  PlainNodes first("first", nodes);
  PlainNodes second("second", nodes);
  join.memory[0].bind(first.socket);
  join.memory[1].bind(second.socket);
  const auto ask = [&](const blocks::JoinRequest& request) {
    return responseTo(request, requests, responses);
  };

  // The neighbours of the nodes 2 and 8.
  const blocks::JoinResponse nine = ask({.slices = {nodes[3].childStart, nodes[9].childStart}});
  CHECK(nine.cursors.at(1).node.value == 9);
  CHECK(ask({.slices = {0}, .range = {.lowest = 4}}).cursors.at(0).node.value == 4);
  CHECK(ask({.operation = Operation::next, .from = nine}).cursors.at(0).node.value == 10);
  CHECK(ask({Operation::next}).cursors.at(0).node.value == 11);
  CHECK(ask({Operation::next}).atEnd);
  CHECK(ask({Operation::next}).atEnd);
  CHECK_THROWS_WITH(
      ask({.operation = Operation::next, .from = blocks::JoinResponse()}),
      Contains("join was asked to resume from a position that is not one of its matches"));
}

TEST_CASE("An arbiter and two units, wired with plain queues, find every triangle once") {
  const std::vector<blocks::Node> nodes = cliqueTrie();
  const blocks::Setup setup =
      blocks::setupOf({.keys = {{"hardware.units", "2"},
                                {"hardware.page_cache.page_nodes", "8"},
                                {"hardware.spill_below_percent", "100"},
                                {"hardware.arbiter.routing", "least_load"}}});
  blocks::Arbiter arbiter("arbiter", setup);
  PlainNodes memory("memory", nodes);
  arbiter.memory[0].bind(memory.socket);
  std::deque<blocks::Unit> units;
  std::deque<sc_core::sc_fifo<blocks::Task>> tasks;
  std::deque<sc_core::sc_fifo<blocks::Result>> results;
  std::deque<sc_core::sc_fifo<blocks::Page>> pages;
  std::deque<sc_core::sc_signal<unsigned>> signals;
  const auto connect = [](auto& channel, auto& one, auto& other) {
    one(channel);
    other(channel);
  };
  for (blocks::ArbiterPorts::Link& link : arbiter.units) {
    blocks::Unit& unit = units.emplace_back(sc_core::sc_gen_unique_name("unit"), setup);
    connect(tasks.emplace_back(), link.tasks, unit.tasks);
    connect(tasks.emplace_back(), link.spills, unit.spills);
    connect(results.emplace_back(), link.results, unit.results);
    connect(pages.emplace_back(), link.misses, unit.misses);
    connect(pages.emplace_back(), link.evictions, unit.evictions);
    connect(signals.emplace_back(), link.busyPes, unit.busyPes);
    link.fill.bind(unit.fill);
  }
  sc_core::sc_signal<bool> idle;
  arbiter.idle(idle);
  arbiter.tasks(tasks.emplace_back());
  arbiter.results(results.emplace_back(1000));

  tasks.back().nb_write({.clausesAt = {{0, 2}, {0, 1}, {1, 2}}, .starts = {0, 0, 0}});
  sc_core::sc_start();
  std::set<std::vector<blocks::Key>> triangles;
  for (blocks::Result result; results.back().nb_read(result);) {
    result.values.push_back(result.lastValues.at(0));
    CHECK(std::ranges::adjacent_find(result.values, std::greater_equal()) == result.values.end());
    CHECK(triangles.insert(result.values).second);
  }
  CHECK(triangles.size() == 220);
  CHECK(idle.read());
  for (const blocks::Unit& unit : units) CHECK(unit.counters().at("unit.page_cache.fills") > 0);
}

}  // namespace joinsim::testing
