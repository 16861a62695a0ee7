import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

const markupSinks = ["innerHTML", "outerHTML", "insertAdjacentHTML"];

export default [
  js.configs.recommended,
  ...typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/no-shadow": "error",
      "no-restricted-properties": ["error", ...markupSinks.map((property) => ({ property, message: "A program's text must stay text." }))],
    },
  },
];
