#include "modules/leapfrog/core/match_handler.h"

#include <algorithm>
#include <utility>

namespace joinsim::leapfrog {

void MatchHandler::Config::declare(Parameters& parameters) {
  parameters.add("handler.result_cycles", result, kAtLeastOneCycle,
                 "Cycles that a match handler takes to turn a match of a rule's last variable "
                 "into a result and queue it");
  parameters.add("handler.child_cycles", child, kAtLeastOneCycle,
                 "Cycles that a match handler takes to turn a match of any variable but the last "
                 "into a child task, which joins the next variable, and route it");
  parameters.add("handler.end_cycles", end, kAtLeastOneCycle,
                 "Cycles that a match handler takes, when a PE's join ends, to check the PE's "
                 "stack for a join to resume");
  parameters.addChoice(
      "handler.on_full_spill_queue", onFullSpillQueue, {"keep", "wait"},
      "What a match handler does with a child task to be spilled (sent to the arbiter) when the "
      "spill queue is full: keep runs it in this unit; wait stalls until there is room, as in the "
      "thesis, and can deadlock");
  parameters.addChoice("pe.last_variable", lastVariable, {"stall", "stream"},
                       "How a PE delivers matches of a rule's last variable: stall waits for the "
                       "match handler at each one; stream collects them in the PE's result buffer "
                       "and goes on");
  parameters.add("pe.result_buffer", resultBuffer, "results", {2, 256},
                 "Results that each PE's result buffer holds, when pe.last_variable is stream");
  parameters.add("pe.emit_cycles", emit, kAtLeastOneCycle,
                 "Cycles that a PE takes to put a result in its result buffer (pe.last_variable: "
                 "stream) or to count it (pe.counting: on)");
  parameters.addSwitch("pe.counting", counts,
                       "With on, PEs count results and do not send them, for a relation that is "
                       "not stored as a trie and has .printsize but no .output. Only the count is "
                       "then checked");
}

MatchHandler::MatchHandler(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                           const Share& share, Shared& shared)
    : Block(name),
      clock_(clock),
      handle_(clock, Phase::grant, [this] { handle(); }),
      config_(config),
      gathered_(clock.timing() == Timing::fast ? config.fastBurst : 1),
      pes_(share.pes),
      firstPe_(share.firstPe),
      index_(share.handler),
      shared_(shared),
      responses_(static_cast<unsigned>(pes_.size()), handle_) {
  for (unsigned pe = 0; pe < pes_.size(); ++pe) {
    pes_[pe]->join().setListener([this, pe](Cycles at) {
      if (isWorkingAhead_) {
        respondedAt_ = at;
      } else {
        onResponse(pe, at);
      }
    });
  }
  shared.results.connect(index_, [this] { return takeTurn(); });
  shared.children.connect(index_, [this] { return takeTurn(); });
  shared.spills.connect(index_, [this] { return takeTurn(); });
}

// How many results the PE's hardware holds for its present task: 0 if it stalls at each.
std::size_t MatchHandler::bufferOf(const ProcessingElement& pe) const {
  if (pe.task().rule->isCounted) return kMostCounted;
  return config_.lastVariable == LastVariable::stream ? config_.resultBuffer : 0;
}

void MatchHandler::onResponse(unsigned pe, Cycles at) {
  ProcessingElement& element = *pes_[pe];
  const bool hasRoomForResult = element.heldResults() + 1 < bufferOf(element);
  if (!hasRoomForResult || !element.join().matched() || !element.task().atLastVariable()) {
    return responses_.request(pe, at);
  }
  ++emitted_;
  element.holdResult(at);
  element.join().unstall(at + config_.emit);
}

// A step whose outcome is certain is finished ahead of time, which saves waking for it again.
[[gnu::flatten]] void MatchHandler::handle() {
  if (awaitsTurn_) return;
  if (step_ == Step::none) {
    const auto pe = responses_.grant();
    if (!pe) return;
    begin(*pe);
  }
  if (step_ == Step::routeChild && !route()) return;
  if (step_ == Step::queueChild) return writeThrough(shared_.children, true);
  if (step_ == Step::spillChild) return writeThrough(shared_.spills, true);

  // The arbiter sees how many PEs are busy, so none may be freed early.
  const bool freesPe = step_ == Step::unwind && pes_[served_]->hasEmptyStack();
  if (sendsResults()) return writeThrough(shared_.results, !freesPe);
  if (!freesPe || handle_.reached(lastCycle_)) finish(lastCycle_);
}

void MatchHandler::begin(unsigned pe) {
  served_ = pe;
  servedSince_ = clock_.now();
  ProcessingElement& element = *pes_[pe];
  element.addContention(responses_.askedAt(), servedSince_);
  Cycles duration = config_.child;
  if (!element.join().matched() || isDraining_) {
    step_ = Step::unwind;
    const bool sends = element.heldResults() > 0 && bufferOf(element) > 0;
    duration = sends ? config_.result + config_.end : config_.end;
  } else if (element.task().atLastVariable()) {
    step_ = Step::emitResult;
    duration = config_.result;
    ++emitted_;
    element.holdResult(servedSince_ + duration);
  } else {
    step_ = Step::routeChild;
    element.buildChild(child_);
  }
  lastCycle_ = servedSince_ + duration - 1_cy;
}

bool MatchHandler::route() {
  const bool maySpill = child_.accumulation == nullptr && spillRule->maySpill();
  if (maySpill && lastCycle_ > servedSince_ && !handle_.reached(lastCycle_ - 1_cy)) return false;
  step_ = maySpill && spillRule->shouldSpill(child_) ? Step::spillChild : Step::queueChild;
  return true;
}

bool MatchHandler::sendsResults() const {
  const ProcessingElement& pe = *pes_[served_];
  return step_ == Step::unwind ? pe.heldResults() > 0 : pe.heldResults() == burstSizeOf(pe);
}

template <class T>
void MatchHandler::writeThrough(WritePort<T>& port, bool mayGoAhead) {
  awaitsTurn_ = !mayGoAhead || !port.isCertain();
  if (awaitsTurn_) {
    port.request(index_, lastCycle_);
  } else {
    finish(lastCycle_);
  }
}

Cycles MatchHandler::takeTurn() {
  const Cycles now = clock_.now();
  // The arbiter may itself be waiting for this core, so waiting for it could deadlock.
  if (step_ == Step::spillChild && !shared_.spills.queue->hasRoom()) {
    ++refused_;
    step_ = Step::queueChild;
    shared_.children.request(index_, now + 1_cy);
    return now + 1_cy;
  }
  awaitsTurn_ = false;
  blockedCycles_ += now - lastCycle_;
  pes_[served_]->addContention(lastCycle_, now);
  return finish(now);
}

// Returns the cycle in which the step is done.
Cycles MatchHandler::finish(Cycles turn) {
  ProcessingElement& pe = *pes_[served_];
  const bool isChild = step_ == Step::queueChild || step_ == Step::spillChild;
  const bool sends = !isChild && sendsResults();
  const bool gathers = gathered_ > 1 && bufferOf(pe) == 0;
  const bool sendsBeats = sends && bufferOf(pe) > 0 && !pe.task().rule->isCounted;
  const Cycles beats(sendsBeats ? (pe.heldResults() - 1) / config_.beatResults + 1 : 1);
  const Cycles done = turn + beats;
  busyCycles_ += lastCycle_ - servedSince_ + beats;
  activity_.hold(servedSince_, done, step_);
  if (sends) pe.releaseResults(shared_.results.queue->push(done), gathers);

  const Step step = std::exchange(step_, Step::none);
  if (step == Step::unwind) {
    if (!pe.ascend(done)) shared_.scheduler.release(firstPe_ + served_, done);
  } else if (step == Step::queueChild) {
    ++kept_;
    ChildTask& entry = shared_.children.queue->push(done);
    std::swap(entry.task, child_);
    entry.parent = firstPe_ + served_;
  } else if (step == Step::spillChild) {
    ++spilled_;
    std::swap(shared_.spills.queue->push(done), child_);
    pe.join().unstall(done);
  } else if (gathers) {
    workAhead(done);
    return done;
  } else {
    pe.join().unstall(done);
  }
  responses_.occupyUntil(done);
  return done;
}

void MatchHandler::setDraining(bool draining) {
  isDraining_ = draining;
  if (!draining || step_ == Step::none) return;
  shared_.results.withdraw(index_);
  shared_.children.withdraw(index_);
  shared_.spills.withdraw(index_);
  awaitsTurn_ = false;
  step_ = Step::unwind;
  lastCycle_ = std::max(lastCycle_, clock_.now() + 1_cy);
  handle_.wake();
}

// Fast timing gathers further results without waking for each. The loop goes on as long as some PE
// is already waiting when the handler comes free. A PE that asks meanwhile is served late, but
// loses little.
void MatchHandler::workAhead(Cycles freeAt) {
  const Cycles until = clock_.now() + std::min(kLead, clock_.quantum());
  isWorkingAhead_ = true;
  for (unsigned pe = served_;;) {
    freeAt = resume(pe, freeAt);
    const RoundRobin::Turn turn = responses_.turnAt(freeAt);
    if (turn.askedAt > freeAt || freeAt > until || !canGather(*pes_[turn.client])) break;
    responses_.take(turn);
    pe = turn.client;
    pes_[pe]->addContention(turn.askedAt, freeAt);
    freeAt = gather(*pes_[pe], freeAt);
  }
  isWorkingAhead_ = false;
  responses_.occupyUntil(freeAt);
}

// Returns the cycle in which the handler is free. A lone PE never waits for the handler, and so
// fills its burst at once.
Cycles MatchHandler::resume(unsigned pe, Cycles at) {
  ProcessingElement& element = *pes_[pe];
  const bool isAlone = pes_.size() == 1;
  while (true) {
    respondedAt_ = Cycles::never();
    if (isAlone && !activity_.hasListener()) {
      const std::size_t before = element.heldResults();
      at = element.unstallHolding(gathered_ - 1, config_.result, at);
      emitted_ += element.heldResults() - before;
      busyCycles_ += config_.result * (element.heldResults() - before);
    } else {
      element.join().unstall(at);
    }
    if (respondedAt_ == Cycles::never()) return at;
    if (!isAlone || !canGather(element)) break;
    at = gather(element, respondedAt_);
  }
  responses_.note(pe, respondedAt_);
  return at;
}

bool MatchHandler::canGather(const ProcessingElement& pe) const {
  return pe.join().matched() && pe.task().atLastVariable() && bufferOf(pe) == 0 &&
         pe.heldResults() + 1 < gathered_;
}

Cycles MatchHandler::gather(ProcessingElement& pe, Cycles at) {
  const Cycles done = at + config_.result;
  ++emitted_;
  busyCycles_ += config_.result;
  activity_.hold(at, done, Step::emitResult);
  pe.holdResult(done);
  return done;
}

std::string MatchHandler::waitingFor() const {
  if (!awaitsTurn_) return {};
  const char* queue = step_ == Step::spillChild   ? "spill"
                      : step_ == Step::queueChild ? "child"
                                                  : "result";
  return std::string("room in the ") + queue + " queue, with pe" +
         std::to_string(firstPe_ + served_) + " stalled";
}

}  // namespace joinsim::leapfrog
