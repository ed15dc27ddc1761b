#include "platform/engines/leapfrog/sizing.h"

#include <algorithm>
#include <initializer_list>
#include <set>
#include <string_view>

#include <fmt/format.h>

#include "modules/leapfrog/types/rule_needs.h"
#include "platform/engines/leapfrog/compiler.h"
#include "platform/engines/leapfrog/rtl_choice.h"

namespace joinsim::leapfrog {
namespace {

Widths widthsFor(const RulePlan& rule) {
  Widths widths = widthsFor(shapeOf(rule));
  widths.clauses = static_cast<unsigned>(rule.tries.size());
  widths.tries = static_cast<unsigned>(std::set(rule.tries.begin(), rule.tries.end()).size());
  return widths;
}

/// Calls `visit` with each width that a rule decides, and how much of it that rule needs.
template <class Visit>
void forEachNeed(const Parameters& parameters, const RulePlan& rule, const Visit& visit) {
  Widths widths = widthsFor(rule);
  for (const Parameter& need : Parameters::of(widths)) {
    if (need.key != "max_rules") visit(*parameters.find("hardware." + need.key), need.get());
  }
}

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

/// `limit` is the width as a message gives it.
[[noreturn]] void refuseAsTooWide(const Rule& rule, const Parameter& width, std::uint64_t needed,
                                  const std::string& limit) {
  if (!width.choices.empty()) {
    throw InputError(rule.where,
                     fmt::format("this rule needs {} to be on, but it is {}", width.key, limit));
  }
  throw InputError(
      rule.where,
      fmt::format("this rule is too wide for the hardware: it needs {} {}, but {} is {}", needed,
                  width.unit, width.key, limit));
}

// Neither the RTL's task nor the plain Task of a registered core or unit can carry conditions.
void requirePlainRules(const Parameters& parameters, const Program& program, const JoinPlan& plan) {
  for (const char* key : {"hardware.core.implementation", "hardware.unit.implementation",
                          "hardware.implementation"}) {
    const Parameter& choice = *parameters.find(key);
    if (choice.get() == 0) continue;
    for (const RulePlan& rule : plan.rules) {
      if (widthsFor(rule).conditions == 0) continue;
      throw InputError(
          program.rules[rule.rule].where,
          fmt::format(
              "this rule has a constant, a comparison, a functor, an aggregate or a negation, "
              "which only joinsim's built-in model of the core can evaluate, but {} is {}; replace "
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
  Widths any;
  for (const Parameter& each : Parameters::of(any)) {
    const Parameter& width = *parameters.find("hardware." + each.key);
    if (!mayOnlyGrow && settings.find(width.key) == nullptr) width.set(width.range.min);
  }
  for (const PlannedWorkload& workload : workloads) {
    for (const RulePlan& plan : workload.plan.rules) {
      forEachNeed(parameters, plan, [&](const Parameter& width, std::uint64_t needed) {
        if (needed <= width.get()) return;
        const Setting* given = settings.find(width.key);
        if (given == nullptr && needed <= width.range.max) return width.set(needed);
        refuseAsTooWide(workload.program.rules[plan.rule], width, needed,
                        given != nullptr
                            ? fmt::format("{} ({})", width.value(), given->where.text())
                            : fmt::format("at most {}", width.range.max));
      });
    }
  }
  if (settings.find(rules.key) == nullptr) {
    rules.set(std::min<std::uint64_t>(mostRules, rules.range.max));
  }
}

void requireWidths(const Parameters& parameters, const Program& program, const JoinPlan& plan) {
  requirePlainRules(parameters, program, plan);
  for (const RulePlan& rule : plan.rules) {
    forEachNeed(parameters, rule, [&](const Parameter& width, std::uint64_t needed) {
      if (needed > width.get()) {
        refuseAsTooWide(program.rules[rule.rule], width, needed, width.value());
      }
    });
  }
}

void completeConfig(HardwareConfig& hardware, const Settings& settings) {
  Accelerator::Config& config = hardware.accelerator;
  requireFeasible(config, settings);
  installRtl(hardware, settings);
  hardware.blocks.install(config);
}

}  // namespace joinsim::leapfrog
