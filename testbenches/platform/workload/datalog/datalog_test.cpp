#include "platform/workload/datalog/planner.h"
#include "testbenches/support/programs.h"
#include "testbenches/support/sandbox.h"

namespace joinsim::testing {
namespace {

const std::string kEdgeDecls = ".decl e(a: number, b: number)\n.decl r(a: number, b: number)\n";
using Levels = std::vector<std::vector<unsigned>>;

Levels atomsOfLevels(const RulePlan& plan) {
  Levels atoms;
  for (const LevelPlan& level : plan.levels) atoms.push_back(level.atoms);
  return atoms;
}

/// The variable order of each way to join a rule.
std::string ordersOf(const std::string& rule) {
  const Program program = programOf(kEdgeDecls + rule);
  std::string text;
  for (const RulePlan& plan : planJoins(program, {}).rules) {
    for (const LevelPlan& level : plan.levels) {
      text += program.rules[0].variables[level.variable] + " ";
    }
    text.back() = ';';
  }
  return text;
}

}  // namespace

TEST_CASE("A program may hold comments, facts, options and several heads") {
  const Program program = programOf(R"dl(
    /* a block
       comment */ .decl e, f(a: number, ?b: symbol) // a line comment
    .input e(IO=file, filename="edges.txt", delimiter="\t", headers=true)
    .output p, q()
    e(-1, "a \"b\"\\").e(2, "").
    p(x), q(x) :- e(x, y), f(_, y).
    .decl p, q(a: number))dl");
  const Relation& edges = program.relations.at(0);
  CHECK(edges.inputs.at(0).filename == "edges.txt");
  CHECK(edges.inputs.at(0).format.delimiter == "\t");
  CHECK(edges.inputs.at(0).format.headers);
  CHECK(decodeNumber(edges.facts[0][0], Type::number) == -1);
  CHECK(program.dictionary.symbols.decode(edges.facts[0][1]) == R"(a "b"\)");
  REQUIRE(program.rules.size() == 2);
  CHECK(program.textOf(program.rules[1]) == "q(x) :- e(x, y), f(_, y).");
  CHECK(program.rules[1].where.text() == "p.dl:7");
}

TEST_CASE("A bad program is refused with its line and cause") {
  const auto [text, error] = GENERATE(table<std::string, std::string>({
      {"r(x, y) :- e(x, y)\n\n.output r", "3: syntax error: expected ',' or '.', found '.output'"},
      {"r(x, y) :- e(x, y)\n\n", "3: syntax error: expected ',' or '.', found the end"},
      {"r(x, y) :-\n e(x y).", "4: syntax error: expected ',' or ')', found 'y).'"},
      {"r(x, y) <- e(x, y).", "3: syntax error: expected ':-' or '.', found '<-'"},
      {"r(x, y) :- e(x, y),\n.", "4: syntax error: expected an atom"},
      {".decl s(a number)", "3: syntax error: expected ':' and a type"},
      {"e(1, \"2).\n", "3: syntax error: expected the closing quote"},
      {"\n/* open\n\n", "4: this comment is never closed"},
      {".ouput r", "3: the directive '.ouput' is not supported; did you mean '.output'?"},
      {"r(x, y) :- ee(x, y).", "3: relation 'ee' is not declared; did you mean 'e'?"},
      {".decl e(a: number)", "3: relation 'e' is declared twice"},
      {"r(x, y) :- e(x, y, z).", "3: 'e' has 2 columns, but is given 3 arguments"},
      {"r(x, z) :- e(x, y).", "3: 'z' is ungrounded in this rule for r"},
      {"r(x, _) :- e(x, y).", "3: '_' can only be an argument of an atom in a body"},
      {"e(1, x).", "3: 'x' is ungrounded: a fact holds constants only"},
      {"e(1, \"x\").", "3: type error: 'x' is not of type number"},
      {"e(1, 2147483648).", "3: '2147483648' is out of range"},
      {".decl s(a: symbol)\nr(x, y) :- e(x, y), s(y).",
       "4: type error: 'y' is used both as number and as symbol"},
      {".input e(IO=sqlite)", "3: the option 'IO=sqlite' is not supported"},
      {"r(x, y) :- e(x, x), x < y.", "3: 'y' is ungrounded"},
      {"r(x, x) :- e(x, x),\n!e(x, y).", "4: 'y' is ungrounded"},
      {"r(x, x) :- e(x + 1, _).", "3: 'x' is ungrounded"},
      {"r(x, y) :- x = y, y = x.", "3: 'x' is ungrounded"},
      {"r(x, y) :- e(x, y); e(x, _).", "3: 'y' is ungrounded"},
      {"r(x, y) :- e(x, y), !r(y, x).", "3: negation through recursion: 'r'"},
      {"e(x, y) :- r(x, y).\nr(x, x) :- r(x, _), !e(x, _).", "4: negation through recursion: 'e'"},
      {"r(x, y) :- e(x, y), x < \"a\".", "3: type error: 'a' is not of type number"},
      {"r(x, y) :- e(x, y), x < 1u.", "3: type error: '1u' is not of type number"},
      {".decl s(a: symbol) s(x - y) :- s(x), s(y).",
       "3: type error: '-' does not apply to type symbol"},
      {"e(1, 2.5).", "3: type error: '2.5' is not of type number"},
      {".decl f(a: float) f(x % 2) :- f(x).", "3: type error: '%' does not apply to type float"},
      {"e(1, [2]).", "3: type error: '[...]' is not of type number"},
      {".type P = [a: number] .decl p(a: P) p([1, 2]).",
       "3: type error: P has 1 field, but is given 2"},
      {".type P = [a: number] .decl p(a: P) p(x) :- p(x), p(y), x < y.",
       "3: type error: records have no order"},
      {".type P = [a: number] .decl p(a: P) r(x, x) :- e(x, _), !p([_]).",
       "3: a record with '_', or an aggregate, is ungrounded"},
      {".type T = Leaf {} .decl t(a: T) t($Lea).",
       "3: branch 'Lea' is not declared; did you mean 'Leaf'?"},
      {".type T = A {} .type U = A {}", "3: branch 'A' is declared twice"},
      {"e(1, strlen(\"a\", \"b\")).", "3: 'strlen' takes at most 1 argument, but is given 2"},
      {"r(x, n) :- e(x, _), n = count : r(x, _).", "3: aggregation through recursion: 'r'"},
      {"r(x, n) :- n = count : e(x, _).", "3: 'x' is ungrounded outside this count"},
      {"r(1, n) :- n = sum x : e(_, y).", "3: 'x' is ungrounded in this rule"},
      {"r(1, n) :- n = sum : e(_, y).", "3: syntax error: write 'count : {...}'"},
      {"r(a, b) :- a = count : e(b, _), b = count : e(a, _).", "3: 'a' is ungrounded"},
      {".decl s(a: number) eqrel", "3: an eqrel needs two columns of one type"},
      {".comp Graph {} .init g = Grap",
       "3: component 'Grap' is not declared; did you mean 'Graph'?"},
      {".comp G<T> {} .init g = G", "3: 'G' has 1 parameter, but is given 0 arguments"},
      {".comp G { .override e } .init g = G", "3: 'e' cannot be overridden"},
      {".comp G {\n e(1, 2).", "4: syntax error: expected a directive, a rule or '}'"},
      {".decl u(a: unsigned) u(-1).", "3: '-1' is out of range"},
      {".type A <: number .decl a(x: A) a(x) :- e(x, _).",
       "3: type error: 'x' is of type number, but a takes A"},
      {".type A <: number .type B <: number .decl a(x: A) .decl b(x: B) r(x, x) :- a(x), b(x).",
       "3: type error: 'x' is used both as A and as B"},
      {".type A = number | symbol", "3: the members of a union must be of one primitive type"},
      {".type A = B .type B = A", "3: type 'A' is defined through itself"},
      {".decl s(a: numbr)", "3: type 'numbr' is not declared; did you mean 'number'?"},
      {"r(x, x) :- nosuch(x), false.", "3: relation 'nosuch' is not declared"},
      {"r(x, x) :- e(x, true).", "3: expected a value, found 'true'"},
      {".decl s(a: number, a: number)", "3: attribute 'a' is declared twice"},
      {"e(1 / 0, 1).", "3: division by zero"},
      {"r(x, y) :- e(x, y), x.", "3: syntax error: expected an atom or a comparison, found 'x'"},
      {"r(x, y) :- e(x, y), 1 < x < 3.", "3: expected a value, found '<'"},
      {"e(1, " + std::string(5000, '('), "3: nested too deeply"},
      {"e(1, " + std::string(5000, '-') + "1).", "3: nested too deeply"},
  }));
  CAPTURE(text.substr(0, 99));
  CHECK_THROWS_WITH(programOf(kEdgeDecls + text), Contains("p.dl:" + error));
}

TEST_CASE("What the hardware cannot evaluate is refused by name") {
  const auto [text, feature] = GENERATE(table<std::string, std::string>({
      {"r(x, ord(\"a\")) :- e(x, y).", "the functor 'ord'"},
      {"r(x, autoinc()) :- e(x, y).", "the functor 'autoinc'"},
      {"r(x, @f(y)) :- e(x, y).", "user-defined functors"},
      {".functor f(a: number): number", "user-defined functors"},
      {"r(1, count : { e(x, 1); e(1, x) }).", "a disjunction inside an aggregate"},
      {"r(1, 1) :- match(\"(a)\\\\1\", \"aa\").", "the pattern '(a)\\1' refers back"},
      {"r(1, 1) :- match(\"a(?=b)\", \"a\").", "the pattern 'a(?=b)' looks ahead"},
      {"r(as(1.5, number), 1).", "a conversion from float to number by as"},
      {"r(x, $) :- e(x, _).", "the counter $"},
      {"r(x, y) <= r(x, z) :- y < z.", "subsumption"},
      {".decl s(a: number) choice-domain a", "choice-domain"},
      {"@[doc] .decl s(a: number)", "annotations"},
      {".limitsize r(n=4)", "the directive '.limitsize'"},
      {".pragma \"fact-dir\" \"elsewhere\"", "the pragma 'fact-dir'"},
  }));
  CHECK_THROWS_WITH(programOf(kEdgeDecls + text),
                    Contains("p.dl:3: " + feature) && Contains("not supported"));
}

TEST_CASE("Hints, subtypes, aliases and unions are accepted") {
  const Program program = programOf(R"(
    .pragma "magic-transform" "*"
    .type Even <: number .type Odd <: number .type Whole = Even | Odd .type Integer = Whole
    .decl even(x: Even) btree magic
    .decl odd(x: Odd) brie no_magic
    .decl any(x: Integer) no_inline
    any(x) :- even(x); odd(x).
    even(y) :- any(y), even(x), x = y. .plan 0: (2, 1), 1: (1, 2)
    odd(x + 1) :- even(x).)");
  CHECK(program.rules.size() == 4);
  CHECK(program.relations[2].columns[0].type == Type::number);
}

TEST_CASE("Strata put each relation after what it reads, and mutual recursion together") {
  const Program program = programOf(R"(
    .decl in, last, p, q, left, right(x: number)
    last(x) :- p(x), !left(x).
    p(x) :- q(x). q(x) :- p(x); right(x).
    left(x) :- in(x). right(x) :- in(x).)");
  Levels strata;
  for (const Stratum& stratum : program.strata) strata.push_back(stratum.relations);
  CHECK(strata == Levels{{4, 5}, {2, 3}, {1}});
  CHECK(program.strata[1].isRecursive);
  CHECK(program.isStreamed(1));
  CHECK_FALSE(program.isStreamed(4));
}

TEST_CASE("The planner goes left to right, and shares a trie between clauses") {
  const Program program = programOf(kEdgeDecls + "r(z, x) :- e(x, y), e(y, z), e(z, x).");
  const JoinPlan plan = planJoins(program, {});
  CHECK(plan.tries == std::vector<TriePlan>{{0, {0, 1}}, {0, {1, 0}}, {1, {0, 1}}});
  CHECK(plan.rules[0].tries == std::vector{0U, 0U, 1U});
  CHECK(atomsOfLevels(plan.rules[0]) == Levels{{0, 2}, {0, 1}, {1, 2}});
}

TEST_CASE("The planner puts named variables first and wildcards last") {
  const Program program = programOf(kEdgeDecls + "r(x, y) :- e(x, y), e(_, x).");
  const JoinPlan plan = planJoins(program, {{"r", {"y"}, {}}});
  CHECK(plan.tries == std::vector<TriePlan>{{0, {1, 0}}});
  CHECK(atomsOfLevels(plan.rules[0]) == Levels{{0}, {0, 1}});
  CHECK_THROWS_WITH(planJoins(program, {{"", {"w"}, {"s.yaml", 4}}}),
                    Contains("s.yaml:4: variable_order names 'w'"));
}

TEST_CASE("The planner starts from constants and the DELTA, and avoids cross products") {
  CHECK(ordersOf("r(x, z) :- e(x, y), r(y, z).") == "y x z;");
  CHECK(ordersOf("r(x, y) :- e(a, x), r(a, b), e(b, y).") == "a b x y;");
  CHECK(ordersOf("r(a, d) :- r(a, b), e(b, c), r(c, d).") == "b c a d;c b a d;");
  CHECK(ordersOf("r(a, d) :- e(a, b), e(c, d), e(b, d).") == "a b d c;");
  CHECK(ordersOf("r(x, z) :- e(x, y), e(z, 7), e(y, z).") == "$1 z y x;");
  CHECK(ordersOf("r(x, z) :- e(x, y), e(z, 1), e(2, x), e(y, z).") == "$1 $2 x y z;");
  CHECK(ordersOf("r(x, x) :- e(x + 1, _), e(x, _).") == "x $1;");
}

TEST_CASE("The planner puts each condition at the first level that binds it") {
  const Program program =
      programOf(kEdgeDecls + "r(x, z) :- e(x, y), e(y, z), y > x, x != y, !e(y, x), x + z < 9.");
  const std::vector<LevelPlan> levels = planJoins(program, {}).rules[0].levels;
  CHECK(program.textOf(program.rules[0], levels[1].bounds.at(0)) == "y > x");
  CHECK(program.textOf(program.rules[0], levels[1].tests.at(0)) == "x != y");
  CHECK(program.textOf(program.rules[0], levels[2].tests.at(0)) == "x + z < 9");
  CHECK(levels[1].negated == std::vector{2U});
  CHECK(levels[2].negated.empty());
}

}  // namespace joinsim::testing
