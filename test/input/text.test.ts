import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeText } from "../../shared/input/decode-text.ts";
import { didYouMean } from "../../shared/input/nearest-name.ts";
import { parseJson } from "../../shared/input/parse-json.ts";
import { readLocalFile } from "../../shared/input/read-local-file.ts";
import { csvSheets } from "../../shared/input/table/csv.ts";
import { fileOf, refusal } from "./files.ts";

const ignore = () => {};
const json = (text) => parseJson(fileOf("a.json", text), ignore);
const csv = (text) => [...csvSheets(fileOf("a.csv", text), "utf-8")[0].rows()];

test.each([
  ["UTF-8", Buffer.from("Süd €")],
  ["UTF-8 with a mark", Buffer.from("\uFEFFSüd €")],
  ["UTF-16", Buffer.from("\uFEFFSüd €", "utf16le")],
  ["UTF-16 without a mark", Buffer.from("Süd €", "utf16le")],
  ["big-endian UTF-16", Buffer.from("\uFEFFSüd €", "utf16le").swap16()],
  ["Windows-1252", Buffer.from([0x53, 0xfc, 0x64, 0x20, 0x80])],
])("%s is decoded", (name, bytes) => {
  const warnings = [];
  expect(decodeText(fileOf("a", bytes), (message) => warnings.push(message))).toBe("Süd €");
  expect(warnings.length).toBe(name === "Windows-1252" ? 1 : 0);
});

test("an XML declaration names the encoding", () => {
  const bytes = Buffer.concat([Buffer.from('<?xml version="1.0" encoding="ISO-8859-2"?>'), Buffer.from([0xb3])]);
  expect(decodeText(fileOf("a", bytes), ignore).at(-1)).toBe("ł");
});

test("a mixture of encodings is refused", async () => {
  const bytes = Buffer.concat([Buffer.from("Süd\n"), Buffer.from("Süd", "latin1")]);
  expect(await refusal(() => decodeText(fileOf("a", bytes), ignore))).toMatch("line 2 or later: UTF-8 is mixed");
});

test("binary files, folders and missing files are refused", async () => {
  expect(await refusal(() => decodeText(fileOf("a", Buffer.from([1, 0, 0, 0, 2])), ignore))).toMatch("not a text file");
  expect(await refusal(() => readLocalFile(import.meta.dirname))).toMatch("a folder");
  expect(await refusal(() => readLocalFile("no/such.csv"))).toBe("no/such.csv: there is no such file");
});

test("the nearest name is suggested only if it is near", () => {
  expect(didYouMean("presure_min", ["pressure_max", "pressure_min"])).toBe('; did you mean "pressure_min"?');
  expect(didYouMean("twon", ["two_rivers", "town"])).toBe('; did you mean "town"?');
  expect(didYouMean("harbour", ["town"])).toBe("");
});

test.each([
  ['{\n  "a": 1,\n}', 'line 3, column 1: JSON allows no comma before "}"'],
  ['{\r\n"a": 1\r\n"b": 2}', 'line 3, column 1: expected "," or "}"'],
  ['{"a": 1, "\\u0061": 2}', 'line 1, column 10: the key "a" appears twice'],
  [`[${"1.5, ".repeat(1200)}\n2,]`, 'line 2, column 3: JSON allows no comma before "]"'],
  ["[1, 2, 03, 4]", 'line 1, column 9: expected "," or "]"'],
  ['{"a": [1, 2', "may be cut off"],
  ['{"a": "C:\\data"}', "backslash must be doubled"],
  ['{"a": 1} // note', "no comments"],
  ["{'a': 1}", "double quotes"],
  ['{"a": NaN}', 'expected a value, but found "NaN}"'],
  ["[".repeat(100_000), "nesting"],
  [" \n", "empty"],
])("broken JSON %# is refused with its place", async (text, message) => {
  expect(await refusal(() => json(text))).toContain(message);
});

test("whatever JSON.stringify writes is read back", () => {
  const property = fc.property(fc.jsonValue({ maxDepth: 5 }), fc.nat(2), (value, indent) => {
    const text = JSON.stringify(value, null, indent);
    expect(json(text)).toEqual(JSON.parse(text));
  });
  fc.assert(property, { seed: 1 });
});

test("quoted cells survive any content and line ending", () => {
  const cell = fc.string({ unit: fc.constantFrom("a", "ü", ",", '"', "\n", "\r", " ") });
  const rows = fc.array(fc.array(cell, { minLength: 1 }));
  const property = fc.property(rows, fc.constantFrom("\n", "\r\n", "\r"), (table, end) => {
    const text = table.map((row) => row.map((value) => `"${value.replaceAll('"', '""')}"`).join(",")).join(end);
    expect(csv(text).map(({ cells }) => cells)).toEqual(table.map((row) => row.map((value) => value.trim())));
  });
  fc.assert(property, { seed: 2 });
});

test("a row reads the same wherever the border between two chunks cuts it", () => {
  const row = '"ü""\r\n" ,b\r\n';
  for (let shift = 0; shift <= Buffer.byteLength(row); shift++) {
    const rows = csv(`${"x".repeat(2 ** 20 - 1 - shift)}\n${row}last`).slice(1);
    expect(rows.map(({ line, cells }) => [line, ...cells])).toEqual([
      [2, 'ü"', "b"],
      [4, "last"],
    ]);
  }
});
