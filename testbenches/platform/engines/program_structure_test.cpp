#include "testbenches/support/rows.h"

// The preprocessor, components, inline, eqrel and the standard streams.

namespace joinsim::testing {

TEST_CASE("Includes are sought beside their file and then with -I, and -M defines macros") {
  const Sandbox box;
  box.write("src/p.dl", R"(
    #include "sub/decl.dl"
    .include "sub/decl.dl"
    #define PAIR(x) r(x, #x). // it's a comment
    #if defined(ON) && SIZE > 2
    PAIR(SIZE)
    #else
    PAIR(0)
    #endif
    r(__LINE__, "é // \"?? SIZE").)");
  box.write("src/sub/decl.dl",
            "\xEF\xBB\xBF.once\r\n#include \"beside.dl\"\r\n#include <library.dl>");
  box.write("src/sub/beside.dl", ".decl r(?a: number, b: symbol)");
  box.write("lib/library.dl", ".output r");
  box.statistics("src/p.dl -I lib -M 'ON SIZE=3' -D out");
  CHECK(box.linesOf("out/r.csv") == Lines{"3\tSIZE", "10\té // \"?? SIZE"});

  box.write("s.yaml", "workload: {program: src/p.dl, include_dirs: [lib], macros: [ON, SIZE=1]}");
  box.statistics("s.yaml -D out");
  CHECK(box.linesOf("out/r.csv").contains("0\t0"));
  box.statistics("s.yaml -M SIZE=4 -D out");
  CHECK(box.linesOf("out/r.csv").contains("4\tSIZE"));
  CHECK_THAT(box.joinsim("run s.yaml --stats lib/library.dl").errors, Contains("lib/library.dl"));
  CHECK(box.read("lib/library.dl") == ".output r");
}

TEST_CASE("A program without directives is not preprocessed, whatever its comments hold") {
  CHECK(rowsOf("/*\n# notes\n*/ .decl r(a: number) // in C:\\\nr(1).") == Lines{"1"});
}

TEST_CASE("An error names the file and line where it was written") {
  const Sandbox box;
  box.write("lib.dl", "/* two\n lines */ .decl r(a: number)\n#define BAD \\\n r(\"x\").\nLAST\n");
  const auto [last, rest, error] = GENERATE(table<std::string, std::string, std::string>({
      {"r(y).", "", "lib.dl:5: 'y' is ungrounded"},
      {"", "\n\nBAD", "p.dl:5: type error"},
      {"", "#if 0\nr(\n#endif\nr(1 2).", "p.dl:6: syntax error"},
      {"", "#include \"none.dl\"", "p.dl:3: there is no file 'none.dl' to include"},
      {"", "#error too old", "p.dl:3: the preprocessor stopped"},
      {"", "#define LAST 2", "guard it with #ifndef"},
      {"", "#warning mind\nr(y).", "p.dl:3: #warning mind"},
      {"", "#if 1\n", "the preprocessor stopped"},
      {"", "r(1). #define X", "p.dl:3: '#define' must be the first word of its line"},
  }));
  box.write("p.dl", "#define LAST " + last + "\n#include \"lib.dl\"\n" + rest);
  const Run run = box.joinsim("run p.dl");
  CHECK(run.exitStatus == 2);
  CHECK_THAT(run.errors, Contains(error));
}

TEST_CASE("Components take types and components, inherit, override and nest") {
  const std::string library = R"(
    .comp Graph<Node> {
      .decl edge, path(a: Node, b: Node) overridable
      path(a, b) :- edge(a, b).
      path(a, c) :- path(a, b), edge(b, c).
    }
    .comp Both<Node> : Graph<Node> { edge(a, b) :- edge(b, a). }
    .comp Short<Node> : Graph<Node> { .override path  path(a, b) :- edge(a, b). }
    .comp Chain<Kind> {
      .type Id = Numbered {n: number}
      .init g = Kind<Id>
      g.edge($Numbered(1), $Numbered(2)). g.edge($Numbered(2), $Numbered(3)).
      r(count : g.path(_, _)).
    }
    .decl r(a: number) )";
  CHECK(rowsOf(library + ".init c = Chain<Graph>") == Lines{"3"});
  CHECK(rowsOf(library + ".init b = Chain<Both> .init s = Chain<Short>") == Lines{"9", "2"});
  CHECK(rowsOf(library + ".init c = Chain<Short> r(10 * n) :- c.g.edge(_, $c.Numbered(n)).") ==
        Lines{"2", "20", "30"});
}

