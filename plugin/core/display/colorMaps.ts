import {
  interpolateBrBG,
  interpolateCividis,
  interpolateGreys,
  interpolateInferno,
  interpolateMagma,
  interpolatePlasma,
  interpolateRdBu,
  interpolateSpectral,
  interpolateTurbo,
  interpolateViridis,
} from "d3-scale-chromatic";
import { CurvedError } from "../curvedError.js";

/** Red, green and blue from 0 to 1, as a screen shows them. */
export type Rgb = [r: number, g: number, b: number];

export const COLOR_STEPS = 256;

const MAPS = {
  viridis: interpolateViridis,
  inferno: interpolateInferno,
  magma: interpolateMagma,
  plasma: interpolatePlasma,
  cividis: interpolateCividis,
  turbo: interpolateTurbo,
  grey: (t: number): string => interpolateGreys(1 - t),
  blueRed: (t: number): string => interpolateRdBu(1 - t),
  brownTeal: interpolateBrBG,
  spectral: (t: number): string => interpolateSpectral(1 - t),
};

export type ColorMapName = keyof typeof MAPS;

export const COLOR_MAP_NAMES = /* @__PURE__ */ Object.keys(MAPS) as ColorMapName[];

/** Maps whose pale middle stands for zero. */
export const DIVERGING_MAPS: readonly ColorMapName[] = ["blueRed", "brownTeal"];

/** @param color "#rrggbb" or "rgb(r, g, b)" */
export function parseColor(color: string): Rgb {
  const parts =
    /^#(..)(..)(..)$/
      .exec(color)
      ?.slice(1)
      .map((part) => Number(`0x${part}`)) ?? /^rgb\((\d+), ?(\d+), ?(\d+)\)$/.exec(color)?.slice(1).map(Number);
  if (parts?.every((part) => part <= 255)) return parts.map((part) => part / 255) as Rgb;
  throw new CurvedError("invalid-argument", `"${color}" is not a colour. Write it as "#rrggbb".`);
}

/** `COLOR_STEPS` colours of a named map, or of a user's colours, evenly spaced from the lowest value to the highest. */
export function colorTableOf(map: ColorMapName | readonly string[]): Rgb[] {
  const fractions = Array.from({ length: COLOR_STEPS }, (_, step) => step / (COLOR_STEPS - 1));
  if (typeof map === "string" && Object.hasOwn(MAPS, map)) return fractions.map((t) => parseColor(MAPS[map](t)));
  if (!Array.isArray(map) || map.length < 2) {
    throw new CurvedError(
      "invalid-argument",
      `"${String(map)}" is not a colour map. Give two or more colours, or one of: ${COLOR_MAP_NAMES.join(", ")}.`,
    );
  }
  const stops = map.map(parseColor);
  return fractions.map((t) => {
    const below = Math.min(stops.length - 2, Math.floor(t * (stops.length - 1)));
    const part = t * (stops.length - 1) - below;
    return stops[below].map((x, channel) => x + part * (stops[below + 1][channel] - x)) as Rgb;
  });
}
