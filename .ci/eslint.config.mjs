import { readdirSync, readFileSync } from "node:fs";
import js from "@eslint/js";
import globals from "globals";

// The page joins its scripts into one, so each of them may use what the others declare at their top level.
const folder = "src/CoverPrune/Reporting/Formats/Review";
const scripts = readdirSync(folder)
  .filter((name) => name.endsWith(".js"))
  .map((name) => ({ path: `${folder}/${name}`, text: readFileSync(`${folder}/${name}`, "utf8") }));

const wordsIn = (text) => text.match(/[A-Za-z_]\w*/g);
const declaredIn = ({ text }) =>
  [...text.matchAll(/^(?:function|const|let) (\w+|\[.*?\])/gm)].flatMap(([, names]) => wordsIn(names));

export default scripts.map((script) => {
  const others = scripts.filter((other) => other !== script);
  const shared = declaredIn(script).filter((name) => others.some(({ text }) => wordsIn(text).includes(name)));
  return {
    files: [script.path],
    languageOptions: {
      sourceType: "script",
      globals: { ...globals.browser, ...Object.fromEntries(others.flatMap(declaredIn).map((name) => [name, "readonly"])) },
    },
    rules: {
      ...js.configs.recommended.rules,
      "no-unused-vars": ["error", { varsIgnorePattern: `^(${shared.join("|")})$` }],
    },
  };
});
