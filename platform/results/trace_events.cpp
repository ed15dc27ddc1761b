#include <utility>

#include <fmt/format.h>

#include "platform/results/trace.h"

namespace joinsim {
namespace {

/// Perfetto keeps whole nanoseconds, and rounds a slice's start and its length separately. So both
/// edges are rounded here, and a slice ends exactly where the next begins.
class TimeAxis {
 public:
  explicit TimeAxis(unsigned megahertz)
      : megahertz_(megahertz), stretch_(traceEventStretch(megahertz)) {}

  std::string instant(Cycles at) const { return microseconds(nanoseconds(at)); }
  std::string span(Cycles from, Cycles to) const {
    return microseconds(nanoseconds(to) - nanoseconds(from));
  }
  /// What to put after a name, so that nobody misreads a stretched axis.
  std::string remark() const { return stretch_ == 1 ? "" : " (1 ns shown is 1 ps)"; }

 private:
  std::uint64_t nanoseconds(Cycles at) const {
    return (at.count() * 1000 * stretch_ + megahertz_ / 2) / megahertz_;
  }
  static std::string microseconds(std::uint64_t nanoseconds) {
    return fmt::format("{}.{:03}", nanoseconds / 1000, nanoseconds % 1000);
  }

  const unsigned megahertz_;
  const unsigned stretch_;
};

}  // namespace

unsigned traceEventStretch(unsigned megahertz) {
  return megahertz > 1000 ? 1000 : 1;
}

// In Perfetto's terms, a top-level block is a process, a track of states is a thread, and a track
// of amounts is a counter. All names are the model's own, so none needs escaping.
void writeTraceEvents(std::ostream& out, const Trace& trace, unsigned megahertz) {
  const std::vector<Trace::Signal>& signals = trace.signals();
  const TimeAxis time(megahertz);
  out << R"({"displayTimeUnit": "ns", "traceEvents": [)";
  const char* separator = "\n";
  const auto write = [&](const std::string& fields) {
    out << std::exchange(separator, ",\n") << '{' << fields << '}';
  };

  std::vector<std::size_t> processes;
  std::vector<std::string> names;
  for (std::size_t index = 0; index < signals.size(); ++index) {
    const Trace::Signal& signal = signals[index];
    const bool startsProcess =
        index == 0 || signals[index - 1].scope.front() != signal.scope.front();
    const std::size_t process =
        processes.emplace_back(startsProcess ? index + 1 : processes.back());
    std::vector<std::string> parts(signal.scope.begin() + 1, signal.scope.end());
    parts.push_back(signal.name);
    names.push_back(fmt::format("{}", fmt::join(parts, ".")));
    constexpr const char* kNaming =
        R"("ph": "M", "name": "{}", "pid": {}, "tid": {}, "args": {{"name": "{}"}})";
    if (startsProcess) {
      write(fmt::format(kNaming, "process_name", process, 0, signal.scope.front() + time.remark()));
    }
    if (signal.kind != Track::Kind::amount) {
      write(fmt::format(kNaming, "thread_name", process, index + 1, names.back()));
    }
  }

  std::vector<Trace::Change> open(signals.size());
  const auto endSlice = [&](const Trace::Change& slice, Cycles at) {
    if (slice.value == 0 || slice.at == at) return;
    write(fmt::format(R"("ph": "X", "name": "{}", "pid": {}, "tid": {}, "ts": {}, "dur": {})",
                      signals[slice.signal].labelOf(slice.value), processes[slice.signal],
                      slice.signal + 1, time.instant(slice.at), time.span(slice.at, at)));
  };
  for (const Trace::Change& change : trace.changes()) {
    if (signals[change.signal].kind == Track::Kind::amount) {
      write(fmt::format(R"("ph": "C", "name": "{}", "pid": {}, "ts": {}, "args": {{"value": {}}})",
                        names[change.signal], processes[change.signal], time.instant(change.at),
                        change.value));
    } else {
      endSlice(std::exchange(open[change.signal], change), change.at);
    }
  }
  for (const Trace::Change& slice : open) endSlice(slice, trace.end());
  out << "\n]}\n";
}

}  // namespace joinsim
