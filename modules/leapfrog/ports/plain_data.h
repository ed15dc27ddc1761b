#pragma once

#include <deque>
#include <joinsim/blocks.h>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include <systemc>

#include "modules/leapfrog/core/intersector.h"
#include "modules/leapfrog/types/task.h"
#include "modules/leapfrog/types/widths.h"

// Conversions between the public data types of joinsim/block_data.h and the model's own types.
namespace joinsim::leapfrog {

/// The sc_report type under which a breach of a port's rules is reported, as an error.
inline constexpr const char* kBlockErrorReport = "joinsim/block";

/// Reports "NAME `what`".
void reportBreach(const sc_core::sc_object& culprit, std::string_view what);

blocks::Cursor plainOf(const TrieReprSnapshot& snapshot);
TrieReprSnapshot modelOf(const blocks::Cursor& cursor);

blocks::JoinResponse plainOf(const JoinSnapshot& snapshot);
/// Copies a match's turn and cursors into `snapshot`, and leaves the other fields alone.
void copyMatch(const blocks::JoinResponse& match, JoinSnapshot& snapshot);

blocks::Task plainOf(const Task& task);

inline void invalidateIn(blocks::Block& block, PageRange pages) {
  block.invalidate(static_cast<blocks::Page>(pages.first), static_cast<blocks::Page>(pages.end));
}

/// What makes a task meaningless, as the end of "a task ...". Empty if nothing does.
std::string defectOf(const blocks::Task& task);
/// As above, but also checks that PEs of these widths can run the task.
std::string defectOf(const blocks::Task& task, const Widths& widths);

/// Converts what goes through the queues of one block. A Task points to its rule, so this keeps the
/// rules of the tasks that it has seen.
class Converter {
 public:
  /// `widths` are those of the PEs that the block has.
  explicit Converter(const sc_core::sc_object& block, std::optional<Widths> widths = {})
      : block_(block), widths_(widths) {}

  blocks::Task operator()(const Task& task);
  Task operator()(const blocks::Task& task);
  blocks::Result operator()(const ResultBurst& burst) const;
  ResultBurst operator()(const blocks::Result& result) const;
  blocks::Page operator()(PageTag page) const { return static_cast<blocks::Page>(page); }
  PageTag operator()(blocks::Page page) const { return static_cast<PageTag>(page); }

  /// Reports a result that no task so far could have given.
  void requireKnownRule(const blocks::Result& result) const;
  /// Forgets the rules of the previous job, which no longer exist.
  void restart() { rules_.clear(); }

 private:
  const RuleShape& ruleOf(const blocks::Task& task);

  const sc_core::sc_object& block_;
  const std::optional<Widths> widths_;
  std::map<unsigned, const RuleShape*> rules_;  ///< by index
  std::deque<RuleShape> ownRules_;
};

}  // namespace joinsim::leapfrog
