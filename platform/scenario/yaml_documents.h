#pragma once

#include <string>
#include <vector>

#include <yaml-cpp/yaml.h>

namespace joinsim {

/// Like YAML::LoadAll, but throws at a comma outside brackets. There, YAML::LoadAll would read
/// empty documents until memory is full.
std::vector<YAML::Node> yamlDocumentsOf(const std::string& text);

}  // namespace joinsim
