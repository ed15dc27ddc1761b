#pragma once

// What the verdict and the block diagram call the blocks.
namespace joinsim::leapfrog::block {

inline constexpr const char* kSorter = "the sorter";
inline constexpr const char* kUpdatePipeline = "the update pipeline";
inline constexpr const char* kResultPath = "the result path";
inline constexpr const char* kQueues = "the handlers' queues";
inline constexpr const char* kScheduler = "the scheduler";
inline constexpr const char* kHandler = "the match handler";
inline constexpr const char* kPes = "the PEs";
inline constexpr const char* kReadPort = "SharedMem's read port";
inline constexpr const char* kPageStream = "the page stream";
inline constexpr const char* kCallSlots = "the slots for host calls";
inline constexpr const char* kBram = "global memory";
inline constexpr const char* kDram = "the DRAM";
inline constexpr const char* kExternalBus = "the bus to external memory";
inline constexpr const char* kResultDram = "the way to the result DRAM";

}  // namespace joinsim::leapfrog::block
