#include "modules/leapfrog/ports/fifo_bridges.h"
#include "modules/leapfrog/ports/inside.h"
#include "modules/leapfrog/ports/plain_data.h"

namespace joinsim::blocks::detail {
namespace {

using leapfrog::NodeAddress;

/// Serves one request at a time, from the cycle in which it comes or the last one is answered.
template <class Request, class Response>
class Server : public Inside {
 protected:
  template <class Ports>
  Server(Ports& ports, const Setup& setup)
      : Inside(setup),
        ports_(ports),
        requests_("request_inlet", clock_, ports.requests),
        responses_("response_outlet", clock_, {.latency = 0_cy}, ports.responses) {
    requests_.queue.setReader([this](Cycles at) { take_.wakeAt(at); });
    responses_.queue.addWriter(take_);
  }

  /// Must lead to one call of respond().
  virtual void serve(const Request& request) = 0;

  void respond(Response response, Cycles at) {
    isAtEnd_ = response.atEnd;
    responses_.queue.push(at) = std::move(response);
    take_.wakeAt(freeAt_ = at);
  }

  /// Checks a request to go on from the current position. If the last response was the end, repeats
  /// it and returns true.
  bool repeatsEnd() {
    if (!isAtEnd_) leapfrog::reportBreach(ports_, "was asked to go on, but it stands at no node");
    if (isAtEnd_ == false) return false;
    respond({.atEnd = true}, clock_.now() + 1_cy);
    return true;
  }

  const Block& ports_;

 private:
  void take() {
    if (freeAt_ == Cycles::never() || !take_.reached(freeAt_)) return;
    if (!requests_.queue.canPop() || !responses_.queue.canPush()) return;
    freeAt_ = Cycles::never();
    const Request request = std::move(requests_.queue.front());
    requests_.queue.pop();
    serve(request);
  }

  Process take_{clock_, Phase::update, [this] { take(); }};
  leapfrog::Inlet<Request> requests_;
  leapfrog::Outlet<Response> responses_;
  Cycles freeAt_;
  std::optional<bool> isAtEnd_;  ///< of its latest response
};

class InsideIterator final : public Server<IteratorRequest, IteratorResponse> {
 public:
  InsideIterator(TrieReprPorts& ports, const Setup& setup)
      : Server(ports, setup),
        iterator_("iterator", clock_, config_.unit.core.pe.join.iterator,
                  [this](const auto& response) { pass(response); }) {
    lead(iterator_.memory(), ports.memory);
  }

 private:
  using Operation = IteratorRequest::Operation;

  void serve(const IteratorRequest& request) override {
    const Cycles now = clock_.now();
    if (request.operation == Operation::open) {
      return pass(iterator_.open(NodeAddress(request.slice), now));
    }
    if (request.from) {
      iterator_.restorePosition(leapfrog::modelOf(*request.from));
    } else if (repeatsEnd()) {
      return;
    }
    pass(request.operation == Operation::next ? iterator_.next(now)
                                              : iterator_.seek(request.target, now));
  }

  void pass(const std::optional<leapfrog::TrieRepr::Response>& response) {
    if (!response) return;
    respond({response->atEnd, response->atEnd ? Cursor() : plainOf(iterator_.getSnapshot())},
            response->at);
  }

  leapfrog::TrieRepr iterator_;
};

class InsideJoin final : public Server<JoinRequest, JoinResponse> {
 public:
  InsideJoin(LeapfrogJoinPorts& ports, const Setup& setup)
      : Server(ports, setup),
        join_(config_.unit.core.rtlJoin
                  ? config_.unit.core.rtlJoin("join", clock_, setup.iterators)
                  : makeLeapfrogJoin("join", clock_, config_.unit.core.pe.join, setup.iterators)) {
    for (unsigned index = 0; index < setup.iterators; ++index) {
      lead(join_->memory(index), ports.memory[index]);
    }
    join_->setListener([this](Cycles at) {
      if (!join_->matched()) return respond({.atEnd = true}, at);
      join_->save(snapshot_);
      respond(plainOf(snapshot_), at);
    });
  }

  void invalidate(leapfrog::PageRange pages) override { join_->invalidate(pages); }

 private:
  void serve(const JoinRequest& request) override {
    if (request.operation == JoinRequest::Operation::start) {
      const std::vector<NodeAddress> slices(request.slices.begin(), request.slices.end());
      return join_->lfj(slices, {request.range.lowest, request.range.highest}, clock_.now());
    }
    if (!request.from) {
      if (!repeatsEnd()) join_->unstall(clock_.now());
      return;
    }
    if (request.from->turn >= request.from->cursors.size()) {
      leapfrog::reportBreach(ports_,
                             "was asked to resume from a position that is not one of its matches");
    }
    leapfrog::copyMatch(*request.from, snapshot_);
    snapshot_.highest = request.range.highest;
    join_->restore(snapshot_, clock_.now());
  }

  const std::unique_ptr<leapfrog::Intersector> join_;
  leapfrog::JoinSnapshot snapshot_;
};

}  // namespace

std::unique_ptr<Inside> makeInside(TrieReprPorts& ports, const Setup& setup) {
  return std::make_unique<InsideIterator>(ports, setup);
}

std::unique_ptr<Inside> makeInside(LeapfrogJoinPorts& ports, const Setup& setup) {
  return std::make_unique<InsideJoin>(ports, setup);
}

}  // namespace joinsim::blocks::detail
