#include "platform/scenario/yaml_documents.h"

#include <sstream>
#include <utility>

#include <yaml-cpp/eventhandler.h>

namespace joinsim {
namespace {

/// Detects a parser that makes no progress: throws if a document starts where the last one did.
class ProgressWatch : public YAML::EventHandler {
  using Mark = YAML::Mark;
  using Anchor = YAML::anchor_t;
  using Style = YAML::EmitterStyle::value;

  void OnDocumentStart(const Mark& mark) override {
    if (std::exchange(lastStart_, mark.pos) == mark.pos) {
      throw YAML::ParserException(mark, "a comma or a bracket that belongs to nothing");
    }
  }
  void OnDocumentEnd() override {}
  void OnNull(const Mark&, Anchor) override {}
  void OnAlias(const Mark&, Anchor) override {}
  void OnScalar(const Mark&, const std::string&, Anchor, const std::string&) override {}
  void OnSequenceStart(const Mark&, const std::string&, Anchor, Style) override {}
  void OnSequenceEnd() override {}
  void OnMapStart(const Mark&, const std::string&, Anchor, Style) override {}
  void OnMapEnd() override {}

  int lastStart_ = -1;
};

}  // namespace

std::vector<YAML::Node> yamlDocumentsOf(const std::string& text) {
  std::istringstream stream(text);
  YAML::Parser parser(stream);
  ProgressWatch watch;
  while (parser.HandleNextDocument(watch)) {
  }
  return YAML::LoadAll(text);
}

}  // namespace joinsim
