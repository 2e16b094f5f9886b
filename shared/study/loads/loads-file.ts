import { LIMITS } from "../../input/limits.ts";
import * as z from "../../input/zod.ts";
import { loadUnitSchema } from "../format-settings.ts";
import { celsius } from "../study-file.ts";

const MOST_LOAD = 1e15;
const load = z.number().min(-MOST_LOAD).max(MOST_LOAD);
const zero = z.number().min(0).max(1).optional().describe("The probability of no load at all.");

/**
 * What zod needs to see of a list of numbers; its copy is never used. It is slow on a sound list, and would collect a
 * million faults from a matrix of texts.
 */
function upToFirstFault(list: unknown): unknown {
  if (!Array.isArray(list)) return list;
  if (list.every((item) => typeof item === "number" && Math.abs(item) <= MOST_LOAD)) return list.slice(0, 1);
  const fault = list.findIndex((item) => typeof item !== "number");
  return fault >= 0 ? list.slice(0, fault + 1) : list;
}

export const marginalSchema = z.discriminatedUnion("distribution", [
  z.strictObject({ distribution: z.literal("normal"), mean: load, sd: load.min(0), zero }),
  z.strictObject({
    distribution: z.literal("lognormal"),
    mu: z.number().describe("The mean of the load's logarithm."),
    sigma: z.number().min(0).describe("The standard deviation of the load's logarithm."),
    zero,
  }),
  z.strictObject({ distribution: z.literal("uniform"), min: load, max: load, zero }),
  z.strictObject({ distribution: z.literal("constant"), value: load, zero }),
  z.strictObject({
    distribution: z.literal("empirical"),
    values: z
      .preprocess(upToFirstFault, z.array(load).min(1))
      .describe("Sorted: the k-th of n, from 0, is the quantile at k/(n − 1)."),
    zero,
  }),
]);

const numberRows = z.array(z.preprocess(upToFirstFault, z.array(z.number())));

const correlationSchema = z.strictObject({
  points: z.array(z.string()),
  matrix: numberRows.optional().describe("The correlations of the normal draws. By default, those of the days."),
  days: z
    .strictObject({
      blur: z.number().min(0.05).max(1).describe("The standard deviation of the normal draw that blurs a day."),
      ranks: numberRows.describe("A row for each point: the rank of its load on each day, each of 1 to n once."),
    })
    .optional()
    .describe("Real days to resample. Without them the copula is Gaussian."),
});

const recordSchema = z.strictObject({
  days: z.int().min(1),
  effectiveDays: z.number().min(1).optional().describe("As many independent days would say as much."),
  dates: z.array(z.iso.date()).optional(),
});

const trendSchema = z.strictObject({
  from: z.iso.date().describe("The history's first day."),
  to: z.iso.date().describe("The history's last day."),
  levelOf: z.iso.date().optional().describe("The day whose level the loads have. Without it the trend is not carried."),
  yearlyGrowth: z.record(z.string(), z.number().min(-1)).describe("By point, such as 0.03 for 3 % a year."),
});

const classSchema = z.strictObject({
  name: z.string().min(1),
  temperature: z.array(celsius).length(2).describe("[from, to) in °C."),
  dayType: z.enum(["working", "weekend"]).optional().describe("The class holds only on such gas days."),
  extrapolated: z.boolean().optional().describe("The class is colder than any day on record."),
  points: z.record(z.string(), marginalSchema).describe("The distribution of each statistical point's load."),
  correlation: correlationSchema.optional().describe("A copula. Points outside it are uncorrelated."),
  record: recordSchema.optional().describe("The days that the class was fitted to, for the error of the fit."),
  degreesOfFreedom: z.number().gt(0).optional().describe("Makes the normal points jointly Student t."),
});

export const loadsFileSchema = z.strictObject({
  $schema: z.string().optional(),
  formatVersion: z.literal(1).optional(),
  unit: loadUnitSchema.optional().describe("MW by default."),
  trend: trendSchema.optional().describe("How the loads change over the years."),
  classes: z.array(classSchema).min(1).max(LIMITS.classes),
});

export type WrittenTrend = z.infer<typeof trendSchema>;
export type WrittenCorrelation = z.infer<typeof correlationSchema>;
export type WrittenClass = z.infer<typeof classSchema>;
