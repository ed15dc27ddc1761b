#include "modules/leapfrog/core/host_caller.h"

#include <utility>

namespace joinsim::leapfrog {

HostCaller::HostCaller(const sc_core::sc_module_name& name, Clock& clock, HostCalls& port,
                       std::function<void(bool, Cycles)> onDone)
    : Block(name),
      onDone_(std::move(onDone)),
      send_(clock, Phase::request, [this, &port] { port.send(exchange_); }),
      takeReply_(clock, Phase::update, [this] { takeReply(); }) {}

void HostCaller::call(const HostCall& call, std::span<Value> variables, Cycles at) {
  call_ = &call;
  variables_ = variables;
  since_ = at;
  exchange_.function = call.function;
  exchange_.arguments.clear();
  for (const Instruction& it : call.arguments) exchange_.arguments.push_back(it.load(variables));
  exchange_.results.resize(call.results.size());
  send_.wakeAt(at);
}

void HostCaller::takeReply() {
  const Cycles now = takeReply_.clock().now();
  waited_ += now - since_;
  const HostCall& call = *std::exchange(call_, nullptr);
  onDone_(exchange_.hasValue && call.take(exchange_.results, variables_), now);
}

}  // namespace joinsim::leapfrog
