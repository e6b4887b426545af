import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { shellTokens } from "../../src/text/shell-line.js";
import { holds } from "../helpers/property.js";

const line = fc.string({ unit: fc.constantFrom(..."ab |&;<>()`'\"\\\n") });

test("tokens hold all of a line but its spaces", () => {
  const withoutSpaces = (text) => text.replaceAll(" ", "");
  holds(line, (text) => {
    const joined = shellTokens(text).map((token) => token.text);
    assert.equal(withoutSpaces(joined.join("")), withoutSpaces(text));
  });
});

test("text in single quotes is one word", () => {
  holds(line, (text) => {
    const quoted = `'${text.replaceAll("'", "")}'`;
    assert.deepEqual(shellTokens(quoted), [{ text: quoted, isOperator: false }]);
  });
});
