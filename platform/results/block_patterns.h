#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <systemc>

#include "platform/support/input_error.h"

namespace joinsim {

/// The patterns of --log, which select blocks by their paths, as in unit0.core.pe*. A `*` also
/// matches dots.
struct BlockPatterns {
  std::vector<std::string> globs;
  Location where;

  /// Whether a glob matches this block, or one above it.
  bool covers(std::string_view path) const;
  /// Throws InputError for a glob that matches no block below `root`. Gives a note for a glob whose
  /// blocks have nothing to log.
  void check(const sc_core::sc_object& root, const Notes& notes) const;
};

}  // namespace joinsim
