#pragma once

#include "testbenches/support/random_program.h"

namespace joinsim::testing {

/// A stratified program of random facts and rules, with recursion, negation, comparisons and
/// arithmetic. Values come from a small domain, so it has a fixpoint.
///
/// A rich one also has aggregates and ranges, and takes detours through records, symbols and floats
/// that change no value. The macro PLAIN leaves those out, which must give the same relations.
class RandomRecursiveProgram {
 public:
  enum class Features : std::uint8_t { basic, rich };

  explicit RandomRecursiveProgram(Dice& dice, Features features = Features::basic)
      : dice_(dice), domain_(dice.between(3, 9)), isRich_(features == Features::rich) {
    if (isRich_) text = kDetours;
    for (unsigned count = dice.between(2, 3); count > 0; --count) addRelation(0);
    for (unsigned count = dice.between(1, 4); count > 0; --count) addRelation(dice.between(1, 2));
    for (const Relation& head : relations_) {
      for (unsigned count = head.stratum == 0 ? 0 : dice.between(2, 4); count > 0; --count) {
        addRule(head, count == 1);
      }
    }
  }

  std::string text;

 private:
  using Terms = std::vector<std::string>;

  static constexpr const char* kDetours = R"(
    .type Box = Empty {} | Full {content: number}
    #ifdef PLAIN
    #define SPELT(x) ((x) + 0)
    #define HALVED(x) ((x) % 99)
    #define BOXED(x, y) y = x
    #define READ(relation, ...) relation(__VA_ARGS__)
    #else
    #define SPELT(x) to_number(substr(cat("n", to_string(x)), 1, 99))
    #define HALVED(x) to_number(to_float((x) % 99) / 2.0 * 2.0)
    #define BOXED(x, y) y##box = $Full(x), y##box != $Empty, y##box = $Full(y)
    #define READ(relation, ...) packed_##relation([__VA_ARGS__])
    #endif
  )";

  struct Relation {
    std::string name;
    unsigned arity;
    unsigned stratum;
  };

  bool oneIn(unsigned chances) { return dice_.between(1, chances) == 1; }

  std::string constant() {
    if (oneIn(20)) return dice_.oneOf(std::array{"-2147483648", "-1", "2147483647"});
    return std::to_string(dice_.between(0, domain_));
  }

  template <class MakeTerm>
  static std::string atom(const Relation& relation, MakeTerm makeTerm) {
    Terms terms(relation.arity);
    std::ranges::generate(terms, makeTerm);
    return fmt::format("{}({})", relation.name, fmt::join(terms, ", "));
  }

  void addRelation(unsigned stratum) {
    const Relation& relation = relations_.emplace_back(
        Relation{fmt::format("r{}", relations_.size()),
                 dice_.oneOf(std::array{0U, 1U, 1U, 2U, 2U, 2U, 2U, 3U}), stratum});
    text += ".decl " +
            atom(relation, [column = 0]() mutable { return fmt::format("c{}: number", column++); });
    text += "\n.printsize " + relation.name + "\n";
    const unsigned facts = stratum == 0 ? dice_.between(0, 4 * domain_) : oneIn(2) ? 0 : 2;
    for (unsigned fact = 0; fact < facts; ++fact) {
      text += atom(relation, [&] { return constant(); }) + ".\n";
    }
    if (isRich_ && relation.arity > 0) addPackedCopy(relation);
  }

  void addPackedCopy(const Relation& relation) {
    const auto fields = [&](const char* form) {
      Terms terms;
      while (terms.size() < relation.arity) {
        terms.push_back(fmt::format(fmt::runtime(form), terms.size()));
      }
      return fmt::to_string(fmt::join(terms, ", "));
    };
    text += fmt::format(
        ".type Of_{0} = [{1}] .decl packed_{0}(row: Of_{0}) packed_{0}([{2}]) :- {0}({2}).\n",
        relation.name, fields("c{}: number"), fields("c{}"));
  }

