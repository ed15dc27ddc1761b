#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "platform/workload/answer.h"
#include "platform/workload/functors/host_functions.h"
#include "platform/workload/native/result_ring.h"
#include "platform/workload/native/rule_join.h"
#include "platform/workload/native/tiered_trie.h"
#include "platform/workload/native/tuple_set.h"

namespace joinsim::native {

/// Evaluates a program on the host, by Leapfrog Triejoin and semi-naive iteration, with the plans
/// that the hardware follows. It is the CPU baseline, and gives sampled timing its answer and the
/// work of each part of a join.
class NativeJoin {
 public:
  struct Options {
    unsigned threads = 1;
    /// Receives the derived relations. If it is set, each plain join is also cut into pieces. If it
    /// is null, streamed tuples go to `ring`, or are only counted if that is null too.
    Answer* answer = nullptr;
    ResultRing* ring = nullptr;
    std::uint64_t pieceSize = kPieceSize;
    /// With this, a relation that has only .printsize is counted and not written to the ring.
    bool counts = false;
    /// Called periodically on the caller's thread. It may throw to stop the join.
    std::function<void()> heartbeat = [] {};
  };

  /// Builds the tries of the facts. `program` and `plan` must outlive the NativeJoin.
  NativeJoin(const Program& program, const JoinPlan& plan);

  void run(const Options& options);

  // Call these after run(). `plan` is an index into JoinPlan::rules.
  std::uint64_t sizeOf(unsigned relation) const { return sizes_[relation]; }
  /// The pieces of a non-recursive join.
  const std::vector<Piece>& piecesOf(std::size_t plan) const { return pieces_[plan]; }
  /// Joins a part of a non-recursive rule again, on this thread.
  void rejoin(std::size_t plan, const JoinPart& part, const RuleJoin::Sink& sink) const;

 private:
  /// The tuples of a stored relation of the current stratum. A streamed relation has none.
  struct Derived {
    explicit Derived(std::size_t arity) : set(arity), all(arity), fresh(arity) {}

    TupleSet set;
    Tuples all;
    Tuples fresh;  ///< since the last iteration
  };

  /// One trie of such a relation, in the forms that the stratum reads: the DELTA, all tuples, or
  /// both.
  struct Growing {
    std::optional<IndexedTrie> delta;
    std::optional<TieredTrie> full;
    bool isReadAsDelta = false;
  };

  using Tries = std::vector<const IndexedTrie*>;

  void evaluate(const Stratum& stratum, const std::vector<std::size_t>& plans);
  void prepare(const Stratum& stratum, const std::vector<std::size_t>& plans);
  bool publish(const Stratum& stratum);
  void complete(unsigned relation);
  void joinEachTier(std::size_t plan, Tries& tries);
  void stream(std::size_t plan, const Tries& tries);
  void store(std::size_t plan, const Tries& tries);
  /// Returns the number of its results, with any repeats.
  std::uint64_t join(std::size_t plan, const Tries& tries, std::span<const RuleJoin::Sink> sinks);

  const Program& program_;
  const JoinPlan& plan_;
  Options options_;
  std::shared_ptr<Dictionary> dictionary_;  ///< if the program calls the host
  std::optional<HostFunctions> functions_;
  std::mutex functionsInUse_;
  std::vector<std::optional<IndexedTrie>> complete_;  ///< per trie of the plan, if a rule reads it
  std::vector<Growing> growing_;                      ///< per trie
  std::vector<std::optional<Derived>> derived_;       ///< per relation
  std::vector<std::uint64_t> sizes_;
  std::vector<std::vector<Piece>> pieces_;
};

}  // namespace joinsim::native
