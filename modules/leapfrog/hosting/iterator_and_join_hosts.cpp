#include <algorithm>

#include <fmt/format.h>

#include "modules/leapfrog/hosting/hosts.h"
#include "modules/leapfrog/hosting/read_probe.h"
#include "modules/leapfrog/ports/plain_data.h"

namespace joinsim::leapfrog {
namespace {

/// Sends a user's block one request at a time, through queues that take no cycle.
template <class Request, class Response>
class Exchange {
 public:
  template <class Ports>
  Exchange(Clock& clock, Ports& user, const WaitMeter& meter,
           std::function<void(Response&)> onResponse)
      : user_(user),
        meter_(meter),
        onResponse_(std::move(onResponse)),
        requests_("requests", clock, {.latency = 0_cy}),
        responses_("responses", clock, {.latency = 0_cy}),
        take_(clock, Phase::request, [this] { take(); }) {
    user.requests(requests_);
    user.responses(responses_);
    responses_.setReader([this](Cycles at) { take_.wakeAt(at); });
  }

  void send(Request request, Cycles at) {
    isOpen_ = true;
    requests_.push(at) = std::move(request);
  }

  std::string waitingFor() const {
    if (!isOpen_) return {};
    const std::string what = user_.waitingFor();
    return fmt::format("a response from {}{}", user_.basename(),
                       what.empty() ? "" : ", which waits for " + what);
  }

 private:
  // A response is held back until the reads that it depends on have ended.
  void take() {
    if (!responses_.canPop() || !take_.reached(meter_.lastArrival())) return;
    if (!std::exchange(isOpen_, false) || requests_.size() > 0) {
      reportBreach(user_, "sent a response without taking a request");
    }
    Response response = std::move(responses_.front());
    responses_.pop();
    onResponse_(response);
  }

  const blocks::Block& user_;
  const WaitMeter& meter_;
  const std::function<void(Response&)> onResponse_;
  TimedFifo<Request> requests_;
  TimedFifo<Response> responses_;
  Process take_;
  bool isOpen_ = false;
};

class IteratorHost final : public IteratorBase {
 public:
  IteratorHost(const sc_core::sc_module_name& name, Clock& clock,
               const BlockMaker<blocks::TrieReprPorts>& make, Listener listener)
      : IteratorBase(name),
        user_(make(clock)),
        probe_("probe", clock, user_->memory, meter_),
        exchange_(
            clock, *user_, meter_,
            [this, &clock, listener = std::move(listener)](blocks::IteratorResponse& response) {
              registers_ = modelOf(response.cursor);
              listener({response.atEnd, clock.now(), meter_.take()});
            }) {}

  InitiatorSocket& memory() override { return probe_.memory(); }

  std::optional<Response> open(NodeAddress header, Cycles at) override {
    from_.reset();
    return send({.operation = Operation::open, .slice = header.index()}, at);
  }
  std::optional<Response> next(Cycles at) override {
    return send({.operation = Operation::next}, at);
  }
  std::optional<Response> seek(Key target, Cycles at) override {
    return send({.operation = Operation::seek, .target = target}, at);
  }
  void restorePosition(const TrieReprSnapshot& snapshot) override {
    from_ = plainOf(registers_ = snapshot);
  }

  void invalidate(PageRange pages) override { invalidateIn(*user_, pages); }
  void restart() override { user_->restart(); }
  std::string waitingFor() const override { return exchange_.waitingFor(); }

 private:
  using Operation = blocks::IteratorRequest::Operation;

  std::optional<Response> send(blocks::IteratorRequest request, Cycles at) {
    request.from = std::exchange(from_, std::nullopt);
    exchange_.send(request, at);
    return std::nullopt;
  }

  const std::unique_ptr<blocks::TrieReprPorts> user_;
  WaitMeter meter_;
  ReadProbe probe_;
  Exchange<blocks::IteratorRequest, blocks::IteratorResponse> exchange_;
  std::optional<blocks::Cursor> from_;
};

class JoinHost final : public Intersector {
 public:
  JoinHost(const sc_core::sc_module_name& name, Clock& clock,
           const BlockMaker<blocks::LeapfrogJoinPorts>& make)
      : Intersector(name),
        clock_(clock),
        user_(make(clock)),
        probes_(probeAll(clock, user_->memory, meter_)),
        exchange_(clock, *user_, meter_,
                  [this](blocks::JoinResponse& response) { take(response); }) {}

  InitiatorSocket& memory(unsigned iterator) override { return probes_[iterator]->memory(); }

  void lfj(std::span<const NodeAddress> slices, KeyRange range, Cycles at) override {
    slices_ = slices.size();
    highest_ = range.highest;
    blocks::JoinRequest request{.operation = Operation::start,
                                .range = {range.lowest, range.highest}};
    for (const NodeAddress slice : slices) request.slices.push_back(slice.index());
    exchange_.send(std::move(request), at);
  }
  void unstall(Cycles at) override { exchange_.send({.operation = Operation::next}, at); }
  void restore(const JoinSnapshot& snapshot, Cycles at) override {
    slices_ = snapshot.iterators.size();
    highest_ = snapshot.highest;
    exchange_.send(
        {.operation = Operation::next, .range = {.highest = highest_}, .from = plainOf(snapshot)},
        at);
  }

  void save(JoinSnapshot& snapshot) const override {
    copyMatch(match_, snapshot);
    snapshot.highest = highest_;
  }
  NodeAddress childStart(unsigned iterator) const override {
    return NodeAddress(match_.cursors[iterator].node.childStart);
  }

  void invalidate(PageRange pages) override { invalidateIn(*user_, pages); }
  void restart() override { user_->restart(); }
  std::string waitingFor() const override { return exchange_.waitingFor(); }

 private:
  using Operation = blocks::JoinRequest::Operation;

  void take(blocks::JoinResponse& response) {
    addMemoryWait(meter_.take());
    if (response.atEnd) return respondWithEnd(clock_.now());
    match_ = std::move(response);
    const auto valueOf = [](const blocks::Cursor& cursor) { return cursor.node.value; };
    if (match_.cursors.size() != slices_ ||
        std::ranges::count(match_.cursors, valueOf(match_.cursors.front()), valueOf) !=
            std::ssize(match_.cursors)) {
      reportBreach(*user_, fmt::format("sent a match that is not {} cursors, one for each "
                                       "slice, all at the same value",
                                       slices_));
    }
    respondWithMatch(valueOf(match_.cursors.front()), clock_.now());
  }

  Clock& clock_;
  const std::unique_ptr<blocks::LeapfrogJoinPorts> user_;
  WaitMeter meter_;
  const std::vector<std::unique_ptr<ReadProbe>> probes_;
  Exchange<blocks::JoinRequest, blocks::JoinResponse> exchange_;
  std::size_t slices_ = 0;
  Key highest_ = 0;
  blocks::JoinResponse match_;
};

}  // namespace

std::unique_ptr<IteratorBase> hostIterator(const char* name, Clock& clock,
                                           const BlockMaker<blocks::TrieReprPorts>& make,
                                           IteratorBase::Listener listener) {
  return std::make_unique<IteratorHost>(name, clock, make, std::move(listener));
}

std::unique_ptr<Intersector> hostJoin(const char* name, Clock& clock,
                                      const BlockMaker<blocks::LeapfrogJoinPorts>& make) {
  return std::make_unique<JoinHost>(name, clock, make);
}

}  // namespace joinsim::leapfrog
