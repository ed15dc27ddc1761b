#pragma once

#include "modules/leapfrog/core/intersector.h"
#include "modules/leapfrog/types/task.h"
#include "modules/memory/result_cache.h"

namespace joinsim::leapfrog {

/// Wraps a PE's join, and replays its matches from the core's ResultCache when the same slices have
/// been intersected before, as in Cached TrieJoin. The thesis has no such block.
///
/// The key is the addresses of the slices. They determine the matches, whichever rule or trie the
/// slices come from.
///
/// Ports: those of the join.
/// Timing: the lookup and each replayed match take the cache's time. Levels that are not worth
/// caching, and joins limited to a range of keys, pass through with no delay.
class CachedJoin final : public Intersector {
 public:
  CachedJoin(const sc_core::sc_module_name& name, Clock& clock, memory::ResultCache& cache,
             Intersector& join);

  /// Names the task that the next lfj() is for.
  void setTask(const Task& task) { task_ = &task; }

  InitiatorSocket& memory(unsigned iterator) override { return join_.memory(iterator); }
  void lfj(std::span<const NodeAddress> slices, KeyRange range, Cycles at) override;
  void unstall(Cycles at) override;
  void restore(const JoinSnapshot& snapshot, Cycles at) override;
  void save(JoinSnapshot& snapshot) const override;
  NodeAddress childStart(unsigned iterator) const override;

 private:
  void onJoinResponse(Cycles at);
  void replayMatch();

  memory::ResultCache& cache_;
  Intersector& join_;
  Process replay_;
  const Task* task_ = nullptr;
  CachedJoinState state_;
  Cycles replayAt_;
  std::vector<Value> words_;
  memory::ResultCache::Words record_;
};

}  // namespace joinsim::leapfrog
