#include <algorithm>
#include <chrono>
#include <optional>
#include <sys/wait.h>
#include <thread>

#include <boost/algorithm/string/replace.hpp>
#include <boost/algorithm/string/trim.hpp>
#include <fmt/format.h>

#include "platform/exploration/child_process.h"
#include "platform/exploration/runners.h"

namespace joinsim {
namespace {

using JobId = std::uint64_t;

/// Holds the id of the folder's latest job.
constexpr const char* kSubmissionLog = "slurm/sbatch.log";

std::string quotedForShell(const std::string& word) {
  return "'" + boost::replace_all_copy(word, "'", "'\\''") + "'";
}

/// The first number after `label` in `text`.
std::optional<std::uint64_t> numberAfter(const std::string& text, std::string_view label) {
  const std::size_t start = text.find_first_of("0123456789", text.find(label));
  if (start == std::string::npos) return std::nullopt;
  return std::strtoull(&text[start], nullptr, 10);
}

// The program's path is the only text in the script that comes from the user, and it is quoted.
// Each task takes every `tasks`-th point, because Slurm limits the size of an array. With 0 tasks
// it is a plain job.
std::string jobScript(const Batch& batch, std::size_t tasks, unsigned jobs) {
  const std::string array =
      fmt::format("#SBATCH --array=0-{}{}\n", tasks - 1, jobs > 0 ? fmt::format("%{}", jobs) : "");
  return fmt::format(
      R"(#!/bin/bash
#SBATCH --job-name=joinsim
{array}#SBATCH --output=slurm/%a.log
names=({names})
for ((index = {first}; index < ${{#names[@]}}; index += {step})); do
  name=${{names[index]}}
  {program} {arguments} >{log} 2>&1
done
exit 0
)",
      fmt::arg("array", tasks > 0 ? array : ""),
      fmt::arg("first", tasks > 0 ? "SLURM_ARRAY_TASK_ID" : "0"),
      fmt::arg("step", std::max<std::size_t>(tasks, 1)),
      fmt::arg("names", fmt::join(batch.names, " ")),
      fmt::arg("program", quotedForShell(thisProgram())),
      fmt::arg("arguments", fmt::join(SweepFolder::commandFor("$name", batch.check), " ")),
      fmt::arg("log", SweepFolder::logOf("$name")));
}

/// Slurm's commands, run from a sweep's folder.
class Cluster {
 public:
  explicit Cluster(const SweepFolder& folder) : folder_(folder) {}

  JobId submit(const Batch& batch, unsigned jobs) const {
    folder_.write("slurm/job.sh",
                  jobScript(batch, std::min(batch.names.size(), largestArray()), jobs));
    const Reply reply = ask({"sbatch", "slurm/job.sh"}, kSubmissionLog);
    if (const auto job = latestJob()) return *job;
    throw InputError({"--slurm"}, "sbatch failed: " + reply.text);
  }

  std::optional<JobId> latestJob() const {
    if (!std::filesystem::exists(folder_.path() / kSubmissionLog)) return std::nullopt;
    return numberAfter(textOf(kSubmissionLog), "Submitted batch job");
  }

  /// Whether a job is pending or running, and belongs to this folder, since Slurm reuses job ids.
  bool isQueued(JobId job) const {
    constexpr unsigned kAttempts = 30;  // a busy controller lets some requests time out
    for (unsigned attempt = 1;; ++attempt) {
      const Reply reply =
          ask({"squeue", "--noheader", "--format=%Z", fmt::format("--jobs={}", job)});
      if (reply.succeeded) {
        const std::string here = std::filesystem::canonical(folder_.path());
        return (reply.text + "\n").find(here + "\n") != std::string::npos;
      }
      if (reply.text.find("Invalid job id") != std::string::npos) return false;
      if (attempt == kAttempts || reply.text.starts_with("cannot start")) {
        throw InputError({"--slurm"}, fmt::format("squeue failed, and job {} may still be running; "
                                                  "run the sweep again to wait for it: {}",
                                                  job, reply.text));
      }
      std::this_thread::sleep_for(std::chrono::seconds(attempt));
    }
  }

  void cancel(JobId job) const {
    const Reply reply = ask({"scancel", std::to_string(job)});
    if (reply.succeeded) return;
    throw InputError({"--slurm"},
                     fmt::format("scancel failed, so cancel job {} yourself: {}", job, reply.text));
  }

 private:
  struct Reply {
    bool succeeded = false;
    std::string text;
  };

  std::size_t largestArray() const {
    constexpr std::uint64_t kEnough = 1000;
    const std::string config = ask({"scontrol", "show", "config"}).text;
    return std::min({kEnough, numberAfter(config, "MaxArraySize").value_or(kEnough),
                     numberAfter(config, "max_array_tasks=").value_or(kEnough)});
  }

  Reply ask(std::vector<std::string> words, const std::string& log = "slurm/query.log") const {
    folder_.write(log, "");
    int status = 1;
    waitpid(
        spawn(
            {.words = std::move(words), .folder = folder_.path(), .log = log, .getsCtrlC = false}),
        &status, 0);
    return {status == 0, boost::trim_copy(textOf(log))};
  }

  std::string textOf(const std::string& log) const {
    return readBytes({folder_.path() / log, {"--slurm"}});
  }

  const SweepFolder& folder_;
};

// Polls less and less often, to keep the load on Slurm's controller low.
void awaitJob(const Cluster& cluster, JobId job, const std::function<bool()>& isInterrupted,
              const Notes& report) {
  constexpr std::chrono::milliseconds kNap(100);
  constexpr unsigned kMostNaps = 150;
  bool isCancelled = false;
  for (unsigned naps = 2; cluster.isQueued(job); naps = std::min(naps + 1, kMostNaps)) {
    for (unsigned nap = 0; nap < naps; ++nap) {
      if (!isCancelled && isInterrupted()) {
        cluster.cancel(job);
        report(fmt::format("cancelled Slurm job {}", job));
        isCancelled = true;
        naps = 2;
      }
      std::this_thread::sleep_for(kNap);
    }
  }
}

}  // namespace

void runOnSlurm(Batch batch, unsigned jobs, const std::function<bool()>& isInterrupted,
                const Notes& report) {
  const Cluster cluster(batch.folder);
  if (const auto earlier = cluster.latestJob(); earlier && cluster.isQueued(*earlier)) {
    report(fmt::format("waiting for Slurm job {}, which an earlier run submitted", *earlier));
    awaitJob(cluster, *earlier, isInterrupted, report);
    std::erase_if(batch.names, [&](const std::string& name) { return batch.folder.isDone(name); });
  }
  if (batch.names.empty() || isInterrupted()) return;
  const JobId job = cluster.submit(batch, jobs);
  report(fmt::format("submitted Slurm job {}; Ctrl-C cancels it", job));
  awaitJob(cluster, job, isInterrupted, report);
}

}  // namespace joinsim
