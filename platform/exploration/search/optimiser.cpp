#include "platform/exploration/search/optimiser.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

namespace joinsim {
namespace {

/// Fitting takes time cubic in the number of points, so a model gets at most this many.
constexpr std::size_t kMostModelled = 300;

double normalBelow(double deviations) {
  return std::erfc(-deviations / std::numbers::sqrt2) / 2;
}

double expectedImprovement(const GaussianProcess::Belief& belief, double best) {
  const double ahead = (best - belief.mean) / belief.deviation;
  const double density = std::exp(-ahead * ahead / 2) / std::sqrt(2 * std::numbers::pi);
  return belief.deviation * (ahead * normalBelow(ahead) + density);
}

bool keepsBounds(const Optimiser::Finding& finding) {
  return std::ranges::all_of(finding.excesses,
                             [](const auto& excess) { return excess.value_or(0) <= 0; });
}

}  // namespace

Optimiser::Optimiser(Grid grid, std::size_t bounds, std::size_t atRandom, unsigned seed)
    : grid_(std::move(grid)),
      atRandom_(atRandom),
      dice_(seed),
      bounds_(bounds + 1, GaussianProcess(grid_)) {}

void Optimiser::tell(const Grid::Places& design, Finding finding) {
  std::ranges::find(tried_, design, &Tried::design)->finding = std::move(finding);
}

Grid::Places Optimiser::randomDesign() {
  Grid::Places design;
  for (const Grid::Axis& axis : grid_.axes) design.push_back(draw(axis.values));
  return design;
}

// In a small space, every untried design. In a large one, random designs and designs near the best
// so far.
std::vector<Grid::Places> Optimiser::candidates(const std::vector<Grid::Places>& best) {
  constexpr std::size_t kMost = 3000;
  std::vector<Grid::Places> all(1);
  for (const Grid::Axis& axis : grid_.axes) {
    if (all.size() * axis.values > kMost + chosen_.size()) {
      all.clear();
      break;
    }
    for (Grid::Places& design : std::exchange(all, {})) {
      for (std::size_t place = 0; place < axis.values; ++place) {
        all.emplace_back(design).push_back(place);
      }
    }
  }
  for (std::size_t count = all.empty() ? kMost : 0; count > 0; --count) {
    Grid::Places& design = all.emplace_back(randomDesign());
    if (best.empty() || count % 3 == 0) continue;
    const Grid::Places other = std::exchange(design, best[draw(best.size())]);
    for (std::size_t changes = 1 + draw(3); changes > 0; --changes) {
      const std::size_t axis = draw(design.size());
      design[axis] = other[axis];
    }
  }
  std::erase_if(all, [this](const Grid::Places& design) { return chosen_.contains(design); });
  return all;
}

// Chebyshev's weighted maximum, which can reach any point of a front. The small sum breaks ties.
std::vector<double> Optimiser::scalarised(const std::vector<const Tried*>& designs) {
  std::vector<double> largest(designs.size());
  std::vector<double> sums(designs.size());
  for (std::size_t index = 0; index < designs.front()->finding->objectives.size(); ++index) {
    std::vector<double> values;
    for (const Tried* tried : designs) values.push_back(tried->finding->objectives[index]);
    const auto [least, most] = std::ranges::minmax(values);
    const double weight = -std::log(static_cast<double>(draw(1000) + 1) / 1001);
    for (std::size_t design = 0; design < designs.size(); ++design) {
      const double weighted = weight * (values[design] - least) / std::max(most - least, 1e-9);
      largest[design] = std::max(largest[design], weighted);
      sums[design] += weighted;
    }
  }
  for (std::size_t design = 0; design < designs.size(); ++design) {
    largest[design] += 0.05 * sums[design];
  }
  return largest;
}

std::optional<double> Optimiser::fitObjective(std::vector<Grid::Places>& best) {
  std::vector<const Tried*> known;
  for (const Tried& tried : tried_) {
    if (tried.finding && !tried.finding->objectives.empty()) known.push_back(&tried);
  }
  if (known.empty()) return std::nullopt;
  const std::vector<double> scores = scalarised(known);
  std::vector<std::size_t> order(known.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t index) {
    return std::pair(!keepsBounds(*known[index]->finding), scores[index]);
  });
  order.resize(std::min(order.size(), kMostModelled));
  std::vector<Grid::Places> designs;
  std::vector<double> values;
  for (const std::size_t index : order) {
    designs.push_back(known[index]->design);
    values.push_back(scores[index]);
  }
  constexpr std::size_t kBestFew = 5;
  best.assign(designs.data(), designs.data() + std::min(designs.size(), kBestFew));
  objective_.fit(designs, values, isTuning_);
  if (!keepsBounds(*known[order.front()]->finding)) return std::nullopt;

