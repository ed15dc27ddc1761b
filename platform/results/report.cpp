#include "platform/results/report.h"

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

#include "report_assets.h"

namespace joinsim {
namespace {

// The scripts insert the data as text nodes only. So escaping '<' is enough: it keeps the data from
// closing its own script element.
std::string pageOf(const Json& data, std::string_view script) {
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" "
      "content=\"width=device-width\">\n<title>joinsim</title>\n<style>{}</style>\n<main></main>\n"
      "<script id=\"data\" "
      "type=\"application/json\">{}</script>\n<script>{}</script>\n<script>{}\n{}</script>\n</"
      "html>\n",
      assets::kStyle, boost::replace_all_copy(textOf(data, -1), "<", "\\u003c"), assets::kChartJs,
      assets::kCommon, script);
}

}  // namespace

std::string reportOfRun(const std::string& title, const Json& statistics) {
  Json data = statistics;
  data["title"] = title;
  data.erase("host");
  data.erase("counters");
  return pageOf(data, data.contains("advice") ? assets::kAdvice : assets::kRun);
}

std::string reportOfSweep(const Json& sweep) {
  return pageOf(sweep,
                std::string(assets::kSweep) + (sweep.contains("search") ? assets::kSearch : ""));
}

std::string reportOfDifference(const Json& difference) {
  return pageOf(difference, assets::kDifference);
}

}  // namespace joinsim
