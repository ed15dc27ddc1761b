#include "modules/plasticine/chip.h"

#include <utility>

#include "modules/base/memory_full.h"

namespace joinsim::plasticine {
namespace {

constexpr std::uint64_t kLine = 64;

}  // namespace

void Chip::Config::declare(Parameters& parameters) {
  grid.declare(parameters);
  parameters.addGroup("write_buffer", writeBuffer);
  parameters.addGroup("memory", memory);
  parameters.addGroup("ssd", ssd);
}

Chip::Chip(const sc_core::sc_module_name& name, Clock& clock, const Config& config)
    : Block(name),
      capacity_(config.memory.bytes + config.ssd.bytes),
      dram_("dram", clock, config.memory),
      ssd_("ssd", clock, config.ssd),
      router_("router", clock, config.memory.bytes),
      writeBuffer_("write_buffer", clock, config.writeBuffer),
      partitioner_("partitioner", clock, config.grid.bytes / 2, config.grid.lanes,
                   config.grid.pieceRows),
      grid_("grid", clock, config.grid) {
  writeBuffer_.memory().bind(router_.socket);
  partitioner_.memory().bind(router_.socket);
  grid_.memory().bind(router_.socket);
  router_.low().bind(dram_.socket);
  router_.high().bind(ssd_.socket);
}

std::uint64_t Chip::allocate(std::uint64_t bytes) {
  const std::uint64_t end = used_ + (bytes + kLine - 1) / kLine * kLine;
  if (end > capacity_) throw MemoryFull(end, capacity_, "hardware.ssd.bytes");
  return std::exchange(used_, end);
}

Grid::Inputs Chip::partition(const HashJoin& join) {
  const auto divided = [&](const Table& table, std::span<const Hashing> loops) {
    const Buckets buckets(loops, table.variables, 0);
    return partitioner_.partition(table, buckets,
                                  allocate(buckets.count() > 1 ? table.bytes() : 0));
  };
  return {join.resident ? std::optional(divided(*join.resident, join.outerLoops())) : std::nullopt,
          divided(join.staged, join.loops), divided(join.streamed, join.loops)};
}

std::uint64_t Chip::count(const HashJoin& join) {
  return grid_.join(join, partition(join), nullptr);
}

std::uint64_t Chip::deliver(const HashJoin& join, const memory::ResultRegion& region) {
  writeBuffer_.setRegion(region);
  return grid_.join(join, partition(join), &writeBuffer_);
}

// The table may grow into all remaining memory. A write that reaches the end means that memory is
// full.
Table Chip::materialise(const HashJoin& join) {
  const Grid::Inputs inputs = partition(join);
  Table table{join.variables(), allocate(kLine), 0};
  const std::uint64_t room = (capacity_ - table.address) / kLine * kLine;
  writeBuffer_.setRegion({table.address, room, [&](std::uint64_t address, std::size_t words) {
                            if (address + words * sizeof(Value) == table.address + room) {
                              throw MemoryFull(capacity_ + 1, capacity_, "hardware.ssd.bytes");
                            }
                          }});
  table.rows = grid_.join(join, inputs, &writeBuffer_);
  used_ = table.address;
  allocate(table.bytes());
  return table;
}

}  // namespace joinsim::plasticine
