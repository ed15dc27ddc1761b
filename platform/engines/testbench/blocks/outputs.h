#pragma once

#include <map>
#include <string>
#include <vector>

#include "modules/base/block.h"
#include "platform/engines/common/outcome.h"
#include "platform/engines/testbench/script.h"
#include "tlm_sockets/clock/clock.h"

namespace joinsim::testbench {

enum class FieldType : std::uint8_t { number, numberOrEnd, list };

/// The values of an output, as an `expect` writes them. The last ones may be missing.
using Fields = std::vector<std::string>;

/// One kind of thing that a block sends. An `expect` names the next one by `name`, and how many
/// have come by `plural`.
struct OutputKind {
  struct Field {
    std::string name;
    FieldType type = FieldType::number;
  };

  std::string name;
  std::string plural;
  std::vector<Field> fields;  ///< a bare value stands for the first
};

/// Records all that a block has sent, with a trace track that counts each kind.
class Outputs : public Block {
 public:
  struct Entry {
    Cycles at;
    Fields fields;
  };

  /// Outputs beyond this many are only counted. No script has as many expectations.
  static constexpr std::size_t kMostEntries = 10'000;

  /// `kinds` must outlive this object.
  Outputs(const sc_core::sc_module_name& name, Clock& clock, const std::vector<OutputKind>& kinds,
          sc_core::sc_event& changed);

  void add(const std::string& plural, Fields fields);
  std::uint64_t count(const std::string& plural) const;
  /// Null if that output has not come yet.
  const Entry* find(const std::string& plural, std::size_t index) const;
  /// In the order of time.
  std::vector<OutputReport> report() const;

  /// Applies back-pressure to one kind of output for `cycles` from now.
  void stall(const std::string& plural, Cycles cycles);
  /// For an SC_THREAD.
  void waitWhileStalled(const std::string& plural);

 private:
  struct Series {
    Series(Traced& owner, const OutputKind& of) : kind(of), track(owner, of.plural) {}

    const OutputKind& kind;
    Track track;
    std::uint64_t count = 0;
    std::vector<Entry> entries;
    Cycles stalledUntil;
  };

  Clock& clock_;
  sc_core::sc_event& changed_;
  std::map<std::string, Series> series_;
};

std::string listText(const std::vector<std::uint32_t>& numbers);

}  // namespace joinsim::testbench
