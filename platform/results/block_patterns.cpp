#include "platform/results/block_patterns.h"

#include <algorithm>
#include <fnmatch.h>

#include "modules/base/block.h"
#include "platform/scenario/settings.h"
#include "platform/support/wording.h"

namespace joinsim {
namespace {

bool globMatches(const std::string& glob, std::string_view path) {
  return fnmatch(glob.c_str(), std::string(path).c_str(), 0) == 0;
}

bool globCovers(const std::string& glob, std::string_view path) {
  return globMatches(glob, path) || globMatches(glob + ".*", path);
}

/// The names of the blocks directly within those that `parent` matches, or of the outermost.
std::vector<std::string> namesWithin(const std::string& parent,
                                     const std::vector<std::string>& paths) {
  std::vector<std::string> names;
  for (const std::string& path : paths) {
    const std::size_t dot = path.rfind('.');
    const bool isWithin =
        dot == std::string::npos ? parent.empty() : globMatches(parent, path.substr(0, dot));
    const std::string name = path.substr(dot + 1);
    if (isWithin && std::ranges::count(names, name) == 0) names.push_back(name);
  }
  return names;
}

// There are too many blocks to list, so the hint names the first part of the glob that is wrong.
std::string adviceOnGlob(const std::string& glob, const std::vector<std::string>& paths) {
  const auto firstMatch = [&](const std::string& wanted) {
    return std::ranges::find_if(paths, [&](const auto& path) { return globMatches(wanted, path); });
  };
  if (const auto deeper = firstMatch("*." + glob); deeper != paths.end()) {
    return "; did you mean " + inQuotes(*deeper) + ", or " + inQuotes("*." + glob) +
           " for all blocks of that name?";
  }
  std::string parent;
  for (const std::string& part : partsOf(glob)) {
    const std::string longer = parent.empty() ? part : parent + "." + part;
    if (firstMatch(longer) == paths.end()) {
      return (parent.empty() ? "" : ": " + inQuotes(parent) + " has no block " + inQuotes(part)) +
             suggestion(part, namesWithin(parent, paths));
    }
    parent = longer;
  }
  return suggestion(glob, namesWithin({}, paths));
}

}  // namespace

bool BlockPatterns::covers(std::string_view path) const {
  return std::ranges::any_of(globs,
                             [&](const std::string& glob) { return globCovers(glob, path); });
}

void BlockPatterns::check(const sc_core::sc_object& root, const Notes& notes) const {
  std::vector<std::string> paths;
  std::vector<std::string> withTracks;
  forEachBelow<sc_core::sc_object>(
      root, [&](const sc_core::sc_object& object, std::string_view path) {
        const auto* traced = dynamic_cast<const Traced*>(&object);
        if (traced != nullptr || dynamic_cast<const Counted*>(&object) != nullptr ||
            dynamic_cast<const sc_core::sc_module*>(&object) != nullptr) {
          paths.emplace_back(path);
        }
        if (traced != nullptr && !traced->tracks().empty()) withTracks.emplace_back(path);
      });
  for (const std::string& glob : globs) {
    const auto isCovered = [&](const std::string& path) { return globCovers(glob, path); };
    if (std::ranges::none_of(paths, isCovered)) {
      throw InputError(where, "no block matches " + inQuotes(glob) + adviceOnGlob(glob, paths));
    }
    if (std::ranges::none_of(withTracks, isCovered)) {
      notes(where.text() + ": the blocks that match " + inQuotes(glob) + " have nothing to log");
    }
  }
}

}  // namespace joinsim
