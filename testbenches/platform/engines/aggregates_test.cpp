#include "testbenches/support/engines.h"
#include "testbenches/support/rows.h"

// Aggregates, ranges and floats, against answers written out here.

namespace joinsim::testing {
namespace {

const std::string kSales = R"(
  .decl shop(s: number)
  .decl sale, none(s: number, item: number, price: number)
  shop(1). shop(2). shop(3).
  sale(1, 10, 5). sale(1, 11, 5). sale(1, 12, -2). sale(2, 10, 7).
)";
const std::string kOneColumn = kSales + ".decl r(a: number)\n";
const std::string kTwoColumns = kSales + ".decl r(a: number, b: number)\n";

}  // namespace

TEST_CASE("A group without bindings has a count and a sum of 0, and no other aggregate") {
  const std::string on = hardware(GENERATE("pes: 1", "preset: tuned, units: 3, pes: 2"));
  const auto perShop = [&](const std::string& aggregate) {
    return rowsOf(kTwoColumns + "r(s, n) :- shop(s), n = " + aggregate + ".", on);
  };
  CHECK(perShop("count : sale(s, _, _)") == Lines{"1 3", "2 1", "3 0"});
  CHECK(perShop("sum p : sale(s, _, p)") == Lines{"1 8", "2 7", "3 0"});
  CHECK(perShop("min p : sale(s, _, p)") == Lines{"1 -2", "2 7"});
  CHECK(perShop("max (p * s) + 1 : { sale(t, _, p), t <= s }") == Lines{"1 6", "2 15", "3 22"});
  CHECK(perShop("to_number(3.0 * mean p : sale(s, _, p))") == Lines{"1 8", "2 21"});
  CHECK(perShop("count : none(s, _, _)") == Lines{"1 0", "2 0", "3 0"});
  CHECK(perShop("count : none(_, _, _)") == Lines{"1 0", "2 0", "3 0"});
  CHECK(perShop("max p : none(_, _, p)").empty());
}

TEST_CASE("An aggregate of one atom sees its tuples, and one of a join its named variables") {
  CHECK(rowsOf(kOneColumn + "r(sum p : sale(_, _, p)).") == Lines{"15"});
  CHECK(rowsOf(kOneColumn + "r(sum p : { sale(s, _, p), shop(s) }).") == Lines{"10"});
  CHECK(rowsOf(kOneColumn + "r(sum p : { sale(s, i, p), shop(s) }).") == Lines{"15"});
  CHECK(rowsOf(kOneColumn + "r(count : { shop(s), !sale(s, _, _) }).") == Lines{"1"});
  CHECK(rowsOf(kOneColumn + "r(count : { shop(s), sale(_, _, _), !none(_, _, _) }).") ==
        Lines{"3"});
  CHECK(rowsOf(kOneColumn + "r(s) :- shop(s), 1 = count : { s > 1 }.") == Lines{"2", "3"});
  CHECK(rowsOf(kOneColumn + ".decl on, off() on(). r(10 * count : on() + count : off()).") ==
        Lines{"10"});
}

TEST_CASE("Aggregates nest, have variables of their own, and min and max have witnesses") {
  CHECK(rowsOf(kOneColumn + "r(max n : { shop(s), n = count : sale(s, _, _) }).") == Lines{"3"});
  CHECK(rowsOf(kTwoColumns + "r(p, n) :- shop(p), n = max p : sale(_, _, p).") ==
        Lines{"1 7", "2 7", "3 7"});
  CHECK(rowsOf(kTwoColumns + "r(s, i) :- shop(s), _ = max p : sale(s, i, p).") ==
        Lines{"1 10", "1 11", "2 10"});
  CHECK(rowsOf(kTwoColumns + "r(s, n) :- n = min c : { shop(s), c = count : sale(s, _, _) }.") ==
        Lines{"3 0"});
  CHECK(rowsOf(kTwoColumns + "r(i, count : { sale(s, _, p), p = max q : sale(_, i, q) }).") ==
        Lines{"10 1"});
  CHECK(rowsOf(kTwoColumns +
               "r(s, t) :- _ = max p : sale(s, _, p), _ = min q : { sale(t, _, q), t < s }.") ==
        Lines{"2 1"});
  CHECK(rowsOf(kOneColumn + "r(s) :- shop(s), sale(s, _, sum p : sale(s, _, p)).") == Lines{"2"});
  CHECK(rowsOf(kOneColumn + "r(1). r(n + count : { shop(s), s >= n }) :- r(n).") ==
        Lines{"1", "4"});
}

TEST_CASE("count, sum, min and max are still names") {
  CHECK(rowsOf(kOneColumn + R"(.decl sum(a: number) sum(4).
    r(min(count, max) + count : shop(_)) :- sum(count), shop(max), count * 2 > max.)") ==
        Lines{"4", "5", "6"});
}

TEST_CASE("An aggregate's atom is joined with the atom that groups it") {
  const Sandbox box;
  box.write("p.dl", kTwoColumns + "r(s, n) :- sale(s, _, _), n = count : sale(s, _, _).");
  CHECK_THAT(box.joinsim("explain p.dl").out, Contains("level 1, _'1: start the count"));
  CHECK(rowsOf(box.read("p.dl")) == Lines{"1 3", "2 1"});
  CHECK(rowsOf(kTwoColumns + "r(s, n) :- none(s, _, _), n = count : none(s, _, _).").empty());
}

