#include <fmt/format.h>

#include "testbenches/support/rows.h"

// What programs mean, from their text to their output files, against answers written out here.

namespace joinsim::testing {
namespace {

const std::string kSmallGraph = R"(
  .decl e, none(a: number, b: number)
  .decl r(a: number)
  e(1, 1). e(1, 2). e(2, 3). e(3, 1). e(4, 3).
)";

}  // namespace

TEST_CASE("Atoms may repeat a variable, hold constants, be redundant or share nothing") {
  CHECK(rowsOf(kSmallGraph + "r(x) :- e(x, x).") == Lines{"1"});
  CHECK(rowsOf(kSmallGraph + "r(x) :- e(x, 3).") == Lines{"2", "4"});
  CHECK(rowsOf(kSmallGraph + "r(7) :- e(2, 3). r(8) :- e(3, 2).") == Lines{"7"});
  CHECK(rowsOf(kSmallGraph + "r(x) :- e(x, x + 1).") == Lines{"1", "2"});
  CHECK(rowsOf(kSmallGraph + "r(y) :- e(1, y), e(1, y), e(_, y).") == Lines{"1", "2"});
  CHECK(rowsOf(kSmallGraph + "r(10 * x + y) :- e(x, 3), e(1, y).") ==
        Lines{"21", "22", "41", "42"});
}

TEST_CASE("A rule with any one atom empty derives nothing") {
  for (const char* body : {"none(x, y), e(y, z), e(z, _)", "e(x, y), none(y, z), e(z, _)",
                           "e(x, y), e(y, z), none(z, _)", "e(x, _), none(_, _)"}) {
    CHECK(rowsOf(kSmallGraph + "r(x) :- " + body + ".").empty());
  }
}

TEST_CASE("Relations of no columns are true or false") {
  const std::string flags = ".decl yes, no, r() yes(). ";
  CHECK(rowsOf(flags + "r() :- yes(), !no().") == Lines{"()"});
  CHECK(rowsOf(flags + "r() :- no().").empty());
  CHECK(rowsOf(flags + "r() :- !yes().").empty());
  CHECK(rowsOf(kSmallGraph +
               ".decl loop() loop() :- r(1). r(2). r(y) :- r(x), e(x, y). r(9) :- loop().") ==
        Lines{"1", "2", "3", "9"});

  const Sandbox box;
  box.write("p.dl", ".decl yes, no() .input yes, no .printsize yes, no");
  box.write("yes.facts", "()\n");
  box.write("no.facts", "");
  CHECK(box.statistics("p.dl")["relations"] == Json{{"yes", 1}, {"no", 0}});
}

TEST_CASE("Negation works with constants, with wildcards and alone") {
  CHECK(rowsOf(kSmallGraph + "r(x) :- e(x, _), !e(x, 3).") == Lines{"1", "3"});
  CHECK(rowsOf(kSmallGraph + "r(x) :- e(x, _), !e(_, x).") == Lines{"4"});
  CHECK(rowsOf(kSmallGraph + "r(x) :- e(x, _), !e(x, x), !e(x + 1, _).") == Lines{"4"});
  CHECK(rowsOf(kSmallGraph + "r(1) :- !none(_, _). r(2) :- !e(_, _).") == Lines{"1"});
  CHECK(rowsOf(kSmallGraph + "r(1) :- !e(1, 2). r(2) :- !e(2, 1).") == Lines{"2"});
  CHECK(rowsOf(
            kSmallGraph +
            ".decl t(a: number, b: number, c: number) t(5, 2, 5). r(x) :- e(_, x), !t(_, x, _).") ==
        Lines{"1", "3"});
}

TEST_CASE("Disjunctions nest, and may be negated") {
  CHECK(rowsOf(kSmallGraph + "r(x) :- e(x, y), (y = 2; y = 3, x > 2).") == Lines{"1", "4"});
  CHECK(rowsOf(kSmallGraph + "r(x) :- e(x, y), !(x < y; e(y, y)).") == Lines{"4"});
  CHECK(rowsOf(kSmallGraph + "r(1) :- true. r(2) :- false. r(3) :- !false, (1 + 1) * 2 = 4.") ==
        Lines{"1", "3"});
}

TEST_CASE("No key is a sentinel, and no bound wraps") {
  const std::string keys = ".decl k, r(a: number) k(-2147483648). k(-1). k(0). k(2147483647). ";
  CHECK(rowsOf(keys + "r(y) :- k(x), k(y), x < y.") == Lines{"-1", "0", "2147483647"});
  CHECK(rowsOf(keys + "r(y) :- k(x), k(y), x > y.") == Lines{"-2147483648", "-1", "0"});
  CHECK(rowsOf(keys + "r(x) :- k(x), x < -2147483648; k(x), x > 2147483647.").empty());
  CHECK(rowsOf(keys + "r(x) :- k(x), x <= -2147483648; k(x), x >= 2147483647.") ==
        Lines{"-2147483648", "2147483647"});
  CHECK(rowsOf(keys + "r(x) :- k(x), !k(x + 1).") == Lines{"-2147483648", "0"});
  CHECK(rowsOf(".decl k, r(a: unsigned) k(0). k(4294967295). r(x) :- k(x), x > 5.") ==
        Lines{"4294967295"});
}

