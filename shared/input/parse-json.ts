import { decodeText } from "./decode-text.ts";
import { InputError } from "./input-error.ts";
import type { InputFile, Warn } from "./input-file.ts";
import { LIMITS } from "./limits.ts";
import { quote } from "./wording.ts";

const NUMBER = String.raw`-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?`;
const LITERAL = new RegExp(`${NUMBER}|true|false|null`, "y");
/** Most of a load model is lists of numbers. The count is bounded, since each takes room on the matcher's stack. */
const NUMBERS_WITH_COMMAS = new RegExp(String.raw`(?:[ \t\r\n]*${NUMBER},){1,500}`, "y");
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

export function parseJson(file: InputFile, warn: Warn): unknown {
  const text = decodeText(file, warn);
  if (text.trim() === "") throw new InputError(file.name, "", "the file is empty");
  new SyntaxCheck(file.name, text).document();
  return JSON.parse(text);
}

/** `JSON.parse` lets a repeated key overwrite the first, has no limit on nesting, and on Node 20 names no line. */
class SyntaxCheck {
  readonly #file: string;
  readonly #text: string;
  #at = 0;

  constructor(file: string, text: string) {
    this.#file = file;
    this.#text = text;
  }

  document(): void {
    this.#value(1);
    if (this.#peek() !== undefined) this.#expected("the end of the file");
  }

  #value(depth: number): void {
    const first = this.#peek();
    if (first === '"') this.#string();
    else if (first === "{" || first === "[") this.#members(first === "{" ? "}" : "]", depth);
    else if (!this.#skip(LITERAL)) this.#expected("a value");
  }

  #members(closer: "}" | "]", depth: number): void {
    if (depth > LIMITS.nesting) this.#fail(`the nesting is deeper than the limit of ${LIMITS.nesting}`);
    const keys = closer === "}" ? new Set<string>() : undefined;
    this.#at++;
    if (this.#take(closer)) return;
    do {
      while (!keys && this.#skip(NUMBERS_WITH_COMMAS));
      if (this.#peek() === closer) this.#fail(`JSON allows no comma before "${closer}"`);
      if (keys) this.#key(keys);
      this.#value(depth + 1);
    } while (this.#take(","));
    if (!this.#take(closer)) this.#expected(`"," or "${closer}"`);
  }

  #key(keys: Set<string>): void {
    if (this.#peek() !== '"') this.#expected("a key in double quotes");
    const start = this.#at;
    this.#string();
    const key: string = JSON.parse(this.#text.slice(start, this.#at));
    if (keys.has(key)) this.#fail(`the key ${quote(key)} appears twice`, start);
    keys.add(key);
    if (!this.#take(":")) this.#expected('":"');
  }

  #string(): void {
    for (this.#at++; this.#text[this.#at] !== '"'; ) {
      const character = this.#text[this.#at];
      if (character === undefined || character < " ") this.#expected("a closing quote");
      if (character !== "\\") this.#at++;
      else if (!this.#skip(ESCAPE)) this.#fail('a backslash must be doubled; in a path, "/" works too');
    }
    this.#at++;
  }

  #peek(): string | undefined {
    let character = this.#text[this.#at];
    while (character === " " || character === "\n" || character === "\r" || character === "\t") {
      character = this.#text[++this.#at];
    }
    return character;
  }

  #take(character: string): boolean {
    const found = this.#peek() === character;
    if (found) this.#at++;
    return found;
  }

  #skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    const found = pattern.test(this.#text);
    if (found) this.#at = pattern.lastIndex;
    return found;
  }

  #expected(what: string): never {
    const rest = this.#text.slice(this.#at, this.#at + 20);
    if (rest === "") this.#fail(`expected ${what}, but the file ends here; it may be cut off`);
    if (/^(\/[/*]|#)/.test(rest)) this.#fail("JSON allows no comments");
    if (/^['“”„]/.test(rest)) this.#fail('JSON takes only straight double quotes (")');
    this.#fail(
      `expected ${what}, but found ${/^[\r\n]/.test(rest) ? "the end of the line" : quote(rest.split(/[\r\n]/)[0])}`,
    );
  }

  #fail(cause: string, at = this.#at): never {
    let [line, lineStart] = [1, 0];
    for (const end of this.#text.slice(0, at).matchAll(/\r\n?|\n/g)) {
      line++;
      lineStart = end.index + end[0].length;
    }
    throw new InputError(this.#file, `line ${line}, column ${at - lineStart + 1}`, cause);
  }
}
