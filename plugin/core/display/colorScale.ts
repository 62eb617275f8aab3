import { CurvedError } from "../curvedError.js";
import type { Range } from "../mesh/fieldRange.js";
import { COLOR_STEPS, type ColorMapName, colorTableOf, DIVERGING_MAPS, parseColor, type Rgb } from "./colorMaps.js";

export interface ColorScaleOptions {
  colorMap?: ColorMapName;
  /** A map of your own, in place of `colorMap`: "#rrggbb" colours from the lowest value to the highest. */
  colors?: readonly string[];
  /** The ends of the scale. By default those of the field's true range. */
  rangeMin?: number;
  rangeMax?: number;
  logScale?: boolean;
  /** How many flat colours the scale is cut into; 0 for a smooth one. */
  bands?: number;
  missingColor?: string;
}

export const DEFAULT_MISSING_COLOR = "#8a8f98";
/** A log scale whose range reaches zero starts at this part of its top. */
const LOG_FLOOR = 1e-4;
/** A range narrower than this part of its values is a constant's, and is widened by the other part to each side. */
const CONSTANT = 1e-12;
const AROUND_CONSTANT = 0.01;

/** Takes values to colours. The shaders do the same sums. */
export class ColorScale {
  public readonly min: number;
  public readonly max: number;
  /** False if it was asked for but no value is above zero. */
  public readonly logarithmic: boolean;
  public readonly bands: number;
  public readonly table: readonly Rgb[];
  public readonly missing: Rgb;

  /**
   * A diverging map over an automatic range that holds zero is centred on zero.
   * @param range the field's own
   */
  public constructor(range: Readonly<Range>, options: ColorScaleOptions = {}) {
    const { colorMap = "viridis", colors, rangeMin, rangeMax, logScale = false, bands = 0 } = options;
    if (rangeMin! > rangeMax!)
      throw new CurvedError(
        "invalid-argument",
        `rangeMin is ${rangeMin}, above rangeMax (${rangeMax}). Exchange them.`,
      );
    let [low, high] = Number.isNaN(range[0]) ? [0, 1] : range;
    if (!colors && DIVERGING_MAPS.includes(colorMap) && low < 0 && high > 0)
      [low, high] = [Math.min(low, -high), Math.max(high, -low)];
    [low, high] = [rangeMin ?? Math.min(low, rangeMax ?? low), rangeMax ?? Math.max(high, rangeMin ?? high)];
    if (high - low <= CONSTANT * Math.abs(high)) {
      const margin = AROUND_CONSTANT * Math.abs(high) || 1;
      [low, high] = [low - margin, high + margin];
    }
    this.logarithmic = logScale && high > 0;
    this.min = this.logarithmic && low <= CONSTANT * high ? LOG_FLOOR * high : low;
    this.max = high;
    this.bands = bands;
    this.table = colorTableOf(colors ?? colorMap);
    this.missing = parseColor(options.missingColor ?? DEFAULT_MISSING_COLOR);
  }

  /** 0 at `min` and 1 at `max`. */
  public fractionOf(value: number): number {
    const { min, max } = this;
    return this.logarithmic ? Math.log(Math.max(value, 0) / min) / Math.log(max / min) : (value - min) / (max - min);
  }

  public valueAt(fraction: number): number {
    const { min, max } = this;
    return this.logarithmic ? min * (max / min) ** fraction : min + fraction * (max - min);
  }

  public colorAt(fraction: number): Readonly<Rgb> {
    const { bands } = this;
    const inside = Math.min(1, Math.max(0, fraction));
    const banded = bands > 0 ? (Math.min(bands - 1, Math.floor(inside * bands)) + 0.5) / bands : inside;
    return this.table[Math.round(banded * (COLOR_STEPS - 1))];
  }

  public colorOf(value: number): Readonly<Rgb> {
    return Number.isFinite(value) ? this.colorAt(this.fractionOf(value)) : this.missing;
  }

  /** About `count` round values within the scale, in rising order. */
  public ticks(count = 5): number[] {
    const { min, max } = this;
    const within = (value: number): boolean => Math.abs(this.fractionOf(value) - 0.5) <= 0.5 + 1e-9;
    const run = (from: number, to: number): number[] => Array.from({ length: to - from + 1 }, (_, i) => from + i);
    const decades = Math.log10(max / min);
    if (this.logarithmic && decades >= 1) {
      const powers = run(Math.floor(Math.log10(min)), Math.ceil(Math.log10(max)));
      const kept = powers.filter((power) => power % Math.ceil(decades / (count + 1)) === 0);
      return kept
        .flatMap((power) => (decades < 2.5 ? [1, 2, 5] : [1]).map((digit) => Number(`${digit}e${power}`)))
        .filter(within);
    }
    const power = Math.floor(Math.log10((max - min) / count));
    const digit = [1, 2, 5, 10].find((own) => (max - min) / (own * 10 ** power) <= 1.4 * count) ?? 10;
    const step = digit * 10 ** power;
    return run(Math.floor(min / step), Math.ceil(max / step))
      .map((i) => Number(`${i * digit}e${power}`))
      .filter(within);
  }
}