  double target = values.front();
  for (const Tried& tried : tried_) {
    if (tried.finding) continue;
    designs.push_back(tried.design);
    values.push_back(objective_.predict(tried.design).mean);
    if (chanceOfKeepingBounds(tried.design) > 0.5) target = std::min(target, values.back());
  }
  objective_.fit(designs, values, false);
  return target;
}

void Optimiser::fitBounds() {
  for (std::size_t bound = 0; bound < bounds_.size(); ++bound) {
    std::vector<Grid::Places> designs;
    std::vector<double> values;
    for (auto tried = tried_.rbegin(); tried != tried_.rend() && designs.size() < kMostModelled;
         ++tried) {
      if (!tried->finding) continue;
      const std::optional<double> excess =
          bound + 1 == bounds_.size() ? std::optional(tried->finding->hasFailed ? 1.0 : -1.0)
                                      : tried->finding->excesses[bound];
      if (!excess) continue;
      designs.push_back(tried->design);
      values.push_back(*excess);
    }
    // Do not model a bound that no design has broken: its uncertainty would only deter the search.
    if (std::ranges::none_of(values, [](double excess) { return excess > 0; })) {
      designs.clear();
      values.clear();
    }
    bounds_[bound].fit(std::move(designs), std::move(values), isTuning_);
  }
}

double Optimiser::chanceOfKeepingBounds(const Grid::Places& design) const {
  double chance = 1;
  for (const GaussianProcess& bound : bounds_) {
    if (bound.isEmpty()) continue;
    const auto [excess, deviation] = bound.predict(design);
    chance *= normalBelow(-excess / deviation);
  }
  return chance;
}

std::optional<Grid::Places> Optimiser::next() {
  const auto findings = static_cast<std::size_t>(
      std::ranges::count_if(tried_, [](const Tried& tried) { return tried.finding.has_value(); }));
  isTuning_ = 10 * findings >= 11 * tunedFor_;
  if (isTuning_) tunedFor_ = findings;
  fitBounds();
  const auto simulated =
      static_cast<std::size_t>(std::ranges::count_if(tried_, [](const Tried& tried) {
        return !tried.finding || !tried.finding->objectives.empty();
      }));
  std::vector<Grid::Places> best;
  const std::optional<double> target = simulated < atRandom_ ? std::nullopt : fitObjective(best);

  std::optional<Grid::Places> choice;
  double highest = -1;
  for (Grid::Places& design : candidates(best)) {
    const double promise = target ? expectedImprovement(objective_.predict(design), *target)
                                  : static_cast<double>(draw(1'000'000) + 1);
    if (promise <= highest) continue;
    // A random design need only be likely enough to keep the bounds.
    const double chance = chanceOfKeepingBounds(design);
    const double score = promise * (target ? chance : std::min(2 * chance, 1.0));
    if (score > highest) choice = std::move(design);
    highest = std::max(highest, score);
  }
  if (choice) tried_.push_back({*chosen_.insert(*choice).first});
  return choice;
}

}  // namespace joinsim