TEST_CASE("A seek may cross a line or a page, and end on the last element") {
  std::string program = ".decl n, r(a: number) n(0). n(x + 1) :- n(x), x < 40. ";
  Lines expected;
  for (unsigned target = 5; target <= 41; ++target) {
    program += fmt::format("r(x) :- n(x), x >= {0}, x < {0} + 1. ", target);
    if (target <= 40) expected.insert(std::to_string(target));
  }
  CHECK(rowsOf(program, set("hardware.page_cache.page_nodes", 16)) == expected);
}

TEST_CASE("Derivations are not counted as tuples") {
  const Sandbox box;
  box.write("p.dl", kSmallGraph + ".printsize r r(y) :- e(x, y).");
  const Json statistics = box.statistics("p.dl");
  CHECK(statistics["results"] == 5);
  CHECK(statistics["relations"]["r"] == 3);
}

TEST_CASE("Symbols compare in their order, not in the order in which they were read") {
  CHECK(rowsOf(R"(.decl s, r(a: symbol) s("pear"). s("Zoo"). s("apple"). s("peach").
                  r(x) :- s(x), x > "a", x < "pear". r(max(x, "zz")) :- s(x).)") ==
        Lines{"apple", "peach", "zz"});
}

TEST_CASE("Arithmetic has Souffle's meaning, in the ALU and in the reference") {
  const auto check = [](const char* type,
                        const std::vector<std::pair<std::string, std::string>>& cases) {
    std::string program = fmt::format(".decl r(index: number, value: {})\n", type);
    Lines expected;
    for (std::size_t index = 0; index < cases.size(); ++index) {
      program += fmt::format("r({}, x) :- x = {}.\n", index, cases[index].first);
      if (!cases[index].second.empty()) {
        expected.insert(fmt::format("{} {}", index, cases[index].second));
      }
    }
    CHECK(rowsOf(program) == expected);
  };
  check("number", {{"1 + 2 * 3 - 4", "3"},
                   {"10 - 3 - 2", "5"},
                   {"-7 / 2", "-3"},
                   {"-7 % 2", "-1"},
                   {"-2 ^ 2", "-4"},
                   {"2 ^ 3 ^ 2", "512"},
                   {"2 ^ -1", "0"},
                   {"(-1) ^ -3", "-1"},
                   {"3 ^ 30", "-2147483648"},
                   {"2147483647 + 1", "-2147483648"},
                   {"65536 * 65537", "65536"},
                   {"-2147483648 / -1", "-2147483648"},
                   {"0xF0 band 0b111100 bor 1", "49"},
                   {"6 bxor 3", "5"},
                   {"bnot 0", "-1"},
                   {"1 bshl 33", "2"},
                   {"-8 bshr 1", "-4"},
                   {"-8 bshru 28", "15"},
                   {"2 land 4", "1"},
                   {"0 lor 4", "1"},
                   {"2 lxor 4", "0"},
                   {"lnot 5", "0"},
                   {"min(3, -1, 2)", "-1"},
                   {"max(3, -1)", "3"},
                   {"1 / 0", ""},
                   {"1 % 0", ""}});
  check("unsigned", {{"0 - 1", "4294967295"},
                     {"4294967295 / 2", "2147483647"},
                     {"0x80000000 bshr 31", "1"},
                     {"3 ^ 21", "1870418611"},
                     {"max(1u, 4294967295)", "4294967295"}});
}

TEST_CASE("Rules with several recursive atoms, and mutual recursion, are complete") {
  const std::string hardware =
      set("hardware.evaluator.merge_into_full", GENERATE("at_fixpoint", "every_iteration"));
  // 12 needs 5, which is in NEW by then, and 7, which is a DELTA. 1 is in FULL.
  CHECK(rowsOf(R"(.decl r(a: number) .decl sum(a: number, b: number, c: number)
                  sum(1, 1, 5). sum(5, 1, 6). sum(1, 6, 7). sum(5, 7, 12). sum(12, 2, 99).
                  r(1). r(c) :- r(a), r(b), sum(a, b, c).)",
               hardware) == Lines{"1", "5", "6", "7", "12"});
  CHECK(rowsOf(".decl r, odd(a: number) r(0). odd(x + 1) :- r(x), x < 5. r(x + 1) :- odd(x).",
               hardware) == Lines{"0", "2", "4", "6"});
}

}  // namespace joinsim::testing
