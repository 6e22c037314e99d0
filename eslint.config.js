import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist*/", "target/"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.browser }, rules: { eqeqeq: "error", "prefer-const": "error" } },
  { ignores: ["site/**"], languageOptions: { globals: globals.node } },
];
