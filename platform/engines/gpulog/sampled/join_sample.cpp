#include "platform/engines/gpulog/sampled/join_sample.h"

#include <algorithm>

#include <fmt/format.h>

#include "platform/engines/gpulog/library/read_back.h"

namespace joinsim::gpulog {

Array place(Gpu& gpu, std::uint64_t rows, std::size_t width) {
  return {gpu.allocator().place({.width = width, .size = rows, .valueWords = kWide})};
}

PlacedRows::PlacedRows(Gpu& gpu, std::span<const Value> values, const ColumnList& order,
                       std::span<const Value> numbers)
    : rows(place(gpu, order.empty() ? 0 : values.size() / order.size(), order.size())),
      pointers(place(gpu, rows.size)) {
  pointers.order = order;
  std::vector<Value> addresses(rows.size);
  for (std::size_t row = 0; row < rows.size; ++row) {
    addresses[row] = rows.pointerTo(numbers.empty() ? row : numbers[row]);
  }
  gpu.upload(rows, values);
  gpu.upload(pointers, addresses);
}

JoinSample::JoinSample(Gpu& gpu, KernelSampler& sampler, const JoinResults& join,
                       const ColumnList& outerOrder, const HashTable::Config& tables)
    : gpu_(gpu), sampler_(sampler), join_(join), plan_(join.plan()) {
  for (std::size_t probe = 0; probe < plan_.probes.size(); ++probe) {
    placeInner(*join.inners()[probe], tables, plan_.probes[probe]);
  }
  chooseBlocks();
  std::vector<Value> rows;
  std::uint64_t count = 0;
  for (const std::size_t block : blocks_) {
    std::ranges::copy(join.outerRowsOf(block), std::back_inserter(rows));
    count += join.outerRowCountOf(block);
    workBefore_.push_back(workBefore_.back() + join.workOf(block));
  }
  outer_.emplace(gpu, rows, outerOrder);
  counts_ = place(gpu, count);
}

// If only some blocks are taken they are shuffled, because the rate is measured on the last wave
// alone.
void JoinSample::chooseBlocks() {
  constexpr std::uint64_t kMostResults = 32'000'000;  // bounds the host's time and memory
  const std::size_t all = join_.blocks();
  const std::size_t count = std::clamp<std::uint64_t>(
      std::min(sampler_.limitFor({}) / JoinResults::kBlockRows,
               kMostResults * all / std::max<std::uint64_t>(join_.size(), 1)),
      1, all);
  const std::size_t offset = sampler_.randomBelow(all);
  for (std::size_t taken = 0; taken < count; ++taken) {
    blocks_.push_back((taken * all + offset) / count);
  }
  if (count == all) return;
  std::erase(blocks_, join_.longestBlock());
  for (std::size_t size = blocks_.size(); size > 1; --size) {
    std::swap(blocks_[size - 1], blocks_[sampler_.randomBelow(size)]);
  }
  const std::size_t place = join_.longestBlock() * blocks_.size() / all;
  blocks_.insert(blocks_.begin() + static_cast<std::ptrdiff_t>(place), join_.longestBlock());
}

void JoinSample::placeInner(const InnerRows& inner, const HashTable::Config& config, Probe& probe) {
  const ColumnList& order = inner.order();
  const std::span<const Value> entries = inner.entries();
  std::vector<Value> rows(entries.size() / inner.stride() * order.size());
  std::vector<Value> numbers;
  for (std::size_t at = 0; at < entries.size(); at += inner.stride()) {
    const Value number = numbers.emplace_back(entries[at + order.size()]);
    for (std::size_t part = 0; part < order.size(); ++part) {
      rows[number * order.size() + order[part]] = entries[at + part];
    }
  }
  probe.sorted = inners_.emplace_back(gpu_, rows, order, numbers).pointers.sorted();
  if (inner.keyLength() == 0 || numbers.empty()) return;
  HashTable& table = tables_.emplace_back(config, inner.keyLength());
  table.setSlots(gpu_.allocator().place(table.shapeFor(numbers.size())));
  clear(gpu_, table.slots());
  table.insertEachRow(gpu_, probe.sorted);
  probe.table = &table;
}

KernelSampler::Trial JoinSample::trialOf(std::function<void()> run) const {
  return {.work = blocks_.size() == join_.blocks() ? join_.work() : workBefore_.back(),
          .run = std::move(run),
          .workBefore = [this](std::uint64_t row) {
            return workBefore_[row / JoinResults::kBlockRows];
          }};
}

void JoinSample::measureCounting(const KernelSampler::Measure& measure) {
  clear(gpu_, counts_);
  measure(trialOf([this] { countMatches(gpu_, plan_, outer_->pointers.sorted(), counts_); }));
}

void JoinSample::measureWriting(const KernelSampler::Measure& measure) {
  const SortedIndex outer = outer_->pointers.sorted();
  countMatches(gpu_, plan_, outer, counts_);
  const Array offsets = place(gpu_, counts_.size);
  copy(gpu_, counts_, offsets);
  const Array results = place(gpu_, scan(gpu_, offsets), join_.width());
  clear(gpu_, results);
  measure(trialOf([&] { writeMatches(gpu_, plan_, outer, counts_, offsets, results); }));
  check(results);
}

void JoinSample::check(const Rows& written) const {
  Fingerprint expected;
  for (const std::size_t block : blocks_) {
    join_.readBlock(block,
                    [&](std::span<const Value> rows) { expected.addRows(rows, join_.width()); });
  }
  Fingerprint found;
  readBack(gpu_, written, [&](std::span<const Value> rows) { found.addRows(rows, join_.width()); });
  if (found == expected) return;
  sampler_.reportMismatch(fmt::format(
      "wrong answer in a sample of a join: the kernel wrote {} rows with digest {:016x}, but the "
      "host computed {} with digest {:016x}",
      found.count, found.digest, expected.count, expected.digest));
}

}  // namespace joinsim::gpulog
