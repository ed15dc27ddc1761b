#include "platform/workload/datalog/syntax/preprocessor.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <set>
#include <sstream>
#include <string_view>

#include <boost/wave.hpp>
#include <boost/wave/cpplexer/cpp_lex_iterator.hpp>
#include <boost/wave/cpplexer/cpp_lex_token.hpp>

#include "platform/support/wording.h"
#include "platform/workload/datalog/syntax/lookahead.h"
#include "platform/workload/datalog/syntax/size_limits.h"

namespace joinsim {
namespace {

namespace wave = boost::wave;
namespace fs = std::filesystem;
using WaveToken = wave::cpplexer::lex_token<>;
using Tokens = std::size_t;

std::string_view withoutIndent(std::string_view line) {
  return line.substr(std::min(line.find_first_not_of(" \t"), line.size()));
}

bool needsPreprocessing(std::string_view text) {
  for (; !text.empty(); text.remove_prefix(grammar::lengthOfToken(text))) {
    for (const char* word :
         {"#", ".include ", ".include\"", ".once\n", ".once ", "__LINE__", "__FILE__"}) {
      if (text.starts_with(word)) return true;
    }
  }
  return false;
}

/// Turns Soufflé's own .include and .once into the preprocessor's.
std::string inTermsOfC(const SourceText& source) {
  constexpr std::size_t kLongestCondition = 1000;  // since Wave parses it by recursion
  std::string text;
  std::istringstream lines(source.text);
  std::size_t number = 0;
  std::size_t condition = 0;
  for (std::string line; std::getline(lines, line); ++number) {
    const std::string_view words = withoutIndent(line);
    const std::string_view directive = words.starts_with('#') ? withoutIndent(words.substr(1)) : "";
    if (condition > 0 || directive.starts_with("if") || directive.starts_with("elif")) {
      requireAtMost(condition += line.size(), kLongestCondition, "this condition has more bytes",
                    source.locate(number));
      if (!line.ends_with('\\')) condition = 0;
    }
    if (words.starts_with(".include")) {
      text.append("#").append(words.substr(1));
    } else {
      text += words.starts_with(".once") ? "#pragma once" : line;
    }
    text += '\n';
  }
  return text;
}

/// Finds and reads the files, and holds the expansion of macros within limits.
class Hooks : public wave::context_policies::default_preprocessing_hooks {
 public:
  Hooks(const SourceText& source, const PreprocessorOptions& options)
      : source_(&source), options_(&options) {}

  std::set<fs::path> included;
  std::vector<std::string> warnings;

  template <class Context>
  Location where(const Context& context) const {
    const auto& position = const_cast<Context&>(context).get_main_pos();
    return locate(position.get_file().c_str(), position.get_line());
  }

  Location locate(const std::string& file, std::size_t line) const {
    const auto found = names_.find(file);
    return found == names_.end() ? source_->locate(std::max<std::size_t>(line, 1) - 1)
                                 : Location{found->second, line};
  }

  std::string read(const std::string& file) {
    const SourceText text = readText({names_.at(file), includedAt_}, kMostProgramBytes);
    requireAtMost(bytes_ += text.text.size(), 4 * kMostProgramBytes,
                  "the included files have more bytes", includedAt_);
    return inTermsOfC(text);
  }

  // Wave calls these by name.
  // NOLINTBEGIN(readability-identifier-naming)
  template <class Context>
  bool locate_include_file(Context& context, std::string& path, bool /*isSystem*/,
                           const char* /*current*/, std::string& folder, std::string& name) {
    includedAt_ = where(context);
    requireAtMost(context.get_iteration_depth() + 1, 64,
                  "files include themselves here, or are nested more deeply", includedAt_);
    requireAtMost(++includes_, 10'000, "the program has more includes", includedAt_);
    std::vector<fs::path> folders = options_->includeFolders;
    const bool isInMain = context.get_iteration_depth() == 0;
    folders.insert(folders.begin(),
                   isInMain ? options_->folder : fs::path(includedAt_.source).parent_path());
    for (const fs::path& candidate : folders) {
      std::error_code error;
      const fs::path file = (candidate / path).lexically_normal();
      if (!fs::is_regular_file(file, error)) continue;
      included.insert(file);
      path = folder = name = fs::weakly_canonical(file, error).string();
      names_.emplace(name, file.string());
      return true;
    }
    throw InputError(includedAt_,
                     "there is no file " + inQuotes(path) + " to include; name its folder with -I");
  }

  template <class Context>
  bool found_directive(const Context& /*context*/, const WaveToken& directive) {
    isInCondition_ = directive == wave::T_PP_IF || directive == wave::T_PP_ELIF;
    return false;
  }

  template <class Context, class... Rest>
  bool evaluated_conditional_expression(const Context& /*context*/, const Rest&... /*rest*/) {
    return isInCondition_ = false;
  }

  template <class Context, class... Rest>
  bool expanding_function_like_macro(const Context& context, const Rest&... /*rest*/) {
    return enterMacro(context);
  }

  template <class Context, class... Rest>
  bool expanding_object_like_macro(const Context& context, const Rest&... /*rest*/) {
    return enterMacro(context);
  }

  template <class Context, class Container>
  void expanded_macro(const Context& context, const Container& result) {
    count(context, result.size());
  }

  template <class Context, class Container>
  void rescanned_macro(const Context& context, const Container& result) {
    depth_ -= depth_ > 0 ? 1 : 0;
    count(context, result.size());
    if (isInCondition_) {
      requireAtMost(result.size(), 200, "a macro in this condition has more tokens",
                    where(context));
    }
  }

  template <class Context, class Container>
  bool found_warning_directive(const Context& context, const Container& message) {
    std::string& note = warnings.emplace_back(where(context).text() + ": #warning ");
    for (const WaveToken& token : message) note += token.get_value().c_str();
    return true;
  }
  // NOLINTEND(readability-identifier-naming)

 private:
  template <class Context>
  bool enterMacro(const Context& context) {
    if (++depth_ > 64) requireAtMost(depth_, 64, "macros are nested more deeply", where(context));
    return false;
  }

  template <class Context>
  void count(const Context& context, Tokens tokens) {
    constexpr Tokens kMost = 1'000'000;
    tokens_ += tokens + 1;
    if (tokens_ > kMost) requireAtMost(tokens_, kMost, "macros make more tokens", where(context));
  }

  const SourceText* source_;
  const PreprocessorOptions* options_;
  std::map<std::string, std::string> names_;  ///< of the included files, as a message gives them
  Location includedAt_;
  std::size_t includes_ = 0;
  std::size_t bytes_ = 0;
  std::size_t depth_ = 0;
  Tokens tokens_ = 0;
  bool isInCondition_ = false;
};

/// Lets an included file have any encoding that a program may have.
struct ThroughHooks {
  // NOLINTBEGIN(readability-identifier-naming)
  template <class File>
  struct inner {
    template <class Position>
    static void init_iterators(File& file, const Position& /*at*/,
                               wave::language_support language) {
      file.text = file.ctx.get_hooks().read(file.filename.c_str());
      file.first = {file.text.begin(), file.text.end(), Position(file.filename), language};
      file.last = {};
    }

