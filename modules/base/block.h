#pragma once

#include <cstdint>
#include <functional>
#include <joinsim/counter.h>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <systemc>

#include "tlm_sockets/clock/cycles.h"
#include "tlm_sockets/clock/track.h"

namespace joinsim {

/// The base class of the hardware blocks: an sc_module that has counters and trace tracks, and can
/// say what it waits for in a deadlock.
class Block : public sc_core::sc_module, public Traced, public Counted {
 public:
  /// What keeps this block from going on, as the end of "NAME waits for ...". Empty if nothing.
  virtual std::string waitingFor() const { return {}; }

  /// Clears state left by earlier jobs that would change the next job's timing, such as a
  /// round-robin pointer. The block is idle when this is called. Counters keep their values.
  virtual void restart() {}

 protected:
  explicit Block(const sc_core::sc_module_name& name) : sc_module(name) {}
};

inline void operator+=(Counter& counter, Cycles cycles) {
  counter += cycles.count();
}

inline std::string numbered(std::string_view stem, unsigned index) {
  return std::string(stem) + std::to_string(index);
}

/// Makes `count` objects named stem0, stem1 and so on.
template <class T, class... Arguments>
std::vector<std::unique_ptr<T>> makeNumbered(std::string_view stem, unsigned count,
                                             Arguments&&... arguments) {
  std::vector<std::unique_ptr<T>> objects;
  objects.reserve(count);
  for (unsigned index = 0; index < count; ++index) {
    objects.push_back(std::make_unique<T>(numbered(stem, index).c_str(), arguments...));
  }
  return objects;
}

/// Calls `visit` on every object of type T below `root`, with its name relative to `root`.
template <class T, class Visit>
void forEachBelow(const sc_core::sc_object& root, Visit visit) {
  const std::size_t prefix = std::string_view(root.name()).size() + 1;
  const std::function<void(const sc_core::sc_object&)> descend = [&](const auto& parent) {
    for (sc_core::sc_object* child : parent.get_child_objects()) {
      if (auto* object = dynamic_cast<T*>(child)) {
        visit(*object, std::string_view(child->name()).substr(prefix));
      }
      descend(*child);
    }
  };
  descend(root);
}

/// Calls restart() on every Block below `root`.
void restartBlocks(const sc_core::sc_object& root);

using NamedCounts = std::vector<std::pair<std::string, std::uint64_t>>;

/// Every counter below `root`, under its name relative to `root`.
NamedCounts countersOf(const sc_core::sc_object& root);

}  // namespace joinsim
