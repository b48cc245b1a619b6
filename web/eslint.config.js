import js from "@eslint/js";
import globals from "globals";

const WORKER = ["engine/worker/**"];
const NODE = ["scripts/**", "eslint.config.js"];

export default [
  js.configs.recommended,
  {
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-new-func": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Build nodes instead, so that a user's text stays text.",
        })),
      ],
    },
  },
  {
    ignores: [...WORKER, ...NODE, "service-worker.js"],
    languageOptions: { globals: globals.browser },
  },
  { files: WORKER, languageOptions: { globals: globals.worker } },
  { files: NODE, languageOptions: { globals: globals.nodeBuiltin } },
  {
    files: ["service-worker.js"],
    languageOptions: { globals: { ...globals.serviceworker, DEPLOYMENT: "readonly" } },
  },
];
