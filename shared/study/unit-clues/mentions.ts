import { splitHeading } from "../../input/table/headings.ts";
import {
  findUnit,
  HISTORY_UNITS,
  type HistoryUnit,
  INVERSE_PERIOD,
  isUnit,
  MULTIPLIERS,
  PER,
  PERIODS,
  REFERENCE,
} from "../units.ts";
import { speaksOfTenths } from "./temperature-notes.ts";

/** A unit of load, as some free text names it. */
export interface Mention {
  text: string;
  index: number;
  /** Absent where firmcap does not know it. */
  unit?: HistoryUnit;
  /** It follows a number, as in "raised by 5 GWh/d". */
  isQuantity: boolean;
  /** The text says that values are in this unit, and does not merely speak of it. */
  isDeclared: boolean;
}

const LONGEST_TEXT = 1000;
/** Also those that firmcap cannot convert, since a table in one of them must not pass for MW. */
const CORE = [
  "(?:kilo|mega|giga|tera)watts?(?:[- ]?(?:hours?|stunden?|heures?))?",
  "(?:[kmg]wh?|twh)(?:th|(?<=h)s)?|wh",
  String.raw`(?:[kmt]|da)?[ns]?m\^?3(?:\([ns]\))?`,
  "m_cube|cubic (?:met(?:re|er)s?|f[eo]+t)|kubikmeter",
  "(?:mm?|b)s?cm(?:p?d)?|scm|m{1,2}s?cfd?|bcfd?|therms?|dth|(?:mm)?btu|[km]toe|[kmg]cal|[mgtp]j",
  String.raw`(?:kg|[km]?t|th)(?=\/[shdj](?!\p{L}))|tonne[sn]|(?<=in )tons|barrels|bbl`,
].join("|");
const PERIOD = `(?:${Object.values(PERIODS).join("|")}|gas day|weeks?|woche|months?|monat|mois|years?|jahr|an?|[ns]?m3|kg)(?![\\p{L}\\d])`;
const NET = String.raw`(?:pci|ncv|lhv|h[iu]|net|heizwert)(?!\p{L})`;
const QUALIFIER = `(?:${REFERENCE}|${NET})`;
const SUFFIX = String.raw`,? ?${QUALIFIER}| ?\(${QUALIFIER}(?:,? ${QUALIFIER})?\)|(?: ?\/ ?|[ _]${PER}[ _]|_)${PERIOD}|${INVERSE_PERIOD}|\/[\p{L}\d]+`;
const MULTIPLIER = String.raw`(?<![\d.,])(?:${MULTIPLIERS.join("|")})\.?(?: ?[x×*] ?| of | )?`;
const MENTION = new RegExp(String.raw`(?<!\p{L})(?:${MULTIPLIER})?(?:${CORE})(?![\p{L}\d])(?:${SUFFIX})*`, "giu");
const ANY_CORE = new RegExp(CORE, "iu");
/** "All values in thousands" and "kWh (millions)" scale the values apart from their unit. */
const FACTOR = "thousands?|millions?|milliers|tausend|tsd|ths|mio|mill|['’]000s?|1[,. ]?000s?";
const BARE_MULTIPLIER = new RegExp(
  String.raw`(?<!\p{L})(?:[ie]n (?:${FACTOR}|%|percent|(?:k|mm?|10+) [kmgt]wh)|(?<=[[(])(?:${FACTOR})(?=[\])])|[x×] ?1[,. ]?000)(?![\p{L}\d])`,
  "iu",
);
/** Too short to be told from other words, unless it fills a cell in a row of units. */
const SHORT_UNIT = /^(?:(?:[kmM]?t|th|kg|tons?)(?:\/\p{L}+)?|[\p{L}\d]{1,6}\/[hdj]|%)$/u;
const LABEL = "(?:units?|einheit(?:en)?|maßeinheit|unités?|uom|unit of measure(?:ment)?)";
const LABELLED = new RegExp(String.raw`^[#\s]*${LABEL} ?[:=|][\s|]*([^|]+)`, "iu");
const DECLARES = new RegExp(String.raw`(?:(?<!\p{L})(?:in|en|${LABEL})[\s:=|]+|[[(] ?|^[#\s]*)$`, "iu");
const PRICE = /(?:€|£|\$|(?<!\p{L})(?:eur|euros?|ct|cents?|p|pence|gbp|dkk|usd)) ?(?:\/|per |pro ) ?$/iu;
const OTHER_TIMES =
  /(?<!\p{L})(?:conver|umgerechn|umrechn|original|previous|formerly|früher|vorher|instead|statt|except|außer|(?:not|nicht|was|were|until|since|seit)(?!\p{L}))/iu;
