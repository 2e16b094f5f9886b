import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { specialise } from "../../shared/numerics/specialise.ts";

const SOURCE = join(import.meta.dirname, "../../shared");

function summing({ values }) {
  return () => values.reduce((sum, value) => sum + value, 0);
}

test.each([3, 3000])("loops over %d items see their own tables, as those are now", (size) => {
  const [ones, twos] = [1, 2].map((value) => new Float64Array(size).fill(value));
  const [first, second] = [ones, twos].map((values) => specialise(summing, { values }, size));
  ones[0] = 8;
  expect([first(), second()]).toEqual([size + 7, 2 * size]);
});

test("it works where code may not be made from text", () => {
  const script = `import { specialise } from ${JSON.stringify(join(SOURCE, "numerics/specialise.ts"))};
    console.log(specialise((base) => (more) => base + more, 40, 1000)(2));`;
  const flags = ["--disallow-code-generation-from-strings", "--input-type=module", "--eval"];
  expect(execFileSync(process.execPath, [...flags, script], { encoding: "utf8" })).toBe("42\n");
});

/** The names of its module that a top-level function uses. */
function borrowedNames(text, name) {
  const [body] = new RegExp(`(?<=^(?:export )?)function ${name}\\(.*?^}$`, "ms").exec(text);
  const imported = [...text.matchAll(/^import \{(.*?)\}/gms)].flatMap(([, names]) => names.match(/\w+/g));
  const declared = [...text.matchAll(/^(?:export )?(?:const|let|function\*?|class) (\w+)/gm)].map(([, own]) => own);
  // A definition replaces only what the function does not bind itself.
  const define = Object.fromEntries([...imported, ...declared].map((own) => [own, `BORROWED_${own}`]));
  return transformSync(body, { loader: "ts", define }).code.match(/(?<=BORROWED_)\w+/g) ?? [];
}

test("no function that is copied uses anything of its module, which only a large network would show", () => {
  expect(borrowedNames("const A = 1;\nconst B = 2;\nfunction f({ B }) {\n  return () => A + B;\n}", "f")).toEqual([
    "A",
  ]);
  const files = readdirSync(SOURCE, { recursive: true }).filter((file) => file.endsWith(".ts"));
  const texts = files.map((file) => readFileSync(join(SOURCE, file), "utf8"));
  const copied = texts.flatMap((text) => [...text.matchAll(/\bspecialise\(\s*([^,]*),/g)].map(([, name]) => name));
  expect(copied.length).toBeGreaterThan(5);
  for (const name of copied) {
    const text = texts.find((own) => own.includes(`function ${name}(`));
    expect(borrowedNames(text, name), name).toEqual([]);
    expect(text, "tables that are unpacked among the parameters may not count as constant").not.toContain(
      `function ${name}({`,
    );
  }
});
