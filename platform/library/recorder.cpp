#include <algorithm>
#include <joinsim/recorder.h>
#include <set>
#include <stdexcept>
#include <utility>

#include "platform/engines/leapfrog/assess.h"
#include "platform/engines/measurement.h"
#include "platform/library/accelerator_hardware.h"
#include "platform/library/image_contents.h"
#include "platform/library/job_monitor.h"
#include "platform/results/run_files.h"
#include "platform/results/statistics.h"
#include "platform/support/stopwatch.h"

namespace joinsim {
namespace {

RunFiles::Request requestFor(const Recorder::Outputs& outputs, const std::string& title,
                             const std::filesystem::path& scenario) {
  const auto file = [](const std::filesystem::path& path, const std::string& member) {
    return path.empty() ? std::nullopt
                        : std::optional(NamedFile{path, {"Recorder::Outputs::" + member}});
  };
  if (!outputs.log.empty() && outputs.logBlocks.empty()) {
    throw InputError({"Recorder::Outputs::log"}, "name the blocks to log in logBlocks");
  }
  return {.title = title,
          .input = scenario,
          .statistics = file(outputs.statistics, "statistics"),
          .report = file(outputs.report, "report"),
          .trace = file(outputs.trace, "trace"),
          .logged = {outputs.logBlocks, {"Recorder::Outputs::logBlocks"}},
          .log = file(outputs.log, "log")};
}

/// The output files of all Recorders. Two Recorders on one file would corrupt it.
class ClaimedFiles {
 public:
  void requireFree(const NamedFile& file) const {
    if (paths_.contains(plainPathOf(file))) {
      throw InputError(file.namedAt, "another Recorder writes '" + file.path.string() +
                                         "'; give each Recorder its own files");
    }
  }
  void claim(const NamedFile& file) {
    std::error_code ignored;
    const bool isDevice = std::filesystem::is_other(file.path, ignored);
    if (!isDevice) paths_.insert(plainPathOf(file));
  }

 private:
  static std::filesystem::path plainPathOf(const NamedFile& file) {
    std::error_code ignored;
    return std::filesystem::weakly_canonical(std::filesystem::absolute(file.path, ignored),
                                             ignored);
  }

  std::set<std::filesystem::path> paths_;
};

}  // namespace

class Recorder::Recording {
 public:
  Recording(AcceleratorBase::Hardware& hardware, const RunFiles::Request& request)
      : config_(hardware.config),
        outputs_(request.files()),
        monitor_(hardware.accelerator, hardware.clock, memory().capacity()) {
    const Notes notes = [name = request.title](const std::string& note) {
      SC_REPORT_INFO("joinsim/recorder", (name + ": " + note).c_str());
    };
    if (const auto kind = memory().dramKind()) {
      priceDram(*kind, config_.settings, config_.run, notes);
    }
    files_ = std::make_unique<RunFiles>(request, describe(nullptr), notes);
    files_->attach(monitor_);
    monitor_.start();
  }

  void setImage(std::shared_ptr<const Image::Contents> image) {
    for (const NamedFile& file : outputs_) image->program.requireNotRead(file);
    image_ = std::move(image);
  }

  std::string statistics() {
    return textOf(statisticsOf(describe(latestImage()), outcome(), stopwatch_.seconds()), 2) + '\n';
  }

  void write() {
    if (std::exchange(isWritten_, true)) throw std::logic_error("a Recorder writes only once");
    const Outcome measured = outcome();
    // If the jobs ran different images, one image's symbols would misname the others' keys.
    const bool hasOneImage = std::ranges::all_of(
        monitor_.jobs(), [&](const JobRecord& job) { return !job.firstTaskAt || isOfImage(job); });
    files_->writeLog(describe(hasOneImage ? image_.get() : nullptr), measured);
    files_->write(describe(latestImage()), measured, stopwatch_.seconds());
  }

 private:
  const leapfrog::GlobalMemory::Config& memory() const {
    return config_.hardware.accelerator.memory;
  }
  bool hasExternalMemory() const { return memory().kind == leapfrog::GlobalMemory::Kind::external; }

