#pragma once

#include <string_view>

#include "platform/scenario/settings.h"

namespace joinsim {

/// Reads a scenario file, resolving anchors and merge keys, and refusing a key given twice.
Settings readSettings(const NamedFile& file);

/// Applies the KEY=VALUE of a --set. A value in brackets or braces is read as YAML.
void overrideSetting(Settings& settings, std::string_view assignment);
/// Applies a setting that holds one value as text. As with --set, a value in brackets or braces is
/// read as YAML.
void assignSetting(Settings& settings, Setting setting);

}  // namespace joinsim
