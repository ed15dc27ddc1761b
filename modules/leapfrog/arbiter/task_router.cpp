#include "modules/leapfrog/arbiter/task_router.h"

#include <algorithm>
#include <utility>

#include "modules/base/queue_parameters.h"

namespace joinsim::leapfrog {

void TaskRouter::Config::declare(Parameters& parameters) {
  parameters.add("arbiter.score_cycles", score, kAnyLatency,
                 "Cycles that the arbiter takes to look up which unit holds one of a task's "
                 "likely pages, the first page that each iterator will read");
  parameters.add("arbiter.forward_cycles", forward, kAtLeastOneCycle,
                 "Cycles that the arbiter takes to pass a task to the unit that it chose");
  routing.declare(parameters, "arbiter.routing",
                  "How the arbiter chooses a task's unit: likely_pages takes the one that holds "
                  "most of the pages that the task reads first, or else the next in turn; "
                  "round_robin takes the next in turn; least_load takes the one with the fewest "
                  "busy PEs plus queued tasks");
  parameters.addSwitch("arbiter.prefetch", prefetch,
                       "With on, the arbiter sends a unit the pages that a task reads first (its "
                       "likely pages) before it sends the task");
  declareQueue(parameters, "arbiter_tasks", queue,
               "tasks that wait in the arbiter to be routed to a unit");
}

TaskRouter::TaskRouter(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                       const UnitStatuses& statuses, PageSize pageSize,
                       LikelyPageCache* likelyPages, PageStreamer& streamer)
    : Block(name),
      clock_(clock),
      config_(config),
      pageSize_(pageSize),
      statuses_(statuses),
      likelyPages_(likelyPages),
      streamer_(streamer),
      takeIn_(clock, Phase::grant, [this] { takeIn(); }),
      route_(clock, Phase::request, [this] { route(); }),
      arrivals_("arrivals", static_cast<unsigned>(statuses.size()) + 1, takeIn_),
      queue_("queue", clock, config.queue),
      dispatch_(
          makeNumbered<FifoOut<Task>>("dispatch", static_cast<unsigned>(statuses.size()), route_)),
      states_(statuses.size()),
      policy_(config.routing.make({statuses.size(), {}})),
      routesByPages_(config.routing.name() == "likely_pages") {
  queue_.addWriter(takeIn_);
  queue_.setReader([this](Cycles at) { route_.wakeAt(at); });
}

void TaskRouter::takeIn() {
  const auto source = queue_.canPush() ? arrivals_.grant() : std::nullopt;
  if (!source) return;
  arrivals_.occupyUntil(clock_.now() + 1_cy);
  std::swap(queue_.push(clock_.now()), arrivals_[*source]->front());
  arrivals_[*source]->pop();
}

// The task stays at the front of the queue until it has been forwarded.
void TaskRouter::route() {
  while (route_.reached(nextStepAt_) && queue_.canPop()) {
    Task& task = queue_.front();
    const Cycles now = clock_.now();
    const Cycles lookedUpAt = now + std::min(config_.score, 1_cy);
    switch (state_) {
      case State::begin:
        events_.post(now, Event::score, task.level);
        std::ranges::fill(states_, UnitState());
        enter(State::choose, now);
        if (looksUpPagesOf(task)) lookUp(0, State::score, now);
        break;
      case State::score:
        if (const auto owner = likelyPages_->owner(likelyPageOf(task))) {
          ++states_[*owner].likelyPages;
        }
        goToNextPage(task, State::score, State::choose, lookedUpAt);
        break;
      case State::choose:
        target_ = chooseUnit();
        enter(State::forward, now + 1_cy);
        if (config_.prefetch && looksUpPagesOf(task)) lookUp(0, State::check, now + 1_cy);
        break;
      // Each page is looked at once, so pages that evict each other cannot hold a task for ever.
      case State::check:
        if (likelyPages_->owner(likelyPageOf(task)) == target_) {
          goToNextPage(task, State::check, State::forward, lookedUpAt);
        } else {
          streamer_.prefetch(likelyPageOf(task), target_, lookedUpAt, route_);
          state_ = State::prefetch;
        }
        break;
      case State::prefetch:
        if (streamer_.prefetching()) return;
        goToNextPage(task, State::check, State::forward, now);
        break;
      case State::forward:
        if (!dispatch(target_)->canPush()) return;
        events_.post(now, Event::forward, target_);
        enter(State::begin, now + config_.forward);
        std::swap(dispatch(target_)->push(nextStepAt_), task);
        queue_.pop();
        break;
    }
  }
}

// The table is read in the last cycle of a lookup.
void TaskRouter::lookUp(unsigned page, State state, Cycles from) {
  page_ = page;
  enter(state, from + (config_.score - std::min(config_.score, 1_cy)));
}

void TaskRouter::goToNextPage(const Task& task, State same, State afterLast, Cycles at) {
  if (page_ + 1 >= task.clauses().size()) return enter(afterLast, at);
  lookUp(page_ + 1, same, at);
}

unsigned TaskRouter::chooseUnit() {
  for (unsigned unit = 0; unit < units(); ++unit) {
    states_[unit].busyPes = statuses_[unit]->busyPes();
    states_[unit].queuedTasks = dispatch(unit)->size();
  }
  const std::size_t unit = checkedChoice(policy_->chooseUnit(states_), units(), policy_->name());
  ++(routesByPages_ && states_[unit].likelyPages > 0 ? byScore_ : byTurn_);
  return static_cast<unsigned>(unit);
}

bool TaskRouter::isIdle(Process& watcher) {
  return arrivals_.isDrained(watcher) && queue_.isDrained(watcher);
}

std::string TaskRouter::waitingFor() const {
  if (state_ == State::prefetch) return "a prefetch to " + numbered("unit", target_);
  if (state_ != State::forward) return {};
  return "room in the task queue of " + numbered("unit", target_) +
         (queue_.full() ? ", and accepts no spilled tasks while its own queue is full" : "");
}

}  // namespace joinsim::leapfrog