    std::string text;
  };
  // NOLINTEND(readability-identifier-naming)
};

using WaveContext = wave::context<std::string::iterator, wave::cpplexer::lex_iterator<WaveToken>,
                                  ThroughHooks, Hooks>;

/// The cause in one of Wave's messages, without its "error: " or "warning: ".
std::string causeIn(std::string_view description) {
  const std::size_t colon = description.find(": ");
  description.remove_prefix(colon < description.size() ? colon + 2 : 0);
  return "the preprocessor stopped: " + std::string(description.substr(0, description.find('\n')));
}

// A later definition replaces an earlier one, so that -M can override a scenario.
void define(const PreprocessorOptions::Macro& macro, WaveContext& context) {
  const auto refuse = [&] {
    throw InputError(macro.where,
                     inQuotes(macro.definition) + " defines no macro; write NAME or NAME=TEXT");
  };
  try {
    context.remove_macro_definition(
        macro.definition.substr(0, macro.definition.find_first_of("=(")));
    context.add_macro_definition(macro.definition);
  } catch (const wave::cpp_exception&) {
    refuse();
  } catch (const wave::cpplexer::cpplexer_exception&) {
    refuse();
  }
}

// Collects the preprocessed text. A macro's expansion is attributed to the line that uses the
// macro.
void gather(WaveContext& context, SourceText& result) {
  bool isLineOpen = false;
  for (const WaveToken& token : context) {
    const bool isComment = token == wave::T_CCOMMENT || token == wave::T_CPPCOMMENT;
    const std::string_view text(token.get_value().c_str(), token.get_value().size());
    const bool isSpace =
        IS_CATEGORY(std::uint32_t{wave::token_id(token)}, std::uint32_t{wave::WhiteSpaceTokenType});
    if (token == wave::T_NEWLINE || (isComment && text.find('\n') < text.size())) {
      if (std::exchange(isLineOpen, false)) result.text += '\n';
    } else if (isComment || isSpace) {
      if (isLineOpen) result.text += ' ';
    } else if (!text.empty()) {
      if (!std::exchange(isLineOpen, true)) {
        result.origins.push_back(context.get_hooks().where(context));
      }
      result.text += text;
      requireAtMost(result.text.size(), 4 * kMostProgramBytes,
                    "with its macros expanded, the program has more bytes", result.origins.back());
    }
  }
}

}  // namespace

SourceText preprocess(const SourceText& source, const PreprocessorOptions& options,
                      std::vector<fs::path>& filesRead, const Notes& notes) {
  if (options.macros.empty() && !needsPreprocessing(source.text)) return source;
  std::string text = inTermsOfC(source);
  WaveContext context(text.begin(), text.end(), source.start.source.c_str(),
                      Hooks(source, options));
  context.set_language(static_cast<wave::language_support>(
      wave::support_c99 | wave::support_option_preserve_comments |
      wave::support_option_no_character_validation | wave::support_option_long_long));
  context.add_macro_definition(std::string("RAM_DOMAIN_SIZE=32"));
  for (const PreprocessorOptions::Macro& macro : options.macros) define(macro, context);

  SourceText result{{}, source.start};
  const Hooks& hooks = context.get_hooks();
  try {
    gather(context, result);
  } catch (const wave::cpp_exception& error) {
    const bool redefines = error.get_errorcode() == wave::preprocess_exception::macro_redefinition;
    throw InputError(hooks.locate(error.file_name(), error.line_no()),
                     causeIn(error.description()) +
                         (redefines ? "; guard it with #ifndef, or #undef it first" : ""));
  } catch (const wave::cpplexer::cpplexer_exception& error) {
    throw InputError(hooks.locate(error.file_name(), error.line_no()),
                     causeIn(error.description()));
  }
  std::ranges::for_each(hooks.warnings, notes);
  std::ranges::copy(hooks.included, std::back_inserter(filesRead));
  return result;
}

}  // namespace joinsim
