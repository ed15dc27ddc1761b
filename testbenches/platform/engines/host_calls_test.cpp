#include "testbenches/support/engines.h"
#include "testbenches/support/rows.h"

// Functors on symbols, and records, against answers written out here.

namespace joinsim::testing {
namespace {

const std::string kWords = R"(.decl w, r(a: symbol) w("pear"). w("fig"). w("12 eggs"). )";
const std::string kShapes = R"(
  .type List = [head: number, tail: List]
  .type Shape = Dot {} | Circle {radius: float} | Named {name: symbol, inner: Shape}
)";

}  // namespace

TEST_CASE("Functors on symbols have Souffle's meaning") {
  const auto of = [](const std::string& rule) { return textRowsOf(kWords + rule); };
  CHECK(of(R"(r(cat(x, "-", x) + "!") :- w(x), strlen(x) = 3.)") == Lines{"fig-fig!"});
  CHECK(of("r(substr(x, 3, 2)) :- w(x).") == Lines{"", "r", "eg"});
  CHECK(of("r(substr(x, 1, -1)), r(substr(x, -1, 1)) :- w(x), strlen(x) < 4.") == Lines{"ig", ""});
  CHECK(of("r(to_string(to_number(x) + 1)) :- w(x).") == Lines{"13"});
  CHECK(of("r(to_string(to_float(x) / 8.0)) :- w(x).") == Lines{"1.500000"});
  CHECK(of(R"(r(x) :- w(x), contains("g", x), !match("\\d+ .*", x).)") == Lines{"fig"});
  CHECK(of(R"(r(x) :- w(x), match(x + "s?", "figs"), !contains(x, "eggs").)") == Lines{"fig"});
  CHECK(of(R"(r(x) :- w(x), (match("(", x); !match("(", x)).)").empty());
  CHECK(of(R"(r(min("b", "a" + "z")).)") == Lines{"az"});
}

TEST_CASE("Symbols that a run makes compare by their text") {
  CHECK(textRowsOf(kWords + R"(r(y) :- w(x), y = cat(x, "s"), y < "g", y > "f".)") ==
        Lines{"figs"});
  CHECK(textRowsOf(kWords + R"(r(max(cat(x, "s"), "g")) :- w(x).)") == Lines{"g", "pears"});
}

TEST_CASE("Records and algebraic types are packed, matched and written") {
  const std::string lists = kShapes + R"(.decl l(a: List) l(nil). l([1, nil]).
    l([n + 1, [n, rest]]) :- l([n, rest]), n < 3. )";
  CHECK(textRowsOf(lists + ".decl r(a: List) r(x) :- l(x), !l([3, x]).") ==
        Lines{"nil", "[1, nil]", "[3, [2, [1, nil]]]"});
  CHECK(textRowsOf(lists + ".decl r(a: number) r(b) :- l([_, [b, _]]).") == Lines{"1", "2"});
  CHECK(textRowsOf(lists + ".decl r(a: number) r(count : l([_, _])).") == Lines{"3"});
  CHECK(textRowsOf(".decl r(a: number, b: number) r(x, y) :- [x, 2] = [1, y].") == Lines{"1|2"});
  CHECK(textRowsOf(".decl r(a: number) r(x) :- x = range(0, 3), p = [x, 1], p != [1, x].") ==
        Lines{"0", "2"});
  CHECK(textRowsOf(kShapes + R"(.decl s, r(a: Shape)
    s($Dot). s($Named("z", $Circle(1))). s($Named("a", $Dot())).
    r($Named(n + n, $Circle(2 * x))) :- s($Named(n, $Circle(x))). r(x) :- s($Named("a", x)).)") ==
        Lines{"$Dot", "$Named(zz, $Circle(2))"});
}

TEST_CASE("Floats and records are read from fact files, and read back as they were written") {
  const Sandbox box;
  box.write("p.dl", kShapes + R"(.decl s(x: float, l: List, s: Shape)
    .input s .output s .output s(filename="quoted.csv", rfc4180=true))");
  box.write("s.facts", "1e-3\t[ 1,[2, nil]]\t$Named(\"a, \\\"b\", $Dot)\n-0\tnil\t$Circle(2.5)\n");
  box.statistics("p.dl -D out");
  CHECK(box.linesOf("out/s.csv") ==
        Lines{"0\tnil\t$Circle(2.5)", "0.00100000005\t[1, [2, nil]]\t$Named(a, \"b, $Dot)"});
  box.write("q.dl", kShapes + R"(.decl s(x: float, l: List, s: Shape)
    .input s(filename="out/quoted.csv", rfc4180=true) .output s)");
  box.statistics("q.dl -D again");
  CHECK(box.linesOf("again/s.csv") == box.linesOf("out/s.csv"));

  const auto [row, cause] = GENERATE(table<std::string, std::string>(
      {{"nan\tnil\t$Dot", "'nan' in column x is not a float"},
       {"1\t[1]\t$Dot", "'[1]' in column l is not of its type: expected ',', found ']'"},
       {"1\tnil\t$Square", "'$Square' in column s is not of its type: expected a branch"}}));
  box.write("s.facts", "1\tnil\t$Dot\n" + row + "\n");
  CHECK_THAT(box.joinsim("run p.dl").errors, Contains("s.facts:2: " + cause));
}

TEST_CASE("A host call takes its round trip, and only so many are in flight") {
  const Sandbox box;
  box.write("p.dl",
            ".decl e(a: number, b: number) .input e .decl r(a: number, b: number, s: symbol) "
            "r(a, b, to_string(b)) :- e(a, b).");
  const auto with = [&](const std::string& keys) {
    return box.statistics("p.dl" + randomGraph(500, 1000) +
                          hardware("preset: tuned, host_calls: {" + keys + "}"));
  };
  // At 200 MHz, a round trip and the service take 210 cycles, and the words of a call 6.
  const Json serial = with("in_flight: 1");
  CHECK(serial["counters"]["host_calls.calls"] == serial["results"]);
  CHECK(serial["counters"]["host_calls.busy_cycles"] == 216 * serial["results"].get<int>());
  CHECK(serial["cycles"].get<double>() == Approx(216'000).epsilon(0.03));
  CHECK(serial["breakdown"]["host_call"] > 0.9);
  CHECK_THAT(serial["bottleneck"].dump(), Contains("slots for host calls"));
  CHECK(with("in_flight: 4")["cycles"].get<double>() == Approx(54'000).epsilon(0.06));
  CHECK(with("service_ns: 500")["cycles"].get<double>() == Approx(100'000).epsilon(0.03));
}

TEST_CASE("A call that only the head needs waits until the join cannot fail") {
  const Sandbox box;
  box.write("p.dl", R"(.decl e(a: number, b: number) .decl wanted(b: number) .decl r(s: symbol)
    e(x, x + 1) :- x = range(0, 100). wanted(7). r(cat("v", to_string(x))) :- e(x, y), wanted(y).)");
  CHECK(box.statistics("p.dl")["counters"]["host_calls.calls"] == 2);
}

TEST_CASE("A program that doubles a symbol for ever is stopped at the limit") {
  const Sandbox box;
  box.write("p.dl", R"(.decl r(a: symbol) r("ab"). r(cat(x, x)) :- r(x).)");
  const Json statistics = box.statistics("p.dl", 3);
  CHECK(statistics["status"] == "memory_full");
  CHECK_THAT(statistics["diagnosis"].dump(), Contains("past the limit of 1 MiB each"));
}

TEST_CASE("A pattern that would make a matcher backtrack takes no longer than another") {
  CHECK(textRowsOf(".decl w, r(a: symbol) w(\"" + std::string(100'000, 'a') +
                   R"("). r("no") :- w(x), !match("(a*)*b", x).)") == Lines{"no"});
}

TEST_CASE("The other engines refuse by name what their papers cannot do") {
  const Sandbox box;
  const std::string engine = GENERATE("triejax", "plasticine", "dbmesh", "gpulog");
  for (const auto& [literal, feature] : std::map<std::string, std::string>{
           {"b = count : e(a, _)", "aggregates"},
           {"b = strlen(to_string(a))", "functors on symbols or records"},
           {"b = range(0, a)", "range"},
           {"to_float(a) * 0.5 < 3.0", "arithmetic on floats"}}) {
    box.write("p.dl", ".decl e, r(a: number, b: number) e(1, 2). r(a, c) :- e(a, b), e(b, c), " +
                          literal + ".");
    CHECK_THAT(box.joinsim("run p.dl" + set("engine", engine)).errors,
               Contains("p.dl:1: the " + engine + " engine does not support " + feature));
  }
}

TEST_CASE("The context-sensitive analysis gives the same answer on any hardware") {
  const Sandbox box;
  const std::string scenario = "'" + kSourceFolder + "/scenarios/datalog/contexts.yaml'";
  const Json tuned = box.statistics(scenario + " -D tuned --baseline");
  CHECK(tuned["check"] == "passed");
  CHECK(tuned["relations"]["analysis.holds"] == 2287);
  CHECK(tuned["breakdown"]["host_call"] > 0);
  box.statistics(scenario + " -D hbm" + set("hardware.preset", "fpga_hbm"));
  CHECK(box.linesOf("hbm/sites.csv") == box.linesOf("tuned/sites.csv"));
}

}  // namespace joinsim::testing