TEST_CASE("A range goes up or down, and ends before it would wrap") {
  const auto valuesOf = [](const std::string& type, const std::string& arguments) {
    return rowsOf(".decl r(a: " + type + ") r(range(" + arguments + ")).");
  };
  CHECK(valuesOf("number", "-1, 2") == Lines{"-1", "0", "1"});
  CHECK(valuesOf("number", "2, -1") == Lines{"2", "1", "0"});
  CHECK(valuesOf("number", "9, 0, -4") == Lines{"9", "5", "1"});
  CHECK(valuesOf("number", "0, 9, -4").empty());
  CHECK(valuesOf("number", "3, 9, 0") == Lines{"3"});
  CHECK(valuesOf("number", "2147483640, 2147483647, 5") == Lines{"2147483640", "2147483645"});
  CHECK(valuesOf("unsigned", "2, 0") == Lines{"2", "1"});
  CHECK(valuesOf("float", "0, 1, 0.375") == Lines{"0", "0.375", "0.75"});
  CHECK(valuesOf("float", "16777216, 16777300") == Lines{"16777216"});
  CHECK(rowsOf(kOneColumn + "r(x) :- x = range(4, 0), !shop(x).") == Lines{"4"});
}

TEST_CASE("Floats keep their order, and have Souffle's arithmetic and text") {
  const std::string floats = ".decl f, r(a: float) f(-2.5). f(-0.0). f(0.1). f(3). ";
  CHECK(rowsOf(floats + "r(x) :- f(x), x > -3.0, x <= 0.") == Lines{"-2.5", "0"});
  CHECK(rowsOf(floats + "r(x * 2.0 - 1) :- f(x).") == Lines{"-6", "-1", "-0.800000012", "5"});
  CHECK(rowsOf(floats + "r(x / 0.0) :- f(x).") == Lines{"-inf", "inf"});
  CHECK(rowsOf(floats + "r(x ^ 0.5) :- f(x), x != 0.1.") == Lines{"0", "1.73205078"});
  CHECK(rowsOf(floats + "r(to_float(to_number(x) + 1)) :- f(x).") == Lines{"-1", "1", "4"});
  CHECK(rowsOf(".decl r(a: number) r(to_number(x * x)) :- x = 100000.0.") == Lines{"-2147483648"});
  CHECK(rowsOf(".decl r(a: unsigned) r(to_unsigned(x)) :- x = -1.") == Lines{"4294967295"});
}

TEST_CASE("A sum of floats is rounded once, whatever the order of its terms") {
  const std::string terms = ".decl f, r(a: float) r(sum x : f(x)). ";
  CHECK(rowsOf(terms + "f(-1000000000.0). f(1.5). f(1000000000.0).") == Lines{"1.5"});
  CHECK(rowsOf(terms + "f(16777216). f(1).") == Lines{"16777216"});
  CHECK(rowsOf(terms + "f(16777216). f(1). f(0.5 ^ 100).") == Lines{"16777218"});
  CHECK(rowsOf(terms + "f(-16777216). f(-1). f(-(0.5 ^ 100)).") == Lines{"-16777218"});
  CHECK(rowsOf(terms + "f(0.5 ^ 149). f(0.5 ^ 148).") == Lines{"4.20389539e-45"});
  CHECK(rowsOf(terms + "f(2.0 ^ 127). f(1.5 * 2.0 ^ 127).") == Lines{"inf"});
  CHECK(rowsOf(terms + "f(1.0 / 0.0). f(-1.0 / 0.0).").empty());
}

TEST_CASE("Aggregated tuples stay in the PEs, and the PEs of a core share one aggregate") {
  const Sandbox box;
  box.write("p.dl", R"(.decl e(a: number, b: number) .input e .decl r(n: number) .printsize r
                       r(count : { e(a, b), e(b, c), e(a, c) }).)");
  const auto onPes = [&](unsigned pes) {
    return box.statistics("p.dl" + randomGraph(200, 4000) + set("hardware.preset", "tuned") +
                          set("hardware.pes", pes));
  };
  const Json one = onPes(1);
  CHECK(one["results"] == 1);
  CHECK(sumOf(one["counters"], ".folds") > 5000);
  CHECK(4 * onPes(8)["cycles"].get<double>() < one["cycles"]);
}

TEST_CASE("Hardware without accumulators or floats refuses a rule that needs them") {
  const Sandbox box;
  box.write("p.dl", kOneColumn + "r(to_number(mean n : { shop(s), n = count : sale(s, _, _) })).");
  CHECK_THAT(box.joinsim("run p.dl" + set("hardware.pe.accumulators", 1)).errors,
             Contains("it needs 2 accumulators, but hardware.pe.accumulators is 1"));
  CHECK_THAT(box.joinsim("run p.dl" + set("hardware.pe.floats", "off")).errors,
             Contains("this rule needs hardware.pe.floats to be on"));
}

}  // namespace joinsim::testing