TEST_CASE("An inline relation is written out, so that it may be endless or large") {
  const std::string numbers = ".decl n, r(a: number) n(range(0, 6)). ";
  const std::string even = ".decl even(a: number) inline even(x) :- x % 2 = 0. ";
  CHECK(rowsOf(numbers + even + "r(x) :- n(x), even(x), !even(x / 2).") == Lines{"2"});
  CHECK(rowsOf(numbers + even + "r(count : { n(x), even(x + 1) }).") == Lines{"3"});
  CHECK(rowsOf(numbers + R"(.decl half(a: float, b: float) inline half(x, x / 2).
                            r(to_number(4 * y)) :- half(1, y).)") == Lines{"2"});
  const Sandbox box;
  box.write("p.dl", numbers + R"(.decl pair(a: number, b: number) inline
    pair(x, y) :- n(x), n(y). r(x) :- pair(x, x), x < 2.)");
  CHECK(box.statistics("p.dl")["results"] == 6 + 2);
}

TEST_CASE("An inline relation is derived where writing it out would change the answer") {
  const std::string edges = R"(.decl e(a: number, b: number) e(1, 2). e(1, 3). e(2, 3).
    .decl r(a: number) .decl source(a: number) inline source(x) :- e(x, y). )";
  CHECK(rowsOf(edges + "r(count : source(_)).") == Lines{"2"});
  CHECK(rowsOf(edges + "r(y) :- e(_, y), !source(y).") == Lines{"3"});
  CHECK(rowsOf(edges + "source(y) :- source(x), e(x, y). r(x) :- source(x).") ==
        Lines{"1", "2", "3"});
  CHECK(rowsOf(edges + R"(.decl near(a: number) inline near(x) :- e(x, _), 6 / (x - 1) > 2.
                          r(x) :- e(x, _), !near(x).)") == Lines{"1"});
  CHECK(rowsOf(".decl r(a: number) inline r(x) :- x = 4.") == Lines{"4"});
}

TEST_CASE("Where inlined rules are too wide for the hardware, their relations are derived") {
  const Sandbox box;
  box.write("p.dl", R"(.decl e, r(a: number, b: number) .printsize r e(1, 2). e(2, 1).
    .decl two(a: number, b: number) inline two(a, c) :- e(a, b), e(b, c).
    r(a, c) :- two(a, b), two(b, c).)");
  for (const char* key : {"hardware.max_clauses=2", "engine=plasticine"}) {
    const Run run = box.joinsim(std::string("run p.dl --set ") + key);
    CHECK_THAT(run.errors,
               Contains("note: no relation is inlined, because inlining fails: p.dl:3:"));
    CHECK_THAT(run.out, Contains("r: 2 tuples"));
  }
}

TEST_CASE("An eqrel is reflexive, symmetric and transitive") {
  CHECK(rowsOf(R"(.decl same(a: number, b: number) eqrel same(1, 2). same(3, 2). same(7, 8).
                  .decl r(a: number, b: number) r(x, count : same(x, _)) :- same(x, x).)") ==
        Lines{"1 3", "2 3", "3 3", "7 2", "8 2"});
}

TEST_CASE("IO=stdin reads the standard input, and IO=stdout prints as Souffle does") {
  const Sandbox box;
  box.write("p.dl", R"(.decl e, r(a: number, b: symbol) .input e(IO=stdin)
                       .output r(IO=stdout, headers=true) r(a + 1, b) :- e(a, b).)");
  const Run run = box.shell(R"(printf '1\tx\n' | "$joinsim" run p.dl)");
  CHECK(run.exitStatus == 0);
  CHECK(run.out.starts_with("---------------\nr\na\tb\n===============\n2\tx\n===============\n"));
  CHECK_THAT(run.errors, !Contains("-D"));
}

}  // namespace joinsim::testing
