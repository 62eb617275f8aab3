import type { OptionDescription } from "../controller/optionDescription.js";

/** A slider with even steps. For a logarithmic option its positions are powers of ten. */
export interface ControlSlider {
  min: number;
  max: number;
  step: number;
  /** The middle, while the option has no value. */
  position: number;
  logarithmic: boolean;
  /** A value that the option accepts, with no more digits than the step gives it. */
  valueAt(position: number): number;
}

const FEWEST_STEPS = 60;
const LOGARITHMIC_DIGITS = 3;

/** Nothing for a number whose description gives no two ends. */
export function sliderOf(
  description: Extract<OptionDescription, { type: "number" }>,
  value: number | undefined,
): ControlSlider | undefined {
  const { min: least = -Infinity, max: most = Infinity, integer, logarithmic = false } = description;
  const positionOf = logarithmic ? Math.log10 : (x: number): number => x;
  const [from, to] = (description.slider ?? [least, most]).map(positionOf);
  if (!Number.isFinite(to - from) || to <= from) return undefined;

  const step = integer && !logarithmic ? 1 : roundStepBelow((to - from) / FEWEST_STEPS);
  const onStep = (x: number, round = Math.round): number =>
    Number((round(Number((x / step).toPrecision(14))) * step).toPrecision(14));
  const [min, max] = [onStep(from, Math.floor), onStep(to, Math.ceil)];
  return {
    min,
    max,
    step,
    logarithmic,
    position: value === undefined ? onStep((min + max) / 2) : Math.min(max, Math.max(min, positionOf(value))),
    valueAt(position) {
      const exact = logarithmic ? Number((10 ** position).toPrecision(LOGARITHMIC_DIGITS)) : onStep(position);
      return Math.min(most, Math.max(least, integer ? Math.round(exact) : exact));
    },
  };
}

/** 1, 2 or 5 times a power of ten. */
function roundStepBelow(step: number): number {
  const exponent = Math.floor(Math.log10(step));
  const leading = step / 10 ** exponent;
  return Number(`${leading >= 5 ? 5 : leading >= 2 ? 2 : 1}e${exponent}`);
}
