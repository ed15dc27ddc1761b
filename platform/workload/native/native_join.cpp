#include "platform/workload/native/native_join.h"

#include <algorithm>
#include <atomic>
#include <future>
#include <iterator>
#include <stdexcept>
#include <utility>

namespace joinsim::native {
namespace {

/// A join is split into this many ranges, whatever the number of threads.
constexpr std::size_t kRanges = 1024;

/// A small DELTA gets fewer ranges, since fewer tuples than this are not worth a thread.
constexpr std::size_t kDeltaTuplesInRange = 2048;

using Heartbeat = std::function<void()>;

/// Thread 0 is the caller's, and the only one that calls `heartbeat`. If it throws, the other
/// threads' heartbeats throw too, which stops them.
void runOnThreads(std::size_t threads, const Heartbeat& heartbeat,
                  const std::function<void(std::size_t thread, const Heartbeat&)>& work) {
  std::atomic<bool> isStopped = false;
  const Heartbeat ofHelpers = [&] {
    if (isStopped) throw std::runtime_error("the native join was stopped");
  };
  std::vector<std::future<void>> helpers;
  try {
    for (std::size_t thread = 1; thread < threads; ++thread) {
      helpers.push_back(std::async(std::launch::async, work, thread, ofHelpers));
    }
    heartbeat();
    work(0, heartbeat);
    for (std::future<void>& helper : helpers) {
      while (helper.wait_for(std::chrono::milliseconds(100)) != std::future_status::ready) {
        heartbeat();
      }
      helper.get();
    }
  } catch (...) {
    isStopped = true;
    throw;
  }
}

IndexedTrie trieOf(const Tuples& tuples, const TriePlan& plan) {
  return tuples.withProjection(plan.columns,
                               [](const Tuples& sorted) { return IndexedTrie(sorted); });
}

}  // namespace

NativeJoin::NativeJoin(const Program& program, const JoinPlan& plan)
    : program_(program), plan_(plan), complete_(plan.tries.size()) {
  for (std::size_t trie = 0; trie < plan.tries.size(); ++trie) {
    const unsigned relation = plan.tries[trie].relation;
    if (program.isDerived(relation)) continue;
    complete_[trie] = trieOf(program.relations[relation].facts, plan.tries[trie]);
  }
}

void NativeJoin::run(const Options& options) {
  options_ = options;
  if (program_.callsHost()) {
    dictionary_ = options.answer != nullptr ? options.answer->dictionary()
                                            : std::make_shared<Dictionary>(program_.dictionary);
    functions_.emplace(*dictionary_);
  }
  growing_.assign(plan_.tries.size(), {});
  derived_ = std::vector<std::optional<Derived>>(program_.relations.size());
  pieces_.assign(plan_.rules.size(), {});
  sizes_.clear();
  for (const Relation& relation : program_.relations) sizes_.push_back(relation.facts.size());
  for (std::size_t trie = 0; trie < complete_.size(); ++trie) {
    if (program_.isDerived(plan_.tries[trie].relation)) complete_[trie].reset();
  }
  std::size_t next = 0;
  for (const Stratum& stratum : program_.strata) {
    std::vector<std::size_t> plans;
    while (next < plan_.rules.size() &&
           stratum.derives(program_.rules[plan_.rules[next].rule].head)) {
      plans.push_back(next++);
    }
    if (!plans.empty()) evaluate(stratum, plans);
  }
}

void NativeJoin::evaluate(const Stratum& stratum, const std::vector<std::size_t>& plans) {
  prepare(stratum, plans);
  const auto joinAll = [&](bool readingDelta) {
    for (const std::size_t plan : plans) {
      Tries tries;
      if (plan_.rules[plan].deltaAtom.has_value() == readingDelta) joinEachTier(plan, tries);
    }
  };
  joinAll(false);
  while (publish(stratum) && stratum.isRecursive) joinAll(true);
  for (Growing& trie : growing_) trie = {};
  for (const unsigned relation : stratum.relations) {
    if (derived_[relation]) complete(relation);
  }
}

void NativeJoin::prepare(const Stratum& stratum, const std::vector<std::size_t>& plans) {
  for (const unsigned relation : stratum.relations) {
    if (program_.isStreamed(relation)) continue;
    const Tuples& facts = program_.relations[relation].facts;
    Derived& derived = derived_[relation].emplace(facts.arity());
    derived.set.addNew(facts.values(), derived.fresh);
  }
  for (const std::size_t index : plans) {
    const RulePlan& plan = plan_.rules[index];
    for (unsigned atom = 0; atom < plan.tries.size(); ++atom) {
      const TriePlan& trie = plan_.tries[plan.tries[atom]];
      if (!stratum.derives(trie.relation)) continue;
      Growing& growing = growing_[plan.tries[atom]];
      if (plan.deltaAtom == atom) {
        growing.isReadAsDelta = true;
      } else {
        growing.full.emplace(trie.columns.size());
      }
    }
  }
}

// Makes the fresh tuples the next DELTA. Returns whether there are any.
bool NativeJoin::publish(const Stratum& stratum) {
  for (std::size_t trie = 0; trie < growing_.size(); ++trie) {
    Growing& growing = growing_[trie];
    if (!growing.isReadAsDelta && !growing.full) continue;
    const auto& [relation, columns] = plan_.tries[trie];
    const Tuples sorted = derived_[relation]->fresh.project(columns);
    if (growing.isReadAsDelta) growing.delta.emplace(sorted);
    if (growing.full) growing.full->add(sorted);
  }
  bool hasGrown = false;
  for (const unsigned relation : stratum.relations) {
    if (!derived_[relation]) continue;
    auto& [set, all, fresh] = *derived_[relation];
    hasGrown = hasGrown || fresh.size() > 0;
    all.addRows(fresh.values());
    fresh = Tuples(fresh.arity());
  }
  return hasGrown;
}

// Only the tries that a later stratum reads are built.
void NativeJoin::complete(unsigned relation) {
  Tuples all = std::move(derived_[relation]->all);
  derived_[relation].reset();
  sizes_[relation] = all.size();
  const auto isOwn = [&](const Stratum& stratum) { return stratum.derives(relation); };
  const Stratum& own = *std::ranges::find_if(program_.strata, isOwn);
  for (const RulePlan& plan : plan_.rules) {
    if (own.derives(program_.rules[plan.rule].head)) continue;
    for (const unsigned trie : plan.tries) {
      if (plan_.tries[trie].relation != relation || complete_[trie]) continue;
      complete_[trie] = trieOf(all, plan_.tries[trie]);
    }
  }
  if (options_.answer == nullptr) return;
  // In order, so that a file does not depend on which thread came first.
  if (options_.answer->writes(relation)) all.makeSet();
  for (std::size_t row = 0; row < all.size(); ++row) options_.answer->add(relation, all[row]);
}

// A join reads one trie for each atom, so it runs for each choice of tiers. `tries` holds the
// choices so far.
void NativeJoin::joinEachTier(std::size_t plan, Tries& tries) {
  const RulePlan& rulePlan = plan_.rules[plan];
  if (tries.size() == rulePlan.tries.size()) {
    const bool isStored = derived_[program_.rules[rulePlan.rule].head].has_value();
    return isStored ? store(plan, tries) : stream(plan, tries);
  }
  const unsigned trie = rulePlan.tries[tries.size()];
  const Growing& growing = growing_[trie];
  Tries choices;
  if (rulePlan.deltaAtom == tries.size()) {
    if (growing.delta->tuples() > 0) choices = {&*growing.delta};
  } else {
    choices = growing.full ? growing.full->tiers() : Tries{&*complete_[trie]};
  }
  for (const IndexedTrie* choice : choices) {
    tries.push_back(choice);
    joinEachTier(plan, tries);
    tries.pop_back();
  }
}

void NativeJoin::stream(std::size_t plan, const Tries& tries) {
  const unsigned head = program_.rules[plan_.rules[plan].rule].head;
  const std::size_t arity = program_.relations[head].facts.arity();
  Answer* const answer = options_.answer;
  const bool hasPieces = program_.rules[plan_.rules[plan].rule].isPlain() && !dictionary_;
  if (answer != nullptr && (answer->writes(head) || !hasPieces)) {
    const RuleJoin::Sink write = [&](Values rows) { answer->addRows(head, rows, arity); };
    sizes_[head] = join(plan, tries, {&write, 1});
    return;
  }
  std::vector<RuleJoin::Sink> sinks(options_.threads);
  if (options_.ring != nullptr && !(options_.counts && program_.isOnlyCounted(head))) {
    for (std::size_t thread = 0; thread < sinks.size(); ++thread) {
      sinks[thread] = [this, thread](Values rows) { options_.ring->write(thread, rows); };
    }
  }
  sizes_[head] = join(plan, tries, sinks);
  if (answer == nullptr) return;
  for (const Piece& piece : pieces_[plan]) answer->add(head, piece.tuples);
}

// Each thread gathers the tuples that it was the first to find.
void NativeJoin::store(std::size_t plan, const Tries& tries) {
  Derived& head = *derived_[program_.rules[plan_.rules[plan].rule].head];
  struct alignas(64) Part {
    Tuples found;
  };
  std::vector<Part> ofHelpers(options_.threads - 1, {Tuples(head.all.arity())});
  std::vector<RuleJoin::Sink> sinks{[&](Values rows) { head.set.addNew(rows, head.fresh); }};
  for (Part& part : ofHelpers) {
    sinks.emplace_back([&](Values rows) { head.set.addNew(rows, part.found); });
  }
  join(plan, tries, sinks);
  for (const Part& part : ofHelpers) head.fresh.addRows(part.found.values());
}

// Runs one thread for each sink.
std::uint64_t NativeJoin::join(std::size_t plan, const Tries& tries,
                               std::span<const RuleJoin::Sink> sinks) {
  const RulePlan& rulePlan = plan_.rules[plan];
  const Rule& rule = program_.rules[rulePlan.rule];
  const bool cuts = options_.answer != nullptr && !rulePlan.deltaAtom && rule.isPlain();
  const std::size_t most =
      rulePlan.deltaAtom
          ? std::min(tries[*rulePlan.deltaAtom]->tuples() / kDeltaTuplesInRange + 1, kRanges)
          : kRanges;
  const std::vector<ValueRange> ranges = RuleJoin(rule, rulePlan, tries).split(most);
  std::vector<std::vector<Piece>> pieces(ranges.size());
  std::atomic<std::size_t> next = 0;
  std::atomic<std::uint64_t> results = 0;
  runOnThreads(std::min(sinks.size(), ranges.size()), options_.heartbeat,
               [&](std::size_t thread, const auto& heartbeat) {
                 RuleJoin join(rule, rulePlan, tries);
                 join.setHeartbeat(heartbeat);
                 join.setHost([this](HostFunction function, Values arguments, auto& results) {
                   const std::scoped_lock lock(functionsInUse_);
                   return functions_->call(function, arguments, results);
                 });
                 for (std::size_t range = next++; range < ranges.size(); range = next++) {
                   if (cuts) {
                     PieceCutter cutter(ranges[range], rulePlan.levels.size(), options_.pieceSize);
                     results += join.run({.range = ranges[range]}, sinks[thread], &cutter);
                     pieces[range] = std::move(cutter).finish();
                   } else {
                     results += join.run({.range = ranges[range]}, sinks[thread]);
                   }
                 }
               });
  for (std::vector<Piece>& some : pieces) {
    std::ranges::move(some, std::back_inserter(pieces_[plan]));
  }
  return results;
}

void NativeJoin::rejoin(std::size_t plan, const JoinPart& part, const RuleJoin::Sink& sink) const {
  const RulePlan& rulePlan = plan_.rules[plan];
  Tries tries;
  for (const unsigned trie : rulePlan.tries) tries.push_back(&*complete_[trie]);
  RuleJoin(program_.rules[rulePlan.rule], rulePlan, tries).run(part, sink);
}

}  // namespace joinsim::native
