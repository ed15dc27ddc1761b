#include "platform/results/run_files.h"

#include <iostream>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "platform/results/log.h"
#include "platform/results/report.h"
#include "platform/support/wording.h"

namespace joinsim {

std::vector<NamedFile> RunFiles::Request::files() const {
  std::vector<NamedFile> wanted;
  for (const auto* file : {&statistics, &report, &trace, &log}) {
    if (*file) wanted.push_back(**file);
  }
  return wanted;
}

RunFiles::RunFiles(const Request& request, const RunDescription& run, Notes notes)
    : title_(request.title), logged_(request.logged), notes_(std::move(notes)) {
  std::set paths{request.input.lexically_normal()};
  for (const NamedFile& file : request.files()) {
    for (const Program* program : run.programs) program->requireNotRead(file);
    if (!paths.insert(file.path.lexically_normal()).second) {
      throw InputError(file.namedAt,
                       "another argument names the same file; give each output its own");
    }
  }
  if (request.statistics) statistics_.emplace(*request.statistics);
  if (request.report) report_.emplace(*request.report);
  if (request.trace) openTrace(*request.trace, run);
  if (request.log) logFile_.emplace(*request.log);
  if (!logged_.globs.empty()) log_.emplace(run.config.traceFrom, run.config.traceTo);
}

void RunFiles::openTrace(const NamedFile& file, const RunDescription& run) {
  const std::string extension = lowerCase(file.path.extension().string());
  isVcd_ = extension == ".vcd";
  if (!isVcd_ && extension != ".json") {
    throw InputError(file.namedAt, "the file must end in .vcd or .json");
  }
  traceFile_.emplace(file);
  if (run.config.timing == Timing::fast && run.engine == "leapfrog") {
    notes_(
        "a trace in fast timing leaves out the reads that go through DMI; set timing to accurate "
        "to see them");
  }
  if (!isVcd_ && traceEventStretch(run.megahertz) > 1) {
    notes_("a cycle is shorter than Perfetto's nanosecond, so the trace shows 1 ps as 1 ns");
  }
  trace_.emplace(run.config.traceFrom, run.config.traceTo);
}

void RunFiles::attach(const Monitor& monitor) {
  // The log goes first, so that no track is left with a listener if a pattern is refused.
  if (log_) {
    logged_.check(monitor.hardware(), notes_);
    log_->attach(monitor, [&](std::string_view block, const Track& /*track*/) {
      return logged_.covers(block);
    });
  }
  if (trace_) {
    trace_->attach(monitor, [](std::string_view /*block*/, const Track& track) {
      return track.kind() != Track::Kind::event;
    });
  }
}

void RunFiles::finish(Trace& trace, std::string_view name, const Outcome& outcome) const {
  const Cycles end = outcome.cycles + outcome.cyclesBetweenJobs;
  trace.finish(end);
  if (trace.end() >= end) return;
  notes_(fmt::format("the {} ends in cycle {}, {}", name, trace.end().count(),
                     trace.isCutShort() ? "at its limit of changes" : "as trace.to_cycle says"));
}

void RunFiles::writeLog(const RunDescription& run, const Outcome& outcome) {
  if (!log_) return;
  finish(*log_, "log", outcome);
  joinsim::writeLog(logFile_ ? logFile_->stream() : std::cout, *log_, run);
}

void RunFiles::write(const RunDescription& run, const Outcome& outcome, double totalSeconds) {
  if (trace_) {
    finish(*trace_, "trace", outcome);
    (isVcd_ ? writeVcd : writeTraceEvents)(traceFile_->stream(), *trace_, run.megahertz);
  }
  write(statistics_ || report_ ? statisticsOf(run, outcome, totalSeconds) : Json());
}

void RunFiles::write(const Json& statistics) {
  if (statistics_) statistics_->stream() << textOf(statistics, 2) << '\n';
  if (report_) report_->stream() << reportOfRun(title_, statistics);
  for (const auto step : {&OutputFile::close, &OutputFile::commit}) {
    for (std::optional<OutputFile>* file : {&statistics_, &report_, &traceFile_, &logFile_}) {
      if (*file) (**file.*step)();
    }
  }
}

}  // namespace joinsim
