#include "modules/leapfrog/rtl/rtl_accelerator.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include <fmt/format.h>

namespace joinsim::leapfrog {
namespace {

constexpr const char* kRtlReport = "joinsim/rtl";

// The longest that working RTL can go without raising is_moving. In that time an iterator may step
// through a line that it holds, and a PE may unwind its stack.
Cycles longestPauseOf(const RtlParameters& rtl) {
  const std::uint64_t guess = rtl["INTERPOLATION"] * rtl["ADDRESS_BITS"];
  return Cycles((rtl.sumOfLatencies() + guess) *
                (kLineNodes * rtl["ITERATORS"] + rtl["VARIABLES"]) * rtl["PES"]);
}

}  // namespace

std::optional<BuiltAccelerator> builtAcceleratorFor(const RtlParameters& wanted) {
  for (const BuiltAccelerator& built : builtRtl().accelerators) {
    if (RtlParameters(built.package).canStandFor(wanted)) return built;
  }
  return std::nullopt;
}

RtlAccelerator::Stream::Stream(const char* name, Process& tick, PageSize pageSize)
    : port(name, tick.clock(), {[this, &tick](Cycles at) {
             readAt = at;
             tick.wake();
           }}),
      page(pageSize.nodes()) {}

RtlAccelerator::RtlAccelerator(const Setup& setup)
    : RtlAccelerator("rtl", setup, builtAcceleratorFor(RtlParameters(setup.config)).value()) {}

RtlAccelerator::RtlAccelerator(const sc_core::sc_module_name& name, const Setup& setup,
                               const BuiltAccelerator& built)
    : JoinPorts(name, setup.clock),
      clock_(setup.clock),
      built_(built.package),
      pageSize_(setup.config.pageSize()),
      nodesInUse_(setup.nodesInUse),
      pins_(built.make()),
      tick_(clock_, Phase::grant, [this] { tick(); }),
      streams_(makeNumbered<Stream>("memory", setup.config.streams(), tick_, pageSize_)),
      longestPause_(longestPauseOf(built_)),
      times_(setup.config.units, {.pes = setup.config.unit.core.pes, .busy = {}, .waits = {}}) {
  const PageStreamer::Config& streamer = setup.config.arbiter.streamer;
  const std::size_t streamsEach = streamer.isPerUnit() ? streamer.streams : 1;
  for (std::size_t first = 0; first < streams_.size(); first += streamsEach) {
    memoryPorts_.push_back({std::span(streams_).subspan(first, streamsEach)});
  }
  restart();
}

void RtlAccelerator::end_of_elaboration() {
  tasks_ = dynamic_cast<TimedFifo<Task>*>(submit.get_interface());
  results_ = dynamic_cast<TimedFifo<ResultBurst>*>(getResult.get_interface());
  tasks_->setReader([this](Cycles at) { tick_.wakeAt(at); });
  results_->addWriter(tick_);
}

void RtlAccelerator::evaluate() {
  if (!pins_.evaluate()) SC_REPORT_ERROR(kRtlReport, "an assertion of the RTL has failed");
}

// The inputs are evaluated with the clock low, so this leaves it high.
void RtlAccelerator::clockEdge() {
  if (std::exchange(pins_.clk, 0) != 0) evaluate();
  pins_.clk = 1;
  evaluate();
}

void RtlAccelerator::restart() {
  if (!std::exchange(hasRun_, false)) return;
  pins_.submitValid = pins_.resultRoom = pins_.invalidate = pins_.bWrite = 0;
  pins_.linesValid = 0;
  pins_.clk = pins_.rst = 1;
  evaluate();
  clockEdge();
  clockEdge();
  pins_.rst = 0;
  while (pins_.ready == 0) clockEdge();
  reservedBursts_ = 0;
  for (MemoryPort& port : memoryPorts_) port.fed = port.asked;
  lastValues_.clear();
}

void RtlAccelerator::invalidate(PageRange pages) {
  if (!hasRun_) return;
  const auto end = std::min(pages.end, pageSize_.pageAt(nodesInUse_() * kNodeBytes));
  pins_.invalidate = 1;
  for (auto page = static_cast<std::uint32_t>(pages.first); PageTag{page} < end; ++page) {
    pins_.invalidated = page;
    clockEdge();
  }
  pins_.invalidate = 0;
}

// Port B is the evaluator's, which is a model with a memory of its own. So before each round of
// joins, the lines that have changed there are written through the RTL's port B.
void RtlAccelerator::loadPageMem() {
  const std::uint64_t capacity = built_["MEMORY_PAGES"] * pageSize_.nodes();
  if (capacity == 0) return;
  std::vector<TrieNode> nodes((nodesInUse_() + kLineNodes - 1) / kLineNodes * kLineNodes);
  if (nodes.size() > capacity) {
    SC_REPORT_ERROR(kRtlReport,
                    fmt::format("the RTL's PageMem holds {} nodes, and this run needs {}; "
                                "raise hardware.memory.rtl_bytes, and run scripts/build-rtl",
                                capacity, nodes.size())
                        .c_str());
  }
  debugTransfer(*memory(0)[0], tlm::TLM_READ_COMMAND, 0, std::as_bytes(std::span(nodes)));
  for (std::size_t first = 0; first < nodes.size(); first += kLineNodes) {
    if (first < loaded_.size() && std::memcmp(&nodes[first], &loaded_[first], kLineBytes) == 0) {
      continue;
    }
    pins_.bAddress = static_cast<std::uint32_t>(first / kLineNodes);
    std::memcpy(pins_.bWords, &nodes[first], kLineBytes);
    pins_.bWrite = 1;
    clockEdge();
    pins_.bWrite = 0;
    clockEdge();
    if (std::memcmp(pins_.bReadWords, &nodes[first], kLineBytes) != 0) {
      SC_REPORT_ERROR(kRtlReport, "the RTL's PageMem does not give back what was written to it");
    }
  }
  loaded_ = std::move(nodes);
}

void RtlAccelerator::setDraining(bool draining) {
  isDraining_ = draining;
  if (draining) tick_.wake();
}

// The RTL drops its work by a reset, but transactions cannot be cancelled.
void RtlAccelerator::drain() {
  restart();
  while (tasks_->canPop()) tasks_->pop();
  for (const auto& stream : streams_) {
    stream->fed = stream->beats.at.size();
    if (stream->readAt == Cycles::never() || !tick_.reached(stream->readAt)) return;
  }
  idleWatcher_.wakeAt(idleFrom_ = std::min(idleFrom_, clock_.now() + 1_cy));
}

// A counter that was running when the clock stopped would have kept counting, so the RTL first gets
// the edges that it missed.
void RtlAccelerator::wakeUp() {
  const Cycles stopped = std::min(clock_.now() - nextCycle_, Cycles(built_["REPORT_CYCLES"]));
  for (Cycles cycle; cycle < stopped; cycle += 1_cy) clockEdge();
  loadPageMem();
}

void RtlAccelerator::tick() {
  if (isDraining_) return drain();
  if (!tick_.reached(nextCycle_) || (pins_.idle != 0 && !tasks_->canPop())) return;
  const Cycles now = clock_.now();
  if (pins_.idle != 0) wakeUp();
  if (now > nextCycle_) movedAt_ = now;
  hasRun_ = true;
  ++clocked_;
  for (std::size_t unit = 0; unit < times_.size(); ++unit) {
    times_[unit].busy += Cycles(pins_.busy[unit]);
    busy_ += pins_.busy[unit];
  }

  takeResults();
  offerTask();
  streamPages();
  pins_.clk = 0;
  evaluate();
  if (pins_.submitPop != 0) tasks_->pop();
  reservedBursts_ += pins_.resultReserve;
  if (pins_.isMoving != 0) movedAt_ = now;
  clockEdge();
  pins_.submitValid = 0;
  pins_.linesValid = 0;

  nextCycle_ = now + 1_cy;
  idleFrom_ = pins_.idle != 0 ? nextCycle_ : Cycles::never();
  if (pins_.idle != 0) idleWatcher_.wakeAt(idleFrom_);
  if (now - movedAt_ < longestPause_ + Cycles(pageSize_.lines())) tick_.wakeAt(nextCycle_);
}

void RtlAccelerator::offerTask() {
  pins_.submitValid = tasks_->canPop() ? 1 : 0;
  if (pins_.submitValid == 0) return;
  const Task& task = tasks_->front();
  const RuleShape& rule = *task.rule;
  variablesOf_.resize(std::max<std::size_t>(variablesOf_.size(), rule.index + 1));
  variablesOf_[rule.index] = rule.clausesAt.size();
  pins_.ruleIndex = rule.index;
  pins_.ruleIsCounted = rule.isCounted ? 1 : 0;
  pins_.ruleVariables = static_cast<std::uint32_t>(rule.clausesAt.size());
  for (std::size_t level = 0; level < rule.clausesAt.size(); ++level) {
    pins_.iterators[level] = static_cast<std::uint32_t>(rule.clausesAt[level].size());
    std::ranges::copy(rule.clausesAt[level], pins_.clauses + level * built_["ITERATORS"]);
  }
  std::ranges::transform(task.starts, pins_.starts, &NodeAddress::index);
  pins_.lowest = task.range.lowest;
  pins_.highest = task.range.highest;
}

void RtlAccelerator::takeResults() {
  if (pins_.resultWrite != 0) {
    const std::size_t lanes = std::min(built_["RESULT_WIDTH"], built_["RESULT_BUFFER"]);
    const std::size_t keys = std::min(lanes, pins_.resultCount - lastValues_.size());
    lastValues_.insert(lastValues_.end(), pins_.keys, pins_.keys + keys);
    if (pins_.resultIsCounted != 0) lastValues_.resize(pins_.resultCount);
    if (lastValues_.size() == pins_.resultCount) {
      --reservedBursts_;
      std::vector<Key> binding(pins_.values, pins_.values + variablesOf_.at(pins_.resultRule) - 1);
      binding.emplace_back();
      results_->push(clock_.now()) = {.rule = pins_.resultRule,
                                      .binding = std::move(binding),
                                      .lastValues = std::exchange(lastValues_, {}),
                                      .isCount = pins_.resultIsCounted != 0};
    }
  }
  pins_.resultRoom = results_->num_free() > reservedBursts_ ? 1 : 0;
}

void RtlAccelerator::streamPages() {
  streamed_ += static_cast<std::uint64_t>(std::popcount(pins_.reads));
  if (!loaded_.empty()) return;
  for (unsigned index = 0; index < memoryPorts_.size(); ++index) {
    MemoryPort& port = memoryPorts_[index];
    if ((pins_.reads >> index & 1) != 0) {
      askFor(PageTag{pins_.pages[index]}, *port.streams[port.asked++ % port.streams.size()]);
    }
    if (port.fed < port.asked) feed(index);
  }
}

void RtlAccelerator::askFor(PageTag page, Stream& stream) {
  stream.beats.at.assign(pageSize_.lines(), Cycles::never());
  stream.fed = 0;
  stream.readAt = Cycles::never();
  stream.port.send(stream.payload.prepare(tlm::TLM_READ_COMMAND, pageSize_.firstByte(page),
                                          std::span(stream.page)),
                   clock_.now());
}

// The last line comes with the response, and so does any line whose time the memory has not put in
// the Beats.
void RtlAccelerator::feed(unsigned port) {
  MemoryPort& fedPort = memoryPorts_[port];
  Stream& stream = *fedPort.streams[fedPort.fed % fedPort.streams.size()];
  const Cycles told = stream.beats.at[stream.fed];
  const bool isLast = stream.fed + 1 == stream.beats.at.size();
  const Cycles comesAt = told == Cycles::never() || isLast ? stream.readAt : told;
  if (comesAt != Cycles::never()) movedAt_ = clock_.now();
  if (comesAt > clock_.now()) return;
  pins_.linesValid |= std::uint64_t{1} << port;
  std::memcpy(pins_.lineWords + std::size_t{port} * kLineNodes,
              &stream.page[stream.fed++ * kLineNodes], kLineBytes);
  if (isLast) ++fedPort.fed;
}

bool RtlAccelerator::isQuiet(Process& watcher) {
  const bool quiet = tasks_->isDrained(watcher) &&
                     idleWatcher_.answer(idleFrom_ != Cycles::never(), watcher) &&
                     watcher.reached(idleFrom_) && results_->isDrained(watcher);
  if (quiet) tasks_->watchFill(watcher);
  return quiet;
}

std::vector<PeTimes> RtlAccelerator::times() const {
  return times_;
}

std::string RtlAccelerator::waitingFor() const {
  if (idleFrom_ != Cycles::never()) return {};
  if (pins_.resultRoom == 0) return "the evaluator to take results from the output queue";
  return std::ranges::any_of(streams_, &Stream::isBusy)
             ? "global memory"
             : "one of its own blocks; run the model to see which";
}

}  // namespace joinsim::leapfrog
