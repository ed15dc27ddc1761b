#include "platform/engines/leapfrog/area/evaluator_estimate.h"

#include "platform/engines/leapfrog/area/primitives.h"

namespace joinsim::leapfrog {
namespace {

using namespace primitives;

class EvaluatorPricer {
 public:
  EvaluatorPricer(const Accelerator::Config& config, const RtlSizes& sizes)
      : config_(config), s_(sizes) {}

  PrimitiveEstimate all() const {
    // The first stage of a wide merger chooses its next inputs by its own comparison.
    const bool hasWideMerger = update_.sorter.lanes > 1 || update_.merger.lanes > 1;
    const double path = picosecondsOf("comparator") + 2 * picosecondsOf("multiplexer");
    return {"evaluator",
            sorter() + trieStages() + wideMerger() + submitter() + splitter() + queues(),
            {hasWideMerger ? path : 0, "the evaluator's mergers"}};
  }

 private:
  /// Buffers two bursts for each of `streams`, in one RAM that is at least `bits` wide.
  Area burstBuffers(double streams, double bits) const {
    const double width = std::max(bits, amount(config_.memory.linesAtOnce()) * kLineBits);
    const double depth = std::ceil(streams * lines_ * kLineBits / width);
    return width > kLineBits ? blockRam(depth, width) : ram(depth, width);
  }

  /// One stream: a buffer of two bursts, a multiplexer that takes a word out, and its position
  /// counters.
  Area stream() const {
    return ram(lines_, kLineBits) + multiplexer(kLineNodes, 64) + counter(bitsFor(lines_)) +
           2 * counter(s_.address);
  }

  Area sorter() const {
    const Sorter::Config& sorter = update_.sorter;
    const double ways = amount(sorter.ways);
    const double lanes = amount(sorter.lanes);
    const double tuples = amount(sorter.bufferTuples);
    const bool usesTree = sorter.bufferSort == Sorter::BufferSort::mergeTree;
    const Area buffers = amount(sorter.buffers()) * ram(std::ceil(tuples / lanes), lanes * tuple_) +
                         (usesTree ? ways + 1 : 3) * counter(bitsFor(tuples));
    const Area runs = burstBuffers(ways + 1, lanes * kLaneBits) + ways * counter(s_.address);
    if (sorter.lanes > 1) return buffers + runs + mergeTree(ways, lanes);
    return buffers + runs + comparator(tuple_) + (ways + 2) * registers(tuple_) +
           multiplexer(16, tuple_) + (ways - 1) * (comparator(tuple_) + multiplexer(2, tuple_));
  }

  // The nodes of a level take turns at one merger, so any run can be taken at the full rate.
  // Shifters pack the results that come in, drop repeats, and pack and unpack the runs.
  Area mergeTree(double ways, double lanes) const {
    constexpr double kStepsInQueue = 8;
    const double bits = lanes * kLaneBits;
    const Area level = merger(lanes, kLaneBits) + 2 * blockRam(ways * kStepsInQueue, bits);
    return bitsFor(ways) * level + 2 * ways * counter(bitsFor(kStepsInQueue)) +
           sortingNetwork(lanes, kLaneBits) + lanes * comparator(kLaneBits) +
           2 * shifter(lanes, tuple_) + 2 * shifter(lanes, kLaneBits);
  }

  // The stages run one after another. They share a stream for each level of two tries that they
  // read and of one that they write, and a fused merger writes one more.
  Area trieStages() const {
    const double streams = (update_.merger.isFused ? 4 : 3) * s_.variables;
    const double block = amount(update_.stages.blockNodesWith(config_.pageSize()));
    // A wide merger uses the last level of each trie in the same cycle, so each has a RAM of its
    // own.
    const double wide = update_.merger.lanes > 1 ? streams / s_.variables : 0;
    return wide * burstBuffers(1, amount(update_.merger.lanes) * 64) +
           (streams > wide ? burstBuffers(streams - wide, kLineBits) : Area()) + 2 * stream() +
           streams * (registers(s_.node) + counter(s_.address)) + 3 * comparator(tuple_) +
           counter(bitsFor(block));
  }

  // Within a slice only the last keys differ. Each input is aligned, and each output packed and
  // aligned. The tuples of a run also have to be unpacked, and compared with the slice's prefix.
  Area wideMerger() const {
    const double lanes = amount(update_.merger.lanes);
    const double tries = update_.merger.isFused ? 2 : 1;
    const Area ofRun =
        lanes * (comparator(tuple_) + multiplexer(s_.variables, kKeyBits)) + shifter(lanes, tuple_);
    return (lanes > 1 ? merger(lanes, kKeyBits) : Area()) +
           (2 + 2 * tries) * shifter(lanes, kKeyBits) + (tries - 1) * ofRun;
  }

  Area submitter() const {
    const double rules = amount(config_.widths.rules);
    const double tiers = 3 * amount(config_.widths.tries);
    const bool notesReads = update_.invalidation == UpdatePipeline::Invalidation::triesRead;
    return lutRam(rules, s_.shape + s_.starts) + counter(bitsFor(rules + 1)) +
           tiers * registers(s_.address + (notesReads ? 1 : 0)) + registers(s_.task);
  }

  // A serial divider finds the stride of the cuts, and two accumulators step by it. All cuts are
  // read before the first task is submitted.
  Area splitter() const {
    const double splits = amount(config_.evaluator.splits);
    const Area counters =
        counter(bitsFor(splits + 1)) + counter(bitsFor(update_.splitter.reads + 1));
    if (splits == 1) return counters;
    return counters + 4 * counter(s_.address) + comparator(s_.address) + ram(splits, kKeyBits);
  }

  Area queues() const {
    const JoinAccelerator::Queues& queues = config_.queues;
    return fifoStorage(queues.submitted.depth, s_.task, amount(queues.submitted.latency.count())) +
           resultQueueStorage(s_, queues.output.depth, amount(queues.output.latency.count()));
  }

  static constexpr double kLaneBits = 2 * kKeyBits;

  const Accelerator::Config& config_;
  const UpdatePipeline::Config& update_ = config_.evaluator.update;
  const RtlSizes& s_;
  const double tuple_ = s_.variables * kKeyBits;
  const double lines_ = 2 * amount(update_.stages.burstLinesWith(config_.pageSize()));
};

}  // namespace

PrimitiveEstimate estimateEvaluator(const Accelerator::Config& config, const RtlSizes& sizes) {
  return EvaluatorPricer(config, sizes).all();
}

}  // namespace joinsim::leapfrog
