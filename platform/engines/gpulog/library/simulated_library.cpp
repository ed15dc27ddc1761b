#include "platform/engines/gpulog/library/simulated_library.h"

#include <algorithm>

#include "platform/engines/gpulog/library/read_back.h"

namespace joinsim::gpulog {
namespace {

/// The call's plan, with the arrays of its probes.
Join planOf(const JoinCall& join) {
  Join plan = join.plan;
  for (std::size_t probe = 0; probe < plan.probes.size(); ++probe) {
    plan.probes[probe].sorted = join.inners[probe].pointers.sorted();
    plan.probes[probe].table = join.inners[probe].table;
  }
  return plan;
}

}  // namespace

void SimulatedLibrary::sort(Array& pointers, Buffer& spare) {
  kernels_.sortTiles(pointers.sorted());
  for (std::uint64_t length = kPointerTile.items; length < pointers.size; length *= 2) {
    kernels_.mergeRuns(pointers.sorted(), length, spare);
    std::swap<Buffer>(pointers, spare);
  }
}

std::uint64_t SimulatedLibrary::countMatches(const JoinCall& join, Array& counts) {
  gpulog::countMatches(gpu_, planOf(join), join.outer.sorted(), counts);
  return sum(gpu_, counts);
}

void SimulatedLibrary::writeMatches(const JoinCall& join, const Array& counts, const Rows& offsets,
                                    Array& rows) {
  gpulog::writeMatches(gpu_, planOf(join), join.outer.sorted(), counts, offsets, rows);
}

Cycles SimulatedLibrary::store(std::span<const Buffer> rows) {
  Cycles end;
  for (const Buffer& part : rows) end = std::max(end, gpu_.store(part));
  return end;
}

void SimulatedLibrary::deliver(const Array& /*full*/, std::span<const Buffer> rows,
                               unsigned relation, Answer& answer) {
  for (const Buffer& part : rows) readInto(answer, relation, gpu_, part);
}

}  // namespace joinsim::gpulog
