import { expect, test } from "vitest";
import { readLoads } from "../../shared/study/loads/read-loads.ts";
import { writeLoads } from "../../shared/study/loads/write-loads.ts";
import { fileOf } from "../input/files.ts";
import { range } from "../loads/distributions.ts";
import { fitted, makeHistory } from "../loads/fit/histories.ts";
import { COLD, NORMAL, studyOf } from "./make-study.ts";

const read = (text) =>
  readLoads(
    fileOf("loads", text),
    () => 1,
    () => undefined,
  );

test.each([3, 120])("a fit of %d points is read back whole, with its days, record and trend", (points) => {
  const history = makeHistory(90, ({ day, gauss }) => range(points).map((point) => 100 + gauss() + (point ? 0 : day)));
  const { models } = fitted(history);
  expect(models[0].trend.yearlyGrowth[0]).toBeGreaterThan(0);
  expect(read(writeLoads(models, "MW"))).toEqual(models);
});

const withRanks = (...ranks) => ({ correlation: { points: ["town", "near"], days: { blur: 0.3, ranks } } });
const TREND = { from: "2020-01-01", to: "2024-01-01", yearlyGrowth: {} };

test.each([
  [{ correlation: { points: ["town"] } }, undefined, 'correlation: the key "matrix" is missing'],
  [withRanks([1, 2]), undefined, "ranks: there are 1 rows for 2 points"],
  [withRanks([1, 2], [1, 2, 3]), undefined, "ranks[1]: the row has 3 ranks for 2 days"],
  [withRanks([1, 2], [1.5, 2]), undefined, 'ranks[1][0]: "near" must have each rank from 1 to 2 once'],
  [withRanks([1, 2], [2, 2]), undefined, 'ranks[1][1]: "near" must have each rank from 1 to 2 once'],
  [{ record: { days: 5, effectiveDays: 9 } }, undefined, "effectiveDays: 9 is more than its 5 days"],
  [{}, { ...TREND, to: "2019-01-01" }, "trend.to: 2019-01-01 is before 2020-01-01"],
  [{}, { ...TREND, yearlyGrowth: { twon: 0.03 } }, 'has no point "twon"'],
])("%j with the trend %j is refused", (keys, trend, message) => {
  const classes = [{ ...COLD, points: { town: NORMAL, near: NORMAL }, ...keys }];
  expect(() => read(JSON.stringify({ trend, classes }))).toThrow(message);
});

test.each([
  ["cold", 'history.designTemperature: expected a number, or text such as "1 in 20 years", but found "cold"'],
  [true, "history.designTemperature: true is not allowed here"],
  [-300, "history.designTemperature: -300 is too small"],
  ["1 in 20 years", "a return period needs 3 winters"],
])("the design temperature %j is refused for a few days", async (designTemperature, message) => {
  const history = "date,temperature,town\n2026-01-01,1,5\n2026-01-02,2,6\n2026-01-03,3,7\n";
  await expect(studyOf({ history, keys: { history: { file: "history", designTemperature } } })).rejects.toThrow(
    message,
  );
});
