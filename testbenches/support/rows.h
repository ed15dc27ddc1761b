#pragma once

#include "testbenches/support/sandbox.h"

namespace joinsim::testing {

/// The rows of relation r, with `delimiter` between their columns.
inline Lines rowsOf(const std::string& program, const std::string& arguments = "",
                    const std::string& delimiter = " ") {
  const Sandbox box;
  box.write("p.dl", program + "\n.output r(delimiter=\"" + delimiter + "\")");
  CAPTURE(program);
  CHECK(box.statistics("p.dl -D out" + arguments)["check"] == "passed");
  return box.linesOf("out/r.csv");
}

/// The same with bars, for values that hold spaces.
inline Lines textRowsOf(const std::string& program) {
  return rowsOf(program, "", "|");
}

}  // namespace joinsim::testing
