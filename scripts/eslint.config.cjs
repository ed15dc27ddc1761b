// A report's page holds Chart.js, common.js and the scripts of its kind, all in one scope.
const readonly = names => Object.fromEntries(names.split(" ").map(name => [name, "readonly"]));

module.exports = [
  require("@eslint/js").configs.recommended,
  {
    languageOptions: {sourceType: "script", globals: readonly("document Chart")},
    rules: {eqeqeq: ["error", "smart"], "no-var": "error", "prefer-const": "error"},
  },
  {files: ["**/common.js"], rules: {"no-unused-vars": ["error", {vars: "local"}]}},
  {
    ignores: ["**/common.js"],
    languageOptions: {
      globals: readonly("data main palette colour element shown addHeader addSection addChart axisTitled shaded sortableTable "
        + "signedPercent changeText addFigures"),
    },
  },
];
