#include "modules/leapfrog/core/processing_element.h"

#include <utility>

namespace joinsim::leapfrog {
namespace {

TrieRepr::Config withoutInterpolator(TrieRepr::Config iterator) {
  iterator.interpolates = false;
  return iterator;
}

}  // namespace

void ProcessingElement::Config::declare(Parameters& parameters) {
  parameters.add("pe.configure_cycles", configure, kAnyLatency,
                 "Cycles that a PE takes to start a task: it points its iterators at the sorted "
                 "lists to intersect, and launches the join");
  parameters.add("pe.push_cycles", push, kAnyLatency,
                 "Cycles that a PE takes to save a stalled join on its stack, before it runs a "
                 "child task");
  parameters.add("pe.pop_cycles", pop, kAnyLatency,
                 "Cycles that a PE takes to restore a suspended join from its stack");
  join.declare(parameters);
  parameters.addGroup("alu", alu);
  parameters.addGroup("alu.float", alu.floats);
}

ProcessingElement::ProcessingElement(const sc_core::sc_module_name& name, Clock& clock,
                                     const Config& config, const Widths& widths,
                                     const IntersectorFactory& makeJoin, memory::ResultCache* cache)
    : Block(name),
      clock_(clock),
      config_(config),
      join_(makeJoin ? makeJoin("join", clock, widths.iterators)
                     : makeLeapfrogJoin("join", clock, config.join, widths.iterators)),
      cachedJoin_(cache != nullptr
                      ? std::make_unique<CachedJoin>("cached_join", clock, *cache, *join_)
                      : nullptr),
      filter_(widths.conditions > 0
                  ? std::make_unique<ConditionFilter>(
                        "sieve", clock, matcher_,
                        ConditionFilter::Setup{
                            config.alu, withoutInterpolator(config.join.iterator), widths,
                            config.hostCalls, [this](Cycles at) { launchJoin(at); }})
                  : nullptr),
      front_(filter_ ? filter_.get() : &matcher_),
      stack_(widths.variables),
      top_(stack_.data()) {}

void ProcessingElement::start(Task& task, Cycles at) {
  if (task.values.size() > stack_.size()) {
    SC_REPORT_ERROR("joinsim/leapfrog", "a task has more variables than the stack has frames");
  }
  if (!filter_ && !task.rule->conditionsAt.empty()) {
    SC_REPORT_ERROR("joinsim/leapfrog", "a task has conditions, but its PE has no ConditionFilter");
  }
  busySince_ = clock_.now();
  helped_ = task.accumulation;
  if (helped_ != nullptr) Accumulators::startHelping(*helped_);
  launch(task, at);
}

void ProcessingElement::descend(Task& child, Cycles at) {
  ++pushes_;
  front_->save(top_->suspended);
  ++top_;
  launch(child, at + config_.push);
}

bool ProcessingElement::ascend(Cycles at) {
  if (hasEmptyStack()) {
    busyBefore_ += at - std::exchange(busySince_, Cycles::never());
    level_.set(at, 0);
    if (helped_ != nullptr) Accumulators::stopHelping(*helped_, at);
    return false;
  }
  --top_;
  level_.set(at, top_->task.level + 1);
  if (filter_) filter_->setTask(top_->task);
  front_->restore(top_->suspended, at + config_.pop);
  return true;
}

void ProcessingElement::launch(Task& task, Cycles at) {
  std::swap(top_->task, task);
  launchJoin(at);
}

void ProcessingElement::launchJoin(Cycles at) {
  ++tasks_;
  level_.set(at, top_->task.level + 1);
  slices_.clear();
  for (const unsigned clause : top_->task.clauses()) slices_.push_back(top_->task.starts[clause]);
  if (filter_) filter_->setTask(top_->task);
  if (cachedJoin_) cachedJoin_->setTask(top_->task);
  front_->lfj(slices_, top_->task.range, at + config_.configure);
}

void ProcessingElement::releaseResults(ResultBurst& burst, bool gathered) {
  burst.rule = task().rule->index;
  burst.binding = task().values;
  burst.firstMadeAt = gathered ? heldSince_ : Cycles::never();
  burst.isCount = task().rule->isCounted;
  std::swap(burst.lastValues, held_);
  held_.clear();
}

void ProcessingElement::buildChild(Task& child) const {
  child = task();
  child.values[child.level] = front_->matchedValue();
  unsigned iterator = 0;
  for (const unsigned clause : child.clauses()) {
    child.starts[clause] = front_->childStart(iterator++);
  }
  if (const Conditions* conditions = child.conditions()) {
    for (const Negation& negation : conditions->negations) {
      child.starts[negation.clause] = front_->childStart(iterator++);
    }
  }
  // The lowest unbound variable of the whole rule, not only of the clauses just joined.
  ++child.level;
  child.range = {};
}

MemoryWait ProcessingElement::memoryWait() const {
  MemoryWait wait = join_->memoryWait();
  if (filter_) wait += filter_->memoryWait();
  return wait;
}

Cycles ProcessingElement::busyTime() const {
  return busySince_ == Cycles::never() ? busyBefore_ : busyBefore_ + (clock_.now() - busySince_);
}

}  // namespace joinsim::leapfrog
