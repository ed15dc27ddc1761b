#pragma once

#include "modules/base/block.h"
#include "modules/plasticine/hash_join.h"

namespace joinsim::plasticine {

/// The rows of one table in a PMU.
///
/// The modelled PCU scans all rows, and is charged for that. The hash chains here only speed up the
/// simulation.
class HeldRows {
 public:
  /// Removes all rows. The next rows will be looked up by the columns in `key`.
  void reset(std::size_t width, const std::vector<std::size_t>& key);
  void add(Row row) { words_.insert(words_.end(), row.begin(), row.end()); }
  /// Builds the hash chains. Call it after the last add().
  void seal();

  std::size_t size() const { return words_.size() / width_; }
  std::size_t words() const { return words_.size(); }

  /// Calls `visit` with each row whose key is what `sought` holds in `columns`.
  template <class Visit>
  void forEachMatch(Row sought, const std::vector<std::size_t>& columns, Visit visit) const {
    for (std::uint32_t link = heads_[chainOf(sought, columns)]; link != 0; link = next_[link - 1]) {
      const Row row = Row(words_).subspan((link - 1) * width_, width_);
      bool matches = true;
      for (std::size_t part = 0; part < key_.size(); ++part) {
        matches = matches && row[key_[part]] == sought[columns[part]];
      }
      if (matches) visit(row);
    }
  }

 private:
  std::size_t chainOf(Row row, const std::vector<std::size_t>& columns) const;

  std::size_t width_ = 1;
  std::vector<std::size_t> key_;
  std::vector<Value> words_;
  std::vector<std::uint32_t> heads_;  ///< heads_ and next_ hold a row's number plus one
  std::vector<std::uint32_t> next_;
};

/// A pattern memory unit (PMU): the scratchpad that holds rows for one PCU. Half of it is reserved
/// for prefetching, so a join works in the other half.
class Pmu : public Block {
 public:
  enum class Part : std::uint8_t { resident, staged };

  /// The share of the working half that the resident table may take.
  static constexpr double kResidentShare = 7.0 / 8;

  Pmu(const sc_core::sc_module_name& name, std::uint64_t bytes)
      : Block(name), words_(bytes / 2 / sizeof(Value)) {}

  HeldRows& rows(Part part) { return part == Part::resident ? resident_ : staged_; }
  /// A part always has room for one row, so that a join makes progress.
  bool hasRoom(Part part, std::size_t width);
  void add(Part part, Row row) {
    written_ += row.size();
    rows(part).add(row);
  }

 private:
  const std::size_t words_;
  HeldRows resident_;
  HeldRows staged_;
  Counter written_{*this,
                   {"words_written", "words", "32-bit words written to the PMU (memory unit)"}};
};

}  // namespace joinsim::plasticine
