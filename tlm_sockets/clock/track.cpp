#include "tlm_sockets/clock/track.h"

namespace joinsim {

void Track::tellChange(Cycles at, std::uint32_t value) const {
  for (const auto& [listener, index] : listeners_) listener->onChange(at, index, value);
}

void Track::tellRelease(Cycles at) const {
  for (const auto& [listener, index] : listeners_) listener->onRelease(at, index);
}

void Track::tellOccupied(Cycles from, Cycles to) const {
  for (const auto& [listener, index] : listeners_) listener->onOccupy(from, to, index);
}

void Track::tellEvent(Cycles at, std::uint8_t event, std::uint32_t operand) const {
  for (const auto& [listener, index] : listeners_) listener->onEvent(at, index, event, operand);
}

}  // namespace joinsim
