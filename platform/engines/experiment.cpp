#include "platform/engines/experiment.h"

#include <fmt/format.h>

#include "platform/engines/baseline.h"
#include "platform/engines/common/answer_check.h"
#include "platform/engines/common/reported_sizes.h"
#include "platform/engines/common/supervisor.h"
#include "platform/engines/engine_table.h"
#include "platform/engines/measurement.h"
#include "platform/engines/sampling/sampled_run.h"

namespace joinsim {
namespace {

constexpr const char* kEngineKey = "engine";
constexpr const char* kPresetKey = "hardware.preset";

std::size_t choiceOrFirst(const Setting* setting, const std::vector<std::string>& choices) {
  return setting != nullptr ? setting->choice(choices) : 0;
}

void addRelations(const Program& program, const Testbed& testbed, const Answer& answer,
                  Outcome& outcome) {
  outcome.relations = reportedSizes(program, [&](unsigned relation) {
    const bool isCutOff =
        outcome.status != Status::ok && program.isDerived(relation) && testbed.startedAt();
    return isCutOff ? testbed.tuplesSoFar(relation) : answer.of(relation).count;
  });
}

void deliver(Answer& answer, Outcome& outcome) {
  answer.commit();
  outcome.printed = answer.printed();
}

}  // namespace

Experiment::Experiment(const Settings& settings, const Location& origin, const Notes& notes)
    : scenario_(configure(settings, origin, notes)) {
  for (const auto& [key, spec] : scenario_.workloads) {
    PlannedWorkload& workload = workloads_.emplace_back();
    workload.key = key;
    workload.program = loadWorkload(spec, notes);
  }
  try {
    compile(settings);
  } catch (const InputError& error) {
    bool mayFit = false;
    for (PlannedWorkload& workload : workloads_) mayFit |= workload.program.undoInlining();
    if (!mayFit) throw;
    configure(settings, origin, [](const std::string&) {});
    compile(settings);
    notes(withoutInlining(error));
  }
}

void Experiment::compile(const Settings& settings) {
  auto workload = workloads_.begin();
  for (const auto& [key, spec] : scenario_.workloads) {
    workload->plan = planJoins(workload->program, spec.variableOrders);
    ++workload;
  }
  if (hasTestbench()) {
    engine_->compileTestbench(workloads_, settings);
  } else {
    engine_->compile(workloads_.front(), settings);
  }
}

Experiment::Experiment(const Settings& settings, const Location& origin)
    : scenario_(configure(settings, origin, [](const std::string&) {})) {}

void Experiment::checkKeys(const Settings& settings, const Location& origin) {
  [[maybe_unused]] const Experiment configured(settings, origin);
}

Scenario Experiment::configure(const Settings& settings, const Location& origin,
                               const Notes& notes) {
  const std::size_t engine = choiceOrFirst(settings.find(kEngineKey), engineNames());
  engineName_ = engineNames()[engine];
  engine_ = makeEngine(engine);

  std::vector<std::string> engineKeys{kEngineKey, kPresetKey};
  for (const Parameter& parameter : engine_->parameters()) engineKeys.push_back(parameter.key);
  Scenario scenario(settings, origin, engineKeys);

  const std::size_t preset = choiceOrFirst(settings.find(kPresetKey), engine_->presets());
  presetName_ = engine_->presets()[preset];
  engine_->applyPreset(preset);
  settings.applyTo(engine_->parameters());
  engine_->noteUnused(settings, notes);
  for (const Parameter& parameter : engine_->parameters()) {
    const std::string reason = parameter.whyUnused ? parameter.whyUnused() : "";
    if (!reason.empty()) settings.noteUnused(parameter.key, reason, notes);
  }
  engine_->setSampling(scenario.run.sampling.seed, scenario.run.sampling.marginPercent / 100.0);
  if (const auto kind = engine_->dramKind()) priceDram(*kind, settings, scenario.run, notes);
  return scenario;
}

ResolvedScenario Experiment::resolved() const {
  ResolvedScenario resolved = resolve(scenario_.run, engineName_);
  for (const auto& [key, spec] : scenario_.workloads) {
    if (key == kOwnWorkload) resolved.add(valuesOf(spec));
  }
  resolved.addHardware(presetName_, engine_->parameters());
  resolved.add(scenario_.testbench);
  return resolved;
}

RunDescription Experiment::description() const {
  RunDescription description{.engine = engineName_,
                             .usesTiming = usesTiming(),
                             .megahertz = engine_->clockMegahertz(),
                             .config = scenario_.run,
                             .scenario = resolved(),
                             .hasPlainKeys = workloads_.empty()};
  for (const PlannedWorkload& workload : workloads_) {
    description.programs.push_back(&workload.program);
  }
  return description;
}

Outcome Experiment::run(const RunOptions& options) const {
  const auto estimate = engine_->estimate();
  if (options.outputFolder && (estimate || hasTestbench())) {
    throw InputError(options.outputFolder->namedAt,
                     estimate ? "an estimate has no tuples to write"
                              : "a testbench writes no relations; to get them, run its workload "
                                "without the testbench");
  }
  if (options.timesBaseline && hasTestbench()) {
    throw InputError({"--baseline"},
                     "a testbench has no baseline; to get one, run its workload without the "
                     "testbench");
  }
  Outcome outcome;
  if (const auto shortage = engine_->memoryShortage()) {
    outcome.status = Status::memoryFull;
    outcome.diagnosis = {*shortage};
  } else if (estimate) {
    outcome = estimated(*estimate);
  } else if (hasTestbench()) {
    if (maySample()) options.notes("a testbench cannot be sampled, so it is simulated whole");
    runTestbench(options, outcome);
  } else if (!maySample() || !runSampled(options, outcome)) {
    runWorkload(options, outcome);
  }
  if (options.timesBaseline && outcome.status == Status::ok) {
    timeBaseline(workloads_.front(), engine_->onlyCountsSizes(), options, outcome);
  }
  return outcome;
}

Outcome Experiment::estimated(const Estimate& estimate) const {
  Outcome outcome;
  outcome.isEstimate = true;
  outcome.cycles = estimate.cycles;
  outcome.simulatedSeconds =
      static_cast<double>(outcome.cycles.count()) / (engine_->clockMegahertz() * 1e6);
  outcome.results = estimate.results;
  outcome.breakdown = asShares(estimate.breakdown);
  outcome.assessment.memoryBytes = estimate.memoryBytes;
  return outcome;
}

void Experiment::runWorkload(const RunOptions& options, Outcome& outcome) const {
  const Program& program = workloads_.front().program;
  Answer answer(program, options.outputFolder, options.prints);
  simulate(answer, options, outcome);
  answer.close();
  if (!outcome.sampling) checkAnswers(program, {{{&answer}}}, options, outcome);
  if (outcome.status == Status::ok) deliver(answer, outcome);
}

// Returns false if the run is to be simulated whole, or left to a testbed that samples itself.
bool Experiment::runSampled(const RunOptions& options, Outcome& outcome) const {
  if (engine_->samplesItself()) return false;
  const Program& program = workloads_.front().program;
  sampling::SampledRun sampled(*engine_, workloads_.front(), scenario_.run.sampling, options);
  Answer answer(program, options.outputFolder, options.prints);
  if (const auto reason = sampled.prepare(answer, outcome)) {
    options.notes("this run is simulated whole, in accurate timing, since " + *reason);
    return false;
  }
  if (outcome.status != Status::ok) return true;
  answer.close();
  Answer simulated(program);
  simulate(simulated, options, outcome, &sampled);
  sampled.check(simulated, answer, outcome);
  if (outcome.status != Status::ok) return true;
  outcome.relations =
      reportedSizes(program, [&](unsigned relation) { return answer.of(relation).count; });
  deliver(answer, outcome);
  return true;
}

void Experiment::runTestbench(const RunOptions& options, Outcome& outcome) const {
  Answer unused{Program()};  // each job has its own
  simulate(unused, options, outcome);
  for (const PlannedWorkload& workload : workloads_) {
    std::vector<NamedAnswer> answers;
    for (std::size_t index = 0; index < outcome.jobs.size(); ++index) {
      const JobReport& job = outcome.jobs[index];
      if (job.program != &workload.program || job.status != JobReport::Status::done) continue;
      answers.push_back({job.answer.get(), fmt::format("job {}: ", index + 1)});
    }
    if (!answers.empty()) checkAnswers(workload.program, answers, options, outcome);
  }
}

void Experiment::simulate(Answer& answer, const RunOptions& options, Outcome& outcome,
                          sampling::SampledRun* sampled) const {
  const double hertz = engine_->clockMegahertz() * 1e6;
  Clock clock("clock", sc_core::sc_time(1 / hertz, sc_core::SC_SEC), scenario_.run.timing,
              scenario_.run.quantum);
  const std::unique_ptr<Testbed> testbed = engine_->elaborate(engineName_.c_str(), clock, answer);
  Supervisor supervisor("supervisor", clock, *testbed, scenario_.run.maxCycles, [&](Cycles now) {
    if (sampled != nullptr && sampled->isSampling()) return sampled->mayGoOn();
    return !answer.hasFailed() &&
           options.onProgress({.cycles = now, .results = testbed->results()});
  });
  options.onElaborated(*testbed);
  if (sampled != nullptr) {
    sampled->simulate(*testbed, supervisor, outcome);
  } else {
    supervisor.simulate();
    supervisor.report(outcome);
  }
  read(*testbed, outcome);
  if (sampled != nullptr && outcome.status == Status::ok) sampled->extrapolate(outcome);
  testbed->extrapolate(outcome);
  assessReadings(engine_->clockMegahertz(), std::bind_front(&Engine::assess, engine_.get()),
                 outcome);
  if (!hasTestbench()) addRelations(workloads_.front().program, *testbed, answer, outcome);
  testbed->complete(outcome);
}

}  // namespace joinsim
