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
    /// Takes the derived relations, and each plain join is then cut into pieces. Without it, streamed
    /// tuples go to `ring`, or are only counted if there is none.
    Answer* answer = nullptr;
    ResultRing* ring = nullptr;
    std::uint64_t pieceSize = kPieceSize;
    /// Whether a relation that has .printsize alone is kept out of the ring.
    bool counts = false;
    /// Is called now and then on the caller's thread, and may throw to stop it.
    std::function<void()> heartbeat = [] {};
  };

  /// Builds the tries of the facts. `program` and `plan` must outlast it.
  NativeJoin(const Program& program, const JoinPlan& plan);

  void run(const Options& options);

  // After a run, with `plan` as an index into the JoinPlan's rules:
  std::uint64_t sizeOf(unsigned relation) const { return sizes_[relation]; }
  /// Only outside recursion.
  const std::vector<Piece>& piecesOf(std::size_t plan) const { return pieces_[plan]; }
  /// Joins a part of a rule again, on this thread. Only outside recursion.
  void rejoin(std::size_t plan, const JoinPart& part, const RuleJoin::Sink& sink) const;

 private:
  /// A relation of the stratum that is being evaluated, unless it is streamed.
  struct Derived {
    explicit Derived(std::size_t arity) : set(arity), all(arity), fresh(arity) {}

    TupleSet set;
    Tuples all;
    Tuples fresh;  ///< since the last iteration
  };

  /// A trie of such a relation, as far as the stratum reads it.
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
