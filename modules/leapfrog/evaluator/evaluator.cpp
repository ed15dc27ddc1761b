#include "modules/leapfrog/evaluator/evaluator.h"

#include <algorithm>
#include <utility>

namespace joinsim::leapfrog {
namespace {

/// The tries that a clause must read, each in a task of its own. None if the rule cannot match.
std::vector<const StoredTrie*> triesFor(const CompiledClause& clause, const Tiers& tiers,
                                        bool readsDelta, bool isAggregated) {
  if (clause.negated || isAggregated) {
    // Its relation is complete, and so all in FULL.
    if (!clause.hasVariables && !tiers.full.empty()) return {};
    return {&tiers.full};
  }
  std::vector<const StoredTrie*> tries{&tiers.full, &tiers.recent};
  if (readsDelta) tries = {&tiers.delta};
  std::erase_if(tries, [](const StoredTrie* trie) { return trie->empty(); });
  if (!clause.hasVariables && tries.size() > 1) tries.pop_back();
  return tries;
}

/// Whether the first variable takes many values from a trie, and no one accumulator needs them all.
bool isWorthSplitting(const RuleShape& shape) {
  if (shape.conditionsAt.empty()) return true;
  const Conditions& first = shape.conditionsAt.front();
  return first.opens.empty() && !first.sequence &&
         std::ranges::count(first.bounds, Comparison::equal, &Constraint::comparison) == 0;
}

}  // namespace

void Evaluator::Config::declare(Parameters& parameters) {
  parameters.add("submit_cycles", submit, kAtLeastOneCycle,
                 "Cycles that the evaluator takes to submit one task to the arbiter");
  parameters.add("splits", splits, "tasks", {1, 65'536},
                 "Most tasks into which the evaluator splits a rule's join, each with a range of "
                 "the first variable's values, so that units can share the work");
  parameters.addChoice("inputs", inputs, {"tries", "tuples"},
                       "Form in which input facts reach the accelerator: with tries, the host CPU "
                       "builds the tries, untimed; with tuples, the evaluator builds them from "
                       "unsorted tuples, and that is timed");
  update.declare(parameters);
}

Evaluator::Evaluator(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                     unsigned rulesAtOnce, PageSize pageSize, Fault& fault)
    : Block(name),
      takeResults_(clock, Phase::update, [this] { takeResults(); }),
      clock_(clock),
      config_(config),
      rulesAtOnce_(rulesAtOnce),
      fault_(fault),
      update_("update", clock, config.update, pageSize, fault, takeResults_) {
  fault.onChange([this] { takeResults_.wake(); });
}

void Evaluator::run(const CompiledProgram& program, std::uint64_t capacity) {
  program_ = &program;
  isRunning_ = true;
  earlierUpdateTime_ = updateTime();
  iterations_.clear();
  streamedTuples_.assign(program.relations.size(), 0);
  try {
    update_.load(program, capacity);
    index();
    for (unsigned stratum = 0; stratum < program.strata.size(); ++stratum) evaluate(stratum);
  } catch (const Halted&) {
    // No waiting here: SystemC's threads share one stack of caught exceptions.
  }
  if (fault_.isRaised()) {
    awaitIdle();
    update_.sorter().discard();
  }
  activity_.set(clock_.now(), 0);
  isRunning_ = false;
}

std::uint64_t Evaluator::tuplesOf(unsigned relation) const {
  const std::vector<unsigned>& tries = program_->relations[relation].tries;
  if (tries.empty()) return streamedTuples_[relation];
  const Tiers& tiers = update_.tiersOf(tries.front());
  return tiers.full.tuples() + tiers.recent.tuples();
}

Cycles Evaluator::updateTime() const {
  Cycles time = earlierUpdateTime_;
  for (const Iteration& iteration : iterations_) time += iteration.times.update();
  return time;
}

void Evaluator::index() {
  beforeJoins_ = {};
  if (program_->unsortedFacts.empty()) return;
  activity_.set(clock_.now(), Step::index);
  for (const UnsortedFacts& facts : program_->unsortedFacts) update_.index(facts, beforeJoins_);
}

void Evaluator::evaluate(unsigned stratum) {
  const CompiledStratum& compiled = program_->strata[stratum];
  events_.post(clock_.now(), Event::stratum, stratum);
  for (bool isFirst = true;; isFirst = false) {
    Iteration& iteration =
        iterations_.emplace_back(Iteration{stratum, 0, std::exchange(beforeJoins_, {})});
    const Cycles start = clock_.now();
    activity_.set(start, Step::join);
    join(compiled, isFirst);
    activity_.set(clock_.now(), Step::update);
    iteration.times.join = clock_.now() - start;
    for (const unsigned relation : compiled.storedRelations) {
      iteration.delta += update_.update(relation, iteration.times);
    }
    if (!compiled.storedRelations.empty()) {
      events_.post(clock_.now(), Event::delta, iteration.delta);
    }
    if (iteration.delta == 0 || !compiled.isRecursive) break;
  }
  for (const unsigned relation : compiled.storedRelations) {
    update_.complete(relation, iterations_.back().times);
  }
}

void Evaluator::join(const CompiledStratum& stratum, bool isFirst) {
  unsigned running = 0;
  for (const unsigned index : stratum.rules) {
    const CompiledRule& rule = program_->rules[index];
    if (isFirst ? !rule.opensStratum : !rule.deltaClause) continue;
    if (submit(rule, isFirst) && ++running % rulesAtOnce_ == 0) awaitIdle();
  }
  awaitIdle();
  fault_.haltIfRaised();
}

// A task reads one trie per clause, but a relation is FULL ∪ NEW, so this submits a task for each
// combination of those tries. Returns whether there was any.
bool Evaluator::submit(const CompiledRule& rule, bool isFirst) {
  std::vector<std::vector<const StoredTrie*>> choices;
  for (const CompiledClause& clause : rule.clauses) {
    const bool readsDelta = !isFirst && rule.deltaClause == choices.size();
    choices.push_back(triesFor(clause, update_.tiersOf(clause.trie), readsDelta,
                               rule.shape.isAggregated(static_cast<unsigned>(choices.size()))));
    if (choices.back().empty()) return false;
  }
  std::vector<std::size_t> chosen(choices.size());
  while (true) {
    std::vector<const StoredTrie*> tries;
    for (std::size_t clause = 0; clause < choices.size(); ++clause) {
      tries.push_back(choices[clause][chosen[clause]]);
    }
    submitSplit(rule, tries);
    std::size_t clause = 0;
    for (; clause < chosen.size() && ++chosen[clause] == choices[clause].size(); ++clause) {
      chosen[clause] = 0;
    }
    if (clause == chosen.size()) return true;
  }
}

void Evaluator::submitSplit(const CompiledRule& rule, const std::vector<const StoredTrie*>& tries) {
  Task task = rootTask(rule.shape, {});
  for (const StoredTrie* trie : tries) {
    task.starts.push_back(trie->root());
    update_.noteRead(*trie);
  }
  std::vector<KeyRange> ranges(1);
  if (config_.splits > 1 && isWorthSplitting(rule.shape)) {
    const auto rootKeys = [&](unsigned clause) {
      return tries[clause]->empty() ? 0 : tries[clause]->levelSizes.front();
    };
    const unsigned sparsest = std::ranges::min(task.clauses(), {}, rootKeys);
    if (rootKeys(sparsest) > 1) ranges = update_.splitter().split(*tries[sparsest], config_.splits);
  }
  if (standIn_ != nullptr && standIn_->standsIn(task, ranges)) return;
  for (const KeyRange& range : ranges) {
    task.range = range;
    submit(task);
  }
}

void Evaluator::submit(const Task& task) {
  fault_.haltIfRaised();
  tasks.write(task);
  ++submitted_;
  events_.post(clock_.now(), Event::submit, task.rule->index);
  clock_.waitUntil(clock_.now() + config_.submit);
}

// This function stands in for the result queue and is no part of the hardware, so it may poll.
void Evaluator::store(const CompiledRule& rule, const ResultBurst& tuple,
                      std::span<const unsigned> levels) {
  constexpr Cycles kPause{64};
  while (update_.sorter().take(rule.head, tuple, 0, levels) == 0) pause(kPause);
}

void Evaluator::pause(Cycles cycles) {
  clock_.waitUntil(clock_.now() + cycles);
  fault_.haltIfRaised();
}

void Evaluator::awaitIdle() {
  while (!idle.read()) wait(idle.posedge_event());
  clock_.catchUp();
}

void Evaluator::takeResults() {
  for (; results->canPop(); results->pop()) {
    std::size_t taken = std::exchange(takenOfBurst_, 0);
    if (fault_.isRaised()) continue;
    const ResultBurst& burst = results->front();
    const CompiledRule& rule = program_->rules[burst.rule];
    const bool isStreamed = program_->relations[rule.head].tries.empty();
    if (burst.isCount || (dropsStored_ && !isStreamed)) taken = burst.lastValues.size();
    taken = isStreamed ? streamed->take(rule.head, burst, taken, rule.headLevels, takeResults_)
                       : update_.sorter().take(rule.head, burst, taken, rule.headLevels);
    if (taken < burst.lastValues.size()) {
      takenOfBurst_ = taken;
      return;
    }
    results_ += taken;
    if (standIn_ != nullptr) standIn_->onResults(burst);
    if (isStreamed) streamedTuples_[rule.head] += taken;
  }
}

std::string Evaluator::waitingFor() const {
  if (!isRunning_) return {};
  return idle.read() ? "its update pipeline" : "the arbiter to become idle";
}

}  // namespace joinsim::leapfrog