/** As in "KWhToDenmark" and "flowKWhPerDay". */
const CAMEL_CASE = /(?<=^|\p{Ll})([kKMGT]Wh)(?:Per(Day|Hour))?(?=\p{Lu}|$)/u;

export function mayMentionUnit(text: string): boolean {
  return ANY_CORE.test(text) || /[³×]|1[,. ]?000|thousand|million|tausend|tsd|mio|unit|einheit|uom/i.test(text);
}

/** The units of load that a title, a comment or a heading names. Prices and calorific values are none. */
export function unitMentions(written: string): Mention[] {
  const text = written.slice(0, LONGEST_TEXT).replaceAll("³", "3").replaceAll("⁶", "6").replace(/\s/g, " ");
  // The full pattern takes tens of milliseconds to compile.
  if (!ANY_CORE.test(text)) return [];
  return [...text.matchAll(MENTION)].flatMap(({ 0: found, index }) => {
    const before = text.slice(0, index);
    const declares = DECLARES.test(before.slice(-40));
    // A calendar week, a power station, somebody's initials or a meter's name.
    const isDoubtful = /^(?:KW|[MGTP]J|M3)$/.test(found);
    const isNumbered = /^[ _-]?[\p{L}\d]/u.test(text.slice(index + found.length));
    if (isDoubtful && (!declares || isNumbered)) return [];
    if (/^(?:GW|gw|kw)$/.test(found) && isNumbered && !/(?:in|en|:) $/.test(before)) return [];
    if (PRICE.test(before.slice(-12)) || /(?:\/|per |pro ) ?(?:[ns]?m3|kg)/i.test(found)) return [];
    if (/^[ns]?m3/i.test(found) && /\/ ?$/.test(before)) return [];
    const isQuantity = /\d ?$/.test(before) && !/(?<![\d,])(?:19|20)\d\d $/.test(before.slice(-8));
    const isDeclared = !isQuantity && !OTHER_TIMES.test(text) && (declares || /wh|\/|cm/i.test(found));
    return { text: found, index, unit: findUnit(found, HISTORY_UNITS), isQuantity, isDeclared };
  });
}

/** Whether a cell holds nothing but a unit, be it one that firmcap cannot convert. */
export function looksLikeUnit(text: string): boolean {
  if (isUnit(text) || SHORT_UNIT.test(text) || (speaksOfTenths(text) && text.length < 25)) return true;
  const bare = text.replace(/[()]/g, "");
  return unitMentions(`(${bare})`)[0]?.text.length === bare.length;
}

/** Words that speak of the values' unit and name none that firmcap knows, as "Unit: barrels" or "in thousands" do. */
export function unknownUnitIn(text: string, isOtherUnit: (text: string) => boolean): string | undefined {
  const mentions = unitMentions(text);
  const multiplier = BARE_MULTIPLIER.exec(text);
  const end = multiplier ? multiplier.index + multiplier[0].replace(/ \wwh$/i, "").length : 0;
  if (multiplier && !mentions.some(({ index }) => index > multiplier.index && index < end)) return multiplier[0];
  const labelled = mentions.length === 0 ? LABELLED.exec(text)?.[1].trim() : undefined;
  return labelled && !isOtherUnit(labelled) ? labelled : undefined;
}

/** Also parts "town GWh/d", "max in kWh/h" and "Flow (kWh/d) final" into a name and a unit. */
export function splitLoadHeading(heading: string): { name: string; unit?: string } {
  const split = splitHeading(heading);
  if (!mayMentionUnit(heading) || (split.unit !== undefined && unitMentions(`(${split.unit})`).length > 0))
    return split;
  const mention = unitMentions(heading).at(-1);
  if (!mention) {
    const [, amount, period] = CAMEL_CASE.exec(heading) ?? [];
    return amount && !split.unit ? { name: heading, unit: period ? `${amount}/${period}` : amount } : split;
  }
  const [before, after] = [heading.slice(0, mention.index), heading.slice(mention.index + mention.text.length)];
  if (/.[[(]$/s.test(before) && /^[\])]/.test(after))
    return { name: `${before.slice(0, -1).trim()} ${after.slice(1).trim()}`.trim(), unit: mention.text };
  const name = before.replace(/(?:[\s_](?:in|en))?[\s_,/:-]{0,4}$/i, "");
  return after === "" && name !== "" ? { name, unit: mention.text } : split;
}
