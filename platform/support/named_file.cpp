#include "platform/support/named_file.h"

#include <algorithm>

#include "platform/support/wording.h"

namespace joinsim {

std::string NamedFile::extension() const {
  const std::filesystem::path name = lowerCase(path.filename().string());
  const bool isPacked = std::ranges::count(kPackedSuffixes, name.extension().string()) > 0;
  return (isPacked ? name.stem() : name).extension();
}

void NamedFile::requireOtherThan(const std::filesystem::path& input) const {
  std::error_code ignored;
  if (std::filesystem::is_regular_file(input, ignored) &&
      std::filesystem::equivalent(input, path, ignored)) {
    throw InputError(namedAt,
                     "this would overwrite the input '" + input.string() + "'; name another file");
  }
}

}  // namespace joinsim
