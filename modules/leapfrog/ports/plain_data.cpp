#include "modules/leapfrog/ports/plain_data.h"

#include <algorithm>
#include <ostream>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace joinsim::leapfrog {

static_assert(sizeof(blocks::Node) == kNodeBytes && blocks::kLineNodes == kLineNodes);

void reportBreach(const sc_core::sc_object& culprit, std::string_view what) {
  SC_REPORT_ERROR(kBlockErrorReport, fmt::format("{} {}", culprit.name(), what).c_str());
}

blocks::Cursor plainOf(const TrieReprSnapshot& snapshot) {
  return {snapshot.position.index(),
          snapshot.last.index(),
          {snapshot.node.value, snapshot.node.childStart.index()}};
}

TrieReprSnapshot modelOf(const blocks::Cursor& cursor) {
  return {NodeAddress(cursor.address),
          NodeAddress(cursor.last),
          {cursor.node.value, NodeAddress(cursor.node.childStart)}};
}

blocks::JoinResponse plainOf(const JoinSnapshot& snapshot) {
  blocks::JoinResponse match{.turn = snapshot.pointer};
  for (const auto& iterator : snapshot.iterators) match.cursors.push_back(plainOf(iterator));
  return match;
}

void copyMatch(const blocks::JoinResponse& match, JoinSnapshot& snapshot) {
  snapshot.pointer = match.turn;
  snapshot.iterators.clear();
  for (const blocks::Cursor& cursor : match.cursors) snapshot.iterators.push_back(modelOf(cursor));
}

std::string defectOf(const blocks::Task& task) {
  if (task.values.size() >= task.clausesAt.size()) return "with no variable left to bind";
  for (const std::vector<unsigned>& clauses : task.clausesAt) {
    for (const unsigned clause : clauses) {
      if (clause >= task.starts.size()) return fmt::format("with no start for clause {}", clause);
      if (std::ranges::count(clauses, clause) > 1) {
        return fmt::format("with clause {} twice at one variable", clause);
      }
    }
  }
  return {};
}

std::string defectOf(const blocks::Task& task, const Widths& widths) {
  if (task.clausesAt.size() > widths.variables) {
    return fmt::format("of {} variables, but hardware.max_variables is {}", task.clausesAt.size(),
                       widths.variables);
  }
  for (const std::vector<unsigned>& clauses : task.clausesAt) {
    if (clauses.empty()) return "with a variable that no clause has";
    if (clauses.size() > widths.iterators) {
      return fmt::format("with {} clauses at one variable, but hardware.max_iterators is {}",
                         clauses.size(), widths.iterators);
    }
  }
  return defectOf(task);
}

blocks::Task plainOf(const Task& task) {
  blocks::Task plain{.rule = task.rule->index,
                     .clausesAt = task.rule->clausesAt,
                     .values = {task.values.begin(), task.values.begin() + task.level},
                     .range = {task.range.lowest, task.range.highest},
                     .isCounted = task.rule->isCounted};
  for (const NodeAddress start : task.starts) plain.starts.push_back(start.index());
  return plain;
}

blocks::Task Converter::operator()(const Task& task) {
  rules_[task.rule->index] = task.rule;
  return plainOf(task);
}

Task Converter::operator()(const blocks::Task& task) {
  const std::string defect = widths_ ? defectOf(task, *widths_) : defectOf(task);
  if (!defect.empty()) reportBreach(block_, "has on its ports a task " + defect);
  Task model{.rule = &ruleOf(task),
             .level = static_cast<unsigned>(task.values.size()),
             .values = task.values,
             .starts = {task.starts.begin(), task.starts.end()},
             .range = {task.range.lowest, task.range.highest}};
  model.values.resize(task.clausesAt.size());
  return model;
}

// A task that only passes through a user's block gets its original RuleShape back, with the
// conditions that plain data cannot carry.
const RuleShape& Converter::ruleOf(const blocks::Task& task) {
  const auto isRuleOfTask = [&](const RuleShape& rule) {
    return rule.index == task.rule && rule.clausesAt == task.clausesAt &&
           rule.isCounted == task.isCounted;
  };
  const RuleShape*& rule = rules_[task.rule];
  if (rule != nullptr && isRuleOfTask(*rule)) return *rule;
  const auto own = std::ranges::find_if(ownRules_, isRuleOfTask);
  rule = own != ownRules_.end()
             ? &*own
             : &ownRules_.emplace_back(RuleShape{task.rule, task.clausesAt, {}, task.isCounted});
  return *rule;
}

blocks::Result Converter::operator()(const ResultBurst& burst) const {
  return {burst.rule,
          {burst.binding.begin(), burst.binding.end() - 1},
          burst.lastValues,
          burst.isCount};
}

void Converter::requireKnownRule(const blocks::Result& result) const {
  const auto rule = rules_.find(result.rule);
  if (rule != rules_.end() && rule->second->clausesAt.size() == result.values.size() + 1) return;
  reportBreach(block_,
               fmt::format("sent a result of rule {} with {} values, which fits none of its "
                           "tasks; `values` holds all variables but the last",
                           result.rule, result.values.size()));
}

ResultBurst Converter::operator()(const blocks::Result& result) const {
  if (result.lastValues.empty()) {
    reportBreach(block_, "has on its ports a result without lastValues");
  }
  ResultBurst burst{.rule = result.rule,
                    .binding = result.values,
                    .lastValues = result.lastValues,
                    .isCount = result.isCounted};
  burst.binding.emplace_back();
  return burst;
}

}  // namespace joinsim::leapfrog

namespace joinsim::blocks {

std::ostream& operator<<(std::ostream& out, const IteratorRequest& request) {
  if (request.operation == IteratorRequest::Operation::open) return out << "open " << request.slice;
  if (request.operation == IteratorRequest::Operation::next) return out << "next";
  return out << "seek " << request.target;
}

std::ostream& operator<<(std::ostream& out, const IteratorResponse& response) {
  return response.atEnd ? out << "end" : out << "found " << response.cursor.node.value;
}

std::ostream& operator<<(std::ostream& out, const JoinRequest& request) {
  if (request.operation == JoinRequest::Operation::next) return out << "next";
  return out << fmt::format("start {}", request.slices);
}

std::ostream& operator<<(std::ostream& out, const JoinResponse& response) {
  if (response.atEnd || response.cursors.empty()) return out << "end";
  return out << "match " << response.cursors.front().node.value;
}

std::ostream& operator<<(std::ostream& out, const Task& task) {
  return out << fmt::format("task of rule {} under {}", task.rule, task.values);
}

std::ostream& operator<<(std::ostream& out, const Result& result) {
  return out << fmt::format("result of rule {}: {} with {}", result.rule, result.values,
                            result.lastValues);
}

}  // namespace joinsim::blocks
