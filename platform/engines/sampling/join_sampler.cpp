#include "platform/engines/sampling/join_sampler.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include <boost/algorithm/string.hpp>
#include <fmt/format.h>

#include "platform/support/forked_work.h"

namespace joinsim::sampling {
namespace {

constexpr std::size_t kFirstWindows = 8;
/// With fewer windows than this the interval is itself uncertain, so it must be narrower to be
/// accepted.
constexpr double kTrustedWindows = 16;

// A fork replies with its Status, and then with its totals or its diagnosis.

std::string replyOf(const Totals& totals) {
  return static_cast<char>(Status::ok) +
         std::string(reinterpret_cast<const char*>(totals.values().data()),
                     totals.values().size() * sizeof(double));
}

std::string replyOf(const Failure& failure) {
  return static_cast<char>(failure.status) + boost::join(failure.diagnosis, "\n");
}

Totals totalsIn(const std::string& reply) {
  if (const auto status = static_cast<Status>(reply.front()); status != Status::ok) {
    std::vector<std::string> lines;
    boost::split(lines, reply.substr(1), [](char letter) { return letter == '\n'; });
    lines.front().insert(0, "in a sampled window, ");
    throw Failure(status, lines);
  }
  std::vector<double> values(reply.size() / sizeof(double));
  std::memcpy(values.data(), &reply[1], values.size() * sizeof(double));
  return Totals(std::move(values));
}

}  // namespace

JoinSampler::JoinSampler(const Context& context, const Windows::Sizes& sizes)
    : context_(context),
      join_(*context.testbed.hold.join()),
      windows_(context.native.piecesOf(join_.plan), join_.tasks, context.lanes, sizes) {}

JoinSampler::Estimate JoinSampler::run() {
  if (join_.preload) preload();
  warmUp();
  std::vector<native::Work> works;
  for (std::size_t window = warmUp_; window < windows_.count(); ++window) {
    works.push_back(totalOf(windows_[window]).work);
    estimate_.skippedResults += works.back().results;
  }
  estimate_.windows = estimate_.simulatedWindows = windows_.count();
  if (works.empty()) return estimate_;

  Sample sample(works, context_.seed);
  const double wanted = std::sqrt(std::pow(context_.margin, 2) - std::pow(kAllowance, 2));
  for (std::size_t more = kFirstWindows;;) {
    sample.takeMore(more);
    simulateNewWindows(sample);
    const auto taken = static_cast<double>(sample.evenlyTaken());
    const double widest = wanted * sample.total(valuesOf(0));
    const double margin = estimate_.marginCycles = sample.margin(valuesOf(0));
    if (margin <= widest * std::min(taken / kTrustedWindows, 1.0)) break;
    // The margin falls with the root of the number of windows.
    more =
        static_cast<std::size_t>(taken * std::clamp(std::pow(margin / widest, 2) - 1, 0.25, 1.0));
  }
  std::vector<double> totals;
  for (std::size_t quantity = 0; quantity < costs_.front().values().size(); ++quantity) {
    totals.push_back(sample.total(valuesOf(quantity)));
  }
  estimate_.skipped += Totals(std::move(totals));
  estimate_.simulatedWindows = warmUp_ + costs_.size();
  if (join_.store) storeSkipped();
  return estimate_;
}

// A whole run would fetch the preloaded lines while it works, so their traffic counts, but the time
// to preload them does not. Each of those misses would stall the run for anything from no time to
// its whole latency, so half of the latency is charged.
void JoinSampler::preload() {
  const Totals before = totalsNow();
  Preloaded preloaded;
  perform([&] { preloaded = join_.preload(); });
  const Totals spent = totalsNow() - before;
  const std::uint64_t jumps = totalOf(windows_.stretch(0, windows_.count())).work.jumps;
  estimate_.isOverfetched = preloaded.lines > jumps;
  estimate_.stallCycles =
      static_cast<double>(std::min(preloaded.lines, jumps) * preloaded.longestStall.count()) / 2;
  estimate_.skipped -= spent.timesOnly(1 - estimate_.stallCycles / std::max(spent.cycles(), 1.0));
}

// Simulates windows until the caches have been filled twice over, or fetch almost nothing.
void JoinSampler::warmUp() {
  constexpr std::size_t kWindowsForEachWarm = 512;
  constexpr std::size_t kLeastWindowsForEachWarm = 8;
  constexpr double kCalmBytesPerCycle = 0.5;
  const std::uint64_t fetchedBefore = join_.fetchedBytes();
  std::size_t more =
      std::clamp<std::size_t>(windows_.count() / kWindowsForEachWarm, 1, kFirstWindows);
  for (bool isWarm = false; !isWarm; more = warmUp_) {
    const std::size_t end = std::min(warmUp_ + more, windows_.count());
    const std::uint64_t bytes = join_.fetchedBytes();
    const Cycles start = context_.supervisor.elapsed();
    context_.onProgress(warmUp_, end + kFirstWindows);
    simulate(windows_.stretch(warmUp_, end));
    warmUp_ = end;
    isWarm = join_.fetchedBytes() - fetchedBefore >= 2 * join_.coldBytes ||
             static_cast<double>(join_.fetchedBytes() - bytes) <
                 kCalmBytesPerCycle *
                     static_cast<double>((context_.supervisor.elapsed() - start).count());
    estimate_.isCold = !isWarm && warmUp_ * kLeastWindowsForEachWarm > windows_.count();
    if (estimate_.isCold) break;
  }
}

void JoinSampler::simulateNewWindows(const Sample& sample) {
  const std::span<const std::size_t> taken = std::span(sample.taken()).subspan(costs_.size());
  const std::vector<std::string> replies = runInForks(
      2 * taken.size(), context_.jobs,
      [&](std::size_t index) {
        const std::size_t window = warmUp_ + taken[index / 2];
        return simulateInFork(index % 2 == 0 ? windows_.withLeadIn(window)
                                             : windows_.leadIn(window));
      },
      [&](std::size_t done) {
        context_.onProgress(warmUp_ + costs_.size() + done / 2, warmUp_ + sample.taken().size());
      });
  for (std::size_t index = 0; index < replies.size(); index += 2) {
    Totals cost = totalsIn(replies[index]);
    costs_.push_back(cost -= totalsIn(replies[index + 1]));
  }
}

std::string JoinSampler::simulateInFork(Windows::Stretch stretch) {
  isInFork_ = true;
  try {
    join_.dropResults();
    simulate(stretch);
    return replyOf(totalsNow());
  } catch (const Failure& failure) {
    return replyOf(failure);
  }
}

std::vector<double> JoinSampler::valuesOf(std::size_t quantity) const {
  std::vector<double> values;
  for (const Totals& cost : costs_) values.push_back(cost.values()[quantity]);
  return values;
}

// What follows the join needs all its tuples, and the hardware takes them in while it joins. So
// they are fed at the pace that the sample has found, and only the time beyond that is added.
void JoinSampler::storeSkipped() {
  const Totals before = totalsNow();
  const double joining = estimate_.skipped.cycles();
  const double cyclesPerWork =
      joining /
      static_cast<double>(totalOf(windows_.stretch(warmUp_, windows_.count())).work.size());
  for (std::size_t window = warmUp_; window < windows_.count(); ++window) {
    context_.onProgress(estimate_.simulatedWindows, estimate_.simulatedWindows);
    const Windows::Stretch pieces = windows_[window];
    perform([&] {
      for (const native::Piece& piece : pieces) {
        context_.native.rejoin(join_.plan, piece, join_.store);
        join_.pause(plus(0_cy, cyclesPerWork * static_cast<double>(piece.work.size())));
      }
    });
  }
  const Totals storing = totalsNow() - before;
  estimate_.skipped -= storing.timesOnly(joining / storing.cycles());
}

void JoinSampler::simulate(Windows::Stretch stretch) {
  Fingerprint found;
  perform([&] { found = join_.run(windows_.tasksOf(stretch)); });
  const Fingerprint expected = totalOf(stretch).tuples;
  if (found.count == expected.count && (join_.onlyCounts || found == expected)) return;
  throw Failure(
      Status::mismatch,
      {fmt::format("wrong answer for a part of plan {}: the hardware derived {} tuples with digest "
                   "{:016x}, but the native join derived {} with digest {:016x}",
                   join_.plan, found.count, found.digest, expected.count, expected.digest)});
}

void JoinSampler::perform(std::function<void()> work) {
  context_.testbed.hold.order(std::move(work));
  context_.supervisor.simulate();
  if (context_.testbed.hold.join() != nullptr) return;
  Outcome stopped;
  context_.supervisor.report(stopped);
  throw Failure(stopped.status, stopped.diagnosis);
}

Totals JoinSampler::totalsNow() const {
  return {context_.testbed, context_.supervisor.elapsed()};
}

}  // namespace joinsim::sampling