  /// Its own variables end in its number. A min or a max may leave one of them bound, as a witness.
  std::string aggregate(unsigned stratum, unsigned depth, bool mayHaveWitness) {
    const std::size_t outside = bound_.size();
    const std::string own = std::to_string(++aggregates_);
    Terms body;
    Terms bound;
    for (unsigned count = dice_.between(1, 2); count > 0; --count) {
      body.push_back(atom(relationBelow(stratum), [&]() -> std::string {
        if (oneIn(3)) return argument(false);
        return bound.emplace_back(dice_.oneOf(std::array{"p", "q"}) + own);
      }));
    }
    bound_.insert(bound_.end(), bound.begin(), bound.end());
    if (depth < 3 && oneIn(4)) {
      body.push_back(fmt::format("n{} = {}", own, aggregate(stratum, depth + 1, false)));
      bound_.push_back("n" + own);
    }
    addConditions(stratum, body);
    const std::string name = dice_.oneOf(std::array{"count", "sum", "min", "max", "mean"});
    const std::string target = name == "count"  ? ""
                               : name == "mean" ? "to_float(" + value() + ") / 3.0"
                                                : value();
    bound_.resize(outside);
    if (mayHaveWitness && !bound.empty() && (name == "min" || name == "max")) {
      bound_.push_back(bound.front());
    }
    const std::string whole = fmt::format("{} {} : {{ {} }}", name, target, fmt::join(body, ", "));
    return name == "mean" ? "to_number(" + whole + ")" : whole;
  }

  void addRichLiterals(unsigned stratum, Terms& body) {
    const auto define = [&](const std::string& name, const std::string& literal) {
      body.push_back(literal);
      bound_.push_back(name);
    };
    if (const std::size_t before = bound_.size(); oneIn(2)) {
      const std::string extreme = aggregate(stratum, 1, true);
      if (bound_.size() > before) body.push_back(bound_.back() + " != 77");
      define("g", fmt::format("g = ({}) % {}", extreme, domain_));
    }
    if (oneIn(5)) {
      define("h", fmt::format("h = {}", aggregate(stratum, 1, false)) + ", h < 9, h >= 0");
    }
    if (oneIn(5)) {
      const std::string step = dice_.oneOf(std::array{"", ", 2", ", -1", ", 0"});
      define("i", fmt::format("i = range({} % 9, {}{})", value(), dice_.between(0, domain_), step));
    }
    if (oneIn(5)) define("k", "BOXED(" + value() + ", k)");
  }

  const Relation& relationBelow(unsigned stratum) {
    while (true) {
      if (const Relation& relation = dice_.oneOf(relations_); relation.stratum < stratum) {
        return relation;
      }
    }
  }

  std::string value() {
    if (bound_.empty() || oneIn(8)) return constant();
    std::string left = dice_.oneOf(bound_);
    if (isRich_ && oneIn(8)) return (oneIn(2) ? "SPELT(" : "HALVED(") + left + ")";
    if (!oneIn(4)) return left;
    const char* op =
        dice_.oneOf(std::array{"+", "+", "-", "*", "/", "%", "^", "bxor", "bshl", "bshr"});
    return fmt::format("({} {} {}) % {}", left, op, value(), domain_);
  }

  std::string argument(bool binds) {
    if (oneIn(7)) return "_";
    if (!binds || oneIn(10)) return value();
    return bound_.emplace_back(dice_.oneOf(std::array{"a", "b", "c", "d"}));
  }

  void addConditions(unsigned stratum, Terms& body) {
    while (oneIn(3)) {
      body.push_back("!" + atom(relationBelow(stratum), [&] { return argument(false); }));
    }
    while (oneIn(3)) {
      const std::string left = value();
      const char* comparison = dice_.oneOf(std::array{"<", "<=", ">", ">=", "=", "!=", "!="});
      body.push_back(fmt::format("{} {} {}", left, comparison, value()));
    }
  }

  void addRule(const Relation& head, bool isBase) {
    bound_.clear();
    Terms body;
    for (unsigned count = dice_.between(1, 3); count > 0; --count) {
      const Relation& relation =
          !isBase && oneIn(3) ? head : relationBelow(head.stratum + (isBase ? 0 : 1));
      body.push_back(atom(relation, [&] { return argument(true); }));
      if (isRich_ && relation.arity > 0 && oneIn(3)) {
        body.back() = "READ(" + body.back().replace(relation.name.size(), 1, ", ");
      }
    }
    if (isRich_) addRichLiterals(head.stratum, body);
    if (oneIn(4)) {
      body.push_back("z = " + value());
      bound_.emplace_back("z");
    }
    addConditions(head.stratum, body);
    text += fmt::format("{} :- {}.\n", atom(head, [&] { return value(); }), fmt::join(body, ", "));
  }

  Dice& dice_;
  const unsigned domain_;
  const bool isRich_;
  unsigned aggregates_ = 0;
  std::vector<Relation> relations_;
  Terms bound_;
};

}  // namespace joinsim::testing
