#include "platform/engines/leapfrog/sizing.h"

#include <algorithm>
#include <array>
#include <initializer_list>
#include <set>
#include <string_view>

#include <fmt/format.h>

#include "platform/engines/leapfrog/rtl_choice.h"

namespace joinsim::leapfrog {
namespace {

struct RuleWidth {
  std::string_view key;
  std::size_t (*neededBy)(const RulePlan&);
};

template <class Width>
std::size_t widestLevel(const RulePlan& rule, Width widthOf) {
  return widthOf(std::ranges::max(rule.levels, {}, widthOf));
}

constexpr std::array<RuleWidth, 7> kRuleWidths{{
    {"hardware.max_clauses", [](const RulePlan& rule) { return rule.tries.size(); }},
    {"hardware.max_variables", [](const RulePlan& rule) { return rule.levels.size(); }},
    {"hardware.max_iterators",
     [](const RulePlan& rule) {
       return widestLevel(rule, [](const LevelPlan& level) { return level.atoms.size(); });
     }},
    {"hardware.max_tries",
     [](const RulePlan& rule) { return std::set(rule.tries.begin(), rule.tries.end()).size(); }},
    {"hardware.pe.arithmetic",
     [](const RulePlan& rule) {
       return widestLevel(rule, [](const LevelPlan& level) -> std::size_t {
         return std::ranges::any_of(level.bounds, &Constraint::hasArithmetic) ||
                std::ranges::any_of(level.tests, &Constraint::hasArithmetic);
       });
     }},
    {"hardware.pe.negation",
     [](const RulePlan& rule) {
       return widestLevel(rule, [](const LevelPlan& level) {
         return std::min<std::size_t>(level.negated.size(), 1);
       });
     }},
    {"hardware.max_conditions",
     [](const RulePlan& rule) {
       return widestLevel(rule, [](const LevelPlan& level) {
         return level.bounds.size() + level.tests.size() + level.negated.size();
       });
     }},
}};

std::size_t mostRulesOfAStratum(const Program& program, const JoinPlan& plan) {
  std::vector<std::size_t> plansOfRule(program.rules.size());
  for (const RulePlan& rule : plan.rules) ++plansOfRule[rule.rule];
  std::size_t most = 1;
  for (const Stratum& stratum : program.strata) {
    std::size_t plans = 0;
    for (const unsigned rule : stratum.rules) plans += plansOfRule[rule];
    most = std::max(most, plans);
  }
  return most;
}

void requireAtMost(std::uint64_t amount, std::uint64_t limit, std::string_view what,
                   std::initializer_list<std::string_view> keys, const Settings& settings) {
  if (amount <= limit) return;
  Location where;
  for (const std::string_view key : keys) {
    if (const Setting* setting = settings.find(key)) where = setting->where;
  }
  throw InputError(
      where, fmt::format("{} {} in all is out of range: the limit is {}", amount, what, limit));
}

void requireFeasible(const Accelerator::Config& config, const Settings& settings) {
  const std::uint64_t units = config.units;
  const std::uint64_t pes = units * config.unit.core.pes;
  requireAtMost(pes, 4096, "PEs", {"hardware.units", "hardware.pes"}, settings);
  requireAtMost(pes * config.widths.iterators, 65'536, "iterators",
                {"hardware.units", "hardware.pes", "hardware.max_iterators"}, settings);
  requireAtMost(units * config.unit.pageCache.nodes() * kNodeBytes, std::uint64_t{1} << 30,
                "bytes of page cache",
                {"hardware.units", "hardware.page_cache.page_nodes", "hardware.page_cache.ways",
                 "hardware.page_cache.sets"},
                settings);
  const memory::ResultCache::Config& results = config.unit.core.resultCache;
  requireAtMost(units * results.bytes / results.entryBytes, 1 << 22, "entries of result cache",
                {"hardware.units", "hardware.result_cache.bytes"}, settings);
}

/// Refuses a rule that is wider than `limit`, which a message gives as `limitText`.
std::uint64_t widestRule(const RuleWidth& width, const Parameter& parameter, std::uint64_t limit,
                         const std::string& limitText, const Program& program,
                         const JoinPlan& plan) {
  std::uint64_t widest = parameter.range.min;
  for (const RulePlan& rule : plan.rules) {
    widest = std::max<std::uint64_t>(widest, width.neededBy(rule));
    if (widest <= limit) continue;
    if (!parameter.choices.empty()) {
      throw InputError(
          program.rules[rule.rule].where,
          fmt::format("this rule needs {} to be on, but it is {}", width.key, limitText));
    }
    throw InputError(
        program.rules[rule.rule].where,
        fmt::format("this rule is too wide for the hardware: it needs {} {}, but {} is {}", widest,
                    parameter.unit, width.key, limitText));
  }
  return widest;
}

// Neither the RTL's task nor the plain Task of a registered core or unit can carry conditions.
void requirePlainRules(const Parameters& parameters, const Program& program, const JoinPlan& plan) {
  for (const char* key : {"hardware.core.implementation", "hardware.unit.implementation",
                          "hardware.implementation"}) {
    const Parameter& choice = *parameters.find(key);
    if (choice.get() == 0) continue;
    for (const RulePlan& rule : plan.rules) {
      if (kRuleWidths.back().neededBy(rule) == 0) continue;
      throw InputError(
          program.rules[rule.rule].where,
          fmt::format("this rule has a constant, a comparison, arithmetic or a negation, "
                      "which only the model of joinsim's own core evaluates, but {} is {}; replace "
                      "only the joins, or leave the rule out",
                      key, choice.value()));
    }
  }
}

}  // namespace

void fitWidths(const Parameters& parameters, std::span<const PlannedWorkload> workloads,
               const Settings& settings, bool mayOnlyGrow) {
  const Parameter& rules = *parameters.find("hardware.max_rules");
  std::size_t mostRules = mayOnlyGrow ? rules.get() : 1;
  for (const auto& [key, program, plan] : workloads) {
    requirePlainRules(parameters, program, plan);
    mostRules = std::max(mostRules, mostRulesOfAStratum(program, plan));
  }
  for (const RuleWidth& width : kRuleWidths) {
    const Parameter& parameter = *parameters.find(width.key);
    const Setting* given = settings.find(width.key);
    const std::uint64_t limit = given != nullptr ? parameter.get() : parameter.range.max;
    const std::string limitText =
        given != nullptr ? fmt::format("{} ({})", parameter.value(), given->where.text())
                         : fmt::format("at most {}", limit);
    std::uint64_t widest = mayOnlyGrow ? parameter.get() : parameter.range.min;
    for (const auto& [key, program, plan] : workloads) {
      widest = std::max(widest, widestRule(width, parameter, limit, limitText, program, plan));
    }
    if (given == nullptr) parameter.set(widest);
  }
  if (settings.find(rules.key) == nullptr) {
    rules.set(std::min<std::uint64_t>(mostRules, rules.range.max));
  }
}

void requireWidths(const Parameters& parameters, const Program& program, const JoinPlan& plan) {
  requirePlainRules(parameters, program, plan);
  for (const RuleWidth& width : kRuleWidths) {
    const Parameter& parameter = *parameters.find(width.key);
    widestRule(width, parameter, parameter.get(), parameter.value(), program, plan);
  }
}

void completeConfig(HardwareConfig& hardware, const Settings& settings) {
  Accelerator::Config& config = hardware.accelerator;
  requireFeasible(config, settings);
  installRtl(hardware, settings);
  hardware.blocks.install(config);
}

}  // namespace joinsim::leapfrog
