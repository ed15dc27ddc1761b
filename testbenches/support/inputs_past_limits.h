#pragma once

#include <string>
#include <vector>

namespace joinsim::testing {

/// An input that joinsim must refuse. The tests check the message, and the benchmark the time.
struct InputPastLimit {
  std::string name;
  std::string make;  ///< shell commands
  std::string arguments;
  std::string error;
};

/// Shell commands that print `text` so many times.
inline std::string repeat(const std::string& text, int times) {
  return "yes '" + text + "' | head -" + std::to_string(times) + " | tr -d '\\n'; ";
}

inline std::vector<InputPastLimit> factFilesPastLimits() {
  const std::string reader = "echo '.decl e(a: number) .input e' >p.dl; rm -f e.facts; ";
  const auto packed = [&](const std::string& tool) {
    return InputPastLimit{tool + " ratio",
                          reader + "yes 1 | head -c 8000000 | " + tool + " -q >e.facts", "run p.dl",
                          "more than the limit of 100 times"};
  };
  return {
      {"fact file size", reader + "truncate -s 17G e.facts", "run p.dl", "larger than the limit"},
      {"line size", reader + "{ " + repeat("1234567890", 500'000) + "} >e.facts", "run p.dl",
       "e.facts:1: the line is longer than the limit"},
      {"an endless line", reader, "run p.dl --facts e=/dev/zero", "longer than the limit"},
      packed("gzip"),
      packed("bzip2"),
      packed("xz"),
      packed("zstd"),
      packed("zip"),
  };
}

inline std::vector<InputPastLimit> programsAndScenariosPastLimits() {
  const auto count = [](const std::string& format, int times) {
    return "seq -f '" + format + "' " + std::to_string(times) + "; ";
  };
  const auto program = [](const std::string& parts) {
    return "{ echo '.decl e, r(a: number)'; " + parts + "} >p.dl";
  };
  const auto scenario = [](const std::string& parts) {
    return "{ echo 'workload: {benchmark: {results: 10}}'; " + parts + "} >s.yaml";
  };
  const std::string doubling =
      "echo 'k0: &k0 {a: 1, b: 1}'; for i in $(seq 28); do p=k$((i - 1)); echo \"k$i: &k$i {a: "
      "*$p, b: *$p}\"; done; ";
  return {
      {"program size", program(count("e(%.0f).", 200'000)), "run p.dl", "larger than the limit"},
      {"rule size", program("echo 'r(x) :- '; " + repeat("e(x),", 100'000) + "echo 'e(x).'; "),
       "run p.dl", "p.dl:2: this rule has more terms than the limit"},
      {"variables", program("echo 'r(x) :- '; " + count("e(x%.0f),", 300) + "echo 'e(x).'; "),
       "run p.dl", "more variables or atoms than the limit"},
      {"alternatives", program("echo 'r(x) :- '; " + repeat("(e(x);r(x)),", 40) + "echo 'e(x).'; "),
       "run p.dl", "more alternatives than the limit"},
      {"multiplied rules",
       program(repeat(
           "r(x) :- "
           "(e(x);r(x)),(e(x);r(x)),(e(x);r(x)),(e(x);r(x)),(e(x);r(x)),(e(x);r(x)),(e(x);r(x)). ",
           2000)),
       "run p.dl", "multiplied out"},
      {"relations", program(count(".decl r%.0f(a: number)", 11'000)), "run p.dl",
       "more relations than the limit"},
      {"program nesting", program("echo 'e('; " + repeat("(", 500'000)), "run p.dl",
       "nested too deeply"},
      {"operator nesting", program("echo 'e('; " + repeat("1^", 100'000) + "echo '1).'; "),
       "run p.dl", "nested too deeply"},
      {"scenario size", scenario(count("k%.0f: 1", 100'000)), "run s.yaml",
       "larger than the limit"},
      {"scenario nesting", scenario("printf 'k: '; " + repeat("[", 200'000)), "run s.yaml",
       "nested too deeply"},
      {"alias expansion", scenario(doubling), "run s.yaml", "more keys than the limit"},
      {"aliased lists",
       scenario("printf 'k: &k ['; " + repeat("1,", 50'000) + "echo 1]; " +
                count("k%.0f: *k", 5000)),
       "run s.yaml", "aliases expand past the limit"},
      {"units x PEs", scenario("echo 'hardware: {units: 256, pes: 256}'; "), "run s.yaml",
       "the limit is 4096"},
      {"cache size", scenario("echo 'hardware.page_cache: {sets: 4096, ways: 64}'; "), "run s.yaml",
       "bytes of page cache in all is out of range"},
      {"generated rows", scenario("echo 'workload.benchmark: {degree: 1e5, roots: 1e5}'; "),
       "run s.yaml", "exceed the limit"},
      {"sweep points",
       "values=$(seq -s, 100); echo \"axes: {quantum: [$values], hardware.pes: [$values], "
       "hardware.units: [$values]}\" >s.yaml",
       "sweep s.yaml -o out", "more points than the limit"},
  };
}

inline std::vector<InputPastLimit> expansionsPastLimits() {
  // `line` is echoed for each i from 1, with p for the one before.
  const auto chain = [](const std::string& name, const std::string& first, const std::string& line,
                        int times, const std::string& last, const std::string& error) {
    return InputPastLimit{name,
                          "{ echo '.decl e, r(a: number)'; echo '" + first + "'; for i in $(seq " +
                              std::to_string(times) + "); do p=$((i - 1)); echo \"" + line +
                              "\"; done; echo '" + last + "'; } >p.dl",
                          "run p.dl", error};
  };
  return {
      chain("macro expansion", "#define M0 e(1).", "#define M$i M$p M$p", 40, "M40",
            "p.dl:43: macros make more tokens than the limit"),
      chain("macro nesting", "#define M0 1", "#define M$i M$p", 5000, "e(M5000).",
            "macros are nested more deeply than the limit"),
      chain("condition size", "#if \\", "((((((((((\\\\", 5000, "1",
            "this condition has more bytes"),
      chain("include depth", "", "", 1, "#include \"p.dl\"", "more deeply than the limit of 64"),
      chain("component depth", ".comp A { .init a = A }", "", 1, ".init a = A",
            "hold or inherit themselves"),
      chain("component copies", ".comp C0 { e(1). }", ".comp C$i { .init a = C$p .init b = C$p }",
            30, ".init c = C30", "with its components copied out"),
      chain("inline copies", ".decl i0(a: number) inline i0(x) :- x > 0.",
            ".decl i$i(a: number) inline i$i(x) :- i$p(x), i$p(x + 1).", 30,
            "r(x) :- e(x), i30(x).", "with its inline relations written out"),
      chain("aggregate nesting", "r(n) :- n =", "max n$i : { n$i =", 20,
            "1" + std::string(20, '}') + ".", "aggregates are nested more deeply"),
      chain("pattern size", "", "", 1, R"(r(1) :- e(x), match("((a{99}){99}){99}", to_string(x)).)",
            "with its repeats written out, longer than the limit"),
  };
}

inline std::vector<InputPastLimit> inputsPastLimits() {
  std::vector<InputPastLimit> inputs = factFilesPastLimits();
  for (const auto& more : {programsAndScenariosPastLimits(), expansionsPastLimits()}) {
    inputs.insert(inputs.end(), more.begin(), more.end());
  }
  return inputs;
}

}  // namespace joinsim::testing
