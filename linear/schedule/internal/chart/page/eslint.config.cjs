// "make lint-js" installs ESLint into .bin/, and points NODE_PATH at it.
const js = require("@eslint/js");

module.exports = [{
  files: ["*.js"],
  languageOptions: { ecmaVersion: 2023, sourceType: "script" },
  rules: {
    ...js.configs.recommended.rules,
    // The scripts share one scope, which only the type checker sees whole.
    "no-undef": "off",
    "no-unused-vars": ["error", { vars: "local" }],
    "eqeqeq": "error",
    "no-var": "error",
    "prefer-const": "error",
    "strict": ["error", "global"],
    // Times pass 2³², and names must stay text.
    "no-bitwise": "error",
    "no-eval": "error",
    "no-restricted-properties": ["error", ...["innerHTML", "outerHTML", "insertAdjacentHTML", "write"].map((property) => ({ property }))],
  },
}];
