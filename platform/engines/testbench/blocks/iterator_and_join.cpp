#include <fmt/format.h>

#include "platform/engines/testbench/blocks/task_steps.h"

namespace joinsim::testbench {
namespace {

using blocks::IteratorRequest;
using blocks::JoinRequest;

class TrieReprRig final : public Rig {
  const std::unique_ptr<blocks::TrieReprPorts> block_ = test_.choices.trieRepr.make(setup_);

 public:
  TrieReprRig(const sc_core::sc_module_name& name, const Site& site) : Rig(name, site) {
    serveLines(block_->memory);
    record(block_->responses, "responses", [](const blocks::IteratorResponse& response) -> Fields {
      if (response.atEnd) return {"end"};
      const auto& [address, last, node] = response.cursor;
      return {std::to_string(node.value), std::to_string(address), std::to_string(node.childStart)};
    });
  }

  Feeder<IteratorRequest> requests{"requests", block_->requests};
};

class JoinRig final : public Rig {
  const std::unique_ptr<blocks::LeapfrogJoinPorts> block_ = test_.choices.leapfrogJoin.make(setup_);

 public:
  JoinRig(const sc_core::sc_module_name& name, const Site& site) : Rig(name, site) {
    for (blocks::InitiatorSocket& socket : block_->memory) serveLines(socket);
    record(block_->responses, "responses", [](const blocks::JoinResponse& response) -> Fields {
      if (response.atEnd || response.cursors.empty()) return {"end"};
      std::vector<blocks::Address> addresses;
      std::vector<blocks::Address> children;
      for (const blocks::Cursor& cursor : response.cursors) {
        addresses.push_back(cursor.address);
        children.push_back(cursor.node.childStart);
      }
      return {std::to_string(response.cursors.front().node.value), listText(addresses),
              listText(children)};
    });
  }

  Feeder<JoinRequest> requests{"requests", block_->requests};
};

template <class SomeRig, class Request>
Action requesting(const Request& request) {
  return on<SomeRig>([request](SomeRig& rig) { rig.requests.add(request); });
}

/// Refuses a step such as `next` unless a step such as `open` has come before it.
class Beginning {
 public:
  explicit Beginning(std::string step) : step_(std::move(step)) {}

  void note() const { *hasCome_ = true; }
  void require(const Section& later) const {
    if (!*hasCome_) later.refuse(fmt::format("'{}' needs an earlier '{}'", later.name(), step_));
  }

 private:
  std::string step_;
  std::shared_ptr<bool> hasCome_ = std::make_shared<bool>();
};

}  // namespace

BlockKind trieReprKind(const BlockTest& test) {
  using Operation = IteratorRequest::Operation;
  const Beginning opened("open");
  const auto open = [&test, opened](const Section& section) {
    section.allow({"slice"});
    const auto slice = static_cast<blocks::Address>(section["slice"].number(kAnyWord));
    test.memory.requireSlice(section, slice);
    opened.note();
    return requesting<TrieReprRig>(IteratorRequest{.slice = slice});
  };
  const auto next = [opened](const Section& section) {
    section.allow({});
    opened.require(section);
    return requesting<TrieReprRig>(IteratorRequest{Operation::next});
  };
  const auto seek = [opened](const Section& section) {
    section.allow({"target"});
    opened.require(section);
    const auto target = static_cast<blocks::Key>(section["target"].number(kAnyWord));
    return requesting<TrieReprRig>(IteratorRequest{.operation = Operation::seek, .target = target});
  };
  return {{{"response",
            "responses",
            {{"value", FieldType::numberOrEnd}, {"address"}, {"child_start"}}}},
          {.actions = {{"open", open}, {"next", next}, {"seek", seek}}},
          makeRig<TrieReprRig>};
}

BlockKind leapfrogJoinKind(const BlockTest& test) {
  const Beginning started("start");
  const auto start = [&test, started](const Section& section) {
    section.allow({"slices", "lowest", "highest"});
    const Section slices = section["slices"];
    const JoinRequest request{.slices = wordsIn(slices), .range = readKeyRange(section)};
    if (request.slices.empty() || request.slices.size() > test.config.widths.iterators) {
      slices.refuse(fmt::format("{} needs from 1 to {} addresses, which is hardware.max_iterators",
                                slices.key(), test.config.widths.iterators));
    }
    for (const blocks::Address slice : request.slices) test.memory.requireSlice(slices, slice);
    started.note();
    return requesting<JoinRig>(request);
  };
  const auto next = [started](const Section& section) {
    section.allow({});
    started.require(section);
    return requesting<JoinRig>(JoinRequest{JoinRequest::Operation::next});
  };
  return {{{"response",
            "responses",
            {{"value", FieldType::numberOrEnd},
             {"addresses", FieldType::list},
             {"child_starts", FieldType::list}}}},
          {.actions = {{"start", start}, {"next", next}}},
          makeRig<JoinRig>};
}

}  // namespace joinsim::testbench