  bool isOfImage(const JobRecord& job) const {
    return image_ && job.firstTaskAt && job.checksum == image_->image.checksum();
  }
  /// Null unless the latest job ran the image that was set.
  const Image::Contents* latestImage() const {
    const std::vector<JobRecord> jobs = monitor_.jobs();
    return !jobs.empty() && isOfImage(jobs.back()) ? image_.get() : nullptr;
  }

  RunDescription describe(const Image::Contents* image) {
    ResolvedScenario scenario = resolve(config_.run, "leapfrog");
    if (image != nullptr) scenario.add(valuesOf(image->workload));
    scenario.addHardware(leapfrog::HardwareConfig::presetNames()[config_.preset],
                         config_.parameters());
    return {.engine = "leapfrog",
            .usesTiming = true,
            .megahertz = config_.megahertz,
            .config = config_.run,
            .scenario = std::move(scenario),
            .programs =
                image != nullptr ? std::vector{&image->program} : std::vector<const Program*>()};
  }

  Outcome outcome() const {
    Outcome outcome = monitor_.outcome();
    const auto assess = [&](const CounterReader& run) {
      return leapfrog::assess(config_.hardware, run);
    };
    read(monitor_, outcome);
    assessReadings(config_.megahertz, assess, outcome);
    if (hasExternalMemory()) {
      outcome.caveats.emplace_back("The cost leaves out the external memory and its bus.");
    }
    if (const Image::Contents* image = latestImage()) {
      addRelations(*image, outcome);
    } else {
      outcome.caveats.emplace_back(
          image_ ? "The relations and the workload are left out, since the latest job did not run "
                   "the Recorder's Image."
                 : "The relations and the workload are left out, since the Recorder has no Image.");
    }
    return outcome;
  }

  void addRelations(const Image::Contents& image, Outcome& outcome) const {
    const Program& program = image.program;
    for (unsigned index = 0; index < program.relations.size(); ++index) {
      const Relation& relation = program.relations[index];
      if (!relation.isReported()) continue;
      outcome.relations.emplace_back(relation.name, program.isDerived(index)
                                                        ? monitor_.tuplesSoFar(index)
                                                        : relation.facts.size());
    }
    if (!image.workload.tuples.empty()) {
      outcome.caveats.emplace_back(
          "The configuration leaves out the tuples that were given in memory.");
    }
    if (outcome.jobs.size() > 1) {
      outcome.caveats.emplace_back(
          "The relations and the workload are those of the latest job. All other figures cover "
          "every job.");
    }
  }

  const Stopwatch stopwatch_;
  ResolvedConfig config_;
  const std::vector<NamedFile> outputs_;
  JobMonitor monitor_;
  std::unique_ptr<RunFiles> files_;
  std::shared_ptr<const Image::Contents> image_;
  bool isWritten_ = false;
};

Recorder::Recorder(AcceleratorBase& accelerator) : Recorder(accelerator, Outputs()) {}

Recorder::Recorder(AcceleratorBase& accelerator, const Outputs& outputs) {
  const std::string name = accelerator.name();
  AcceleratorBase::Hardware& hardware = *accelerator.hardware_;
  if (hardware.recording) throw std::logic_error(name + " has a Recorder already");
  if (sc_core::sc_start_of_simulation_invoked()) {
    throw std::logic_error("make the Recorder of " + name + " before the simulation starts");
  }
  static ClaimedFiles claimed;
  const RunFiles::Request request = requestFor(outputs, name, hardware.config.scenarioFile);
  for (const NamedFile& file : request.files()) claimed.requireFree(file);
  const auto made = std::make_shared<Recording>(hardware, request);
  for (const NamedFile& file : request.files()) claimed.claim(file);
  hardware.recording = made;
  recording_ = made;
}

std::shared_ptr<Recorder::Recording> Recorder::recording() const {
  if (auto alive = recording_.lock()) return alive;
  throw std::logic_error("the accelerator of this Recorder has been destroyed");
}

void Recorder::setImage(const Image& image) {
  recording()->setImage(image.contents_);
}

std::string Recorder::statistics() const {
  return recording()->statistics();
}

void Recorder::write() {
  recording()->write();
}

}  // namespace joinsim
