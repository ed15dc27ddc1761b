#pragma once

#include <functional>
#include <vector>

#include "modules/gpulog/device/gpu.h"

namespace joinsim::gpulog {

/// The tiling of the kernels that stream through an array, and keep a tile in shared memory.
inline constexpr Gpu::Tiling kThreadBlock{.items = 4096, .warps = 16};

void clear(Gpu& gpu, const Rows& array);
void copy(Gpu& gpu, const Rows& from, const Rows& to);
/// Concatenates one or more parts, and frees them.
Buffer concatenate(Gpu& gpu, std::vector<Buffer> parts);
std::uint64_t sum(Gpu& gpu, const Rows& words);
/// Replaces each word with the sum of those before it, in one pass. Returns the sum of all.
std::uint64_t scan(Gpu& gpu, const Rows& words);

/// A subset of `items`. Each group of 32 items has a Mask of the chosen ones, and an offset that
/// counts the chosen items of all earlier groups.
struct Selection {
  std::uint64_t items = 0;
  Buffer masks;
  Buffer offsets;
  std::uint64_t size = 0;
};

/// Clears the bits of `chosen` for the items to drop, among the 32 from `first` on.
using Choice = std::function<Routine(Warp&, std::uint64_t first, Mask& chosen)>;
Selection select(Gpu& gpu, std::uint64_t items, const Choice& choose);

/// The chosen rows of `data`, taken through `index` if there is one.
Buffer compact(Gpu& gpu, const Rows& data, const Rows* index, const Selection& selection);

}  // namespace joinsim::gpulog
