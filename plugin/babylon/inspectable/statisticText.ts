import type { Statistic } from "../controller/curvedController.js";

/** A statistic's value for a person: a count with its thousands marked, or another number to three digits. */
export function StatisticToText({ value }: Statistic): string {
  if (typeof value === "string") return value;
  const size = Math.abs(value);
  if (size >= 1e12 || (size > 0 && size < 1e-3)) return value.toExponential(2).replace(/\.?0+e/, "e");
  return size >= 100 ? Math.round(value).toLocaleString("en-US") : String(Number(value.toPrecision(3)));
}
