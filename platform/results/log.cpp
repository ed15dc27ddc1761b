#include "platform/results/log.h"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "platform/support/wording.h"

namespace joinsim {
namespace {

/// Turns a key into text. Hardware does not know a key's type, so the type is inferred from those
/// that the program uses. If that is ambiguous, the key is shown in hexadecimal.
class KeyDecoder {
 public:
  explicit KeyDecoder(const RunDescription& run) {
    if (run.hasPlainKeys) types_.insert(Type::unsignedNumber);
    for (const Program* program : run.programs) {
      for (const Relation& relation : program->relations) {
        for (const Column& column : relation.columns) types_.insert(column.type);
      }
    }
    if (run.programs.size() == 1) program_ = run.programs.front();
    // With several programs, one program's symbols would misname the others' keys.
    if (program_ == nullptr && types_.contains(Type::symbol)) types_.clear();
  }

  // A symbol's key could also be one of the most negative numbers, but that is unlikely.
  std::string textOf(Value key) const {
    if (types_.contains(Type::floatingPoint) || types_.contains(Type::record)) {
      return fmt::format("{:#x}", key);
    }
    if (!types_.contains(Type::unsignedNumber)) {
      if (types_.contains(Type::symbol) && key < program_->dictionary.symbols.size()) {
        return inQuotes(program_->dictionary.symbols.decode(key));
      }
      if (types_.contains(Type::number)) return std::to_string(decodeNumber(key, Type::number));
    } else if (types_.size() == 1) {
      return std::to_string(key);
    }
    return fmt::format("{:#x}", key);
  }

 private:
  const Program* program_ = nullptr;
  std::set<Type> types_;
};

std::string logTextOf(const Trace::Change& change, const Trace::Signal& signal,
                      const KeyDecoder& keys) {
  if (signal.kind == Track::Kind::amount) return fmt::format("{}: {}", signal.name, change.value);
  if (signal.kind != Track::Kind::event) {
    return signal.name + ": " + (change.value == 0 ? "none" : signal.labelOf(change.value));
  }
  const std::string& name = signal.names.at(change.event);
  return fmt::format(fmt::runtime(name), change.value, fmt::arg("key", keys.textOf(change.value)));
}

}  // namespace

void writeLog(std::ostream& out, const Trace& trace, const RunDescription& run) {
  if (trace.end() == trace.start()) return;  // the run ended before the window
  const KeyDecoder keys(run);
  std::vector<std::string> blocks;
  std::size_t width = 0;
  for (const Trace::Signal& signal : trace.signals()) {
    width =
        std::max(width, blocks.emplace_back(fmt::to_string(fmt::join(signal.scope, "."))).size());
  }
  std::vector<Trace::Change> ofCycle;
  for (auto next = trace.changes().begin(); next != trace.changes().end();) {
    const auto first = next;
    while (next != trace.changes().end() && next->at == first->at) ++next;
    // Restore the order of recording, so that a cause comes before its effect.
    ofCycle.assign(first, next);
    std::ranges::stable_sort(ofCycle, {}, &Trace::Change::order);
    for (const Trace::Change& change : ofCycle) {
      const Trace::Signal& signal = trace.signals()[change.signal];
      const bool startsIdle =
          change.at == trace.start() && change.value == 0 && signal.kind != Track::Kind::event;
      if (startsIdle) continue;
      out << fmt::format("{:>8}  {:<{}}  {}\n", change.at.count(), blocks[change.signal], width,
                         logTextOf(change, signal, keys));
    }
  }
}

}  // namespace joinsim
