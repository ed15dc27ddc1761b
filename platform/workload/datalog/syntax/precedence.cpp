#include "platform/workload/datalog/syntax/precedence.h"

#include <algorithm>
#include <map>
#include <string_view>

namespace joinsim {
namespace {

using syntax::Term;

constexpr unsigned kNegationStrength = 3;
constexpr unsigned kSignStrength = 14;

unsigned strengthOf(const Term& infix) {
  static const std::map<std::string_view, unsigned> strengths{
      {";", 1},    {",", 2},     {"=", 4},     {"!=", 4},    {"<", 4},      {"<=", 4},
      {">", 4},    {">=", 4},    {"lor", 5},   {"lxor", 6},  {"land", 7},   {"bor", 8},
      {"bxor", 9}, {"band", 10}, {"bshl", 11}, {"bshr", 11}, {"bshru", 11}, {"+", 12},
      {"-", 12},   {"*", 13},    {"/", 13},    {"%", 13},    {"^", 15}};
  return strengths.at(infix.text);
}

std::size_t heightOf(const Term& term) {
  std::size_t height = 0;
  for (const Term& operand : term.operands) height = std::max(height, heightOf(operand));
  return height + 1;
}

class Climber {
 public:
  explicit Climber(Chain& chain) : next_(chain.begin()), end_(chain.end()) {}

  /// The longest term from here on whose operators all bind more tightly than `strength`.
  Term above(unsigned strength, unsigned depth) {
    Term left = std::move(*next_++);
    requireShallow(depth, left);
    if (left.kind == Term::Kind::operation && left.operands.empty()) {
      left.operands.push_back(
          above(left.text == "!" ? kNegationStrength : kSignStrength, depth + 1));
    }
    while (next_ != end_ && strengthOf(*next_) > strength) {
      Term infix = std::move(*next_++);
      const bool isList = infix.text == "," || infix.text == ";";
      Term right = above(strengthOf(infix) - (infix.text == "^" ? 1 : 0), depth + 1);
      if (!isList || !left.isOperation(infix.text)) {
        requireShallow(heightOf(left), infix);
        infix.operands.push_back(std::move(left));
        left = std::move(infix);
      }
      left.operands.push_back(std::move(right));
    }
    return left;
  }

 private:
  static void requireShallow(std::size_t depth, const Term& term) {
    if (depth > kDeepestTerm) {
      throw InputError(term.where,
                       "nested too deeply: the limit is " + std::to_string(kDeepestTerm));
    }
  }

  Chain::iterator next_;
  Chain::iterator end_;
};

}  // namespace

Term applyPrecedence(Chain chain) {
  return Climber(chain).above(0, 0);
}

}  // namespace joinsim
