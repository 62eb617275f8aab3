import type { BoundaryRule, Corner, Crease, SharpFeatures } from "../../polygons/polygonMesh.js";
import type { TextScanner } from "../text/textScanner.js";

/**
 * OpenSubdiv's tags: `t NAME INTEGERS/NUMBERS/STRINGS`, and then so many of each. Their vertices count from 0.
 * ```
 * t crease 2/1/0 4 5 2.5
 * t corner 1/1/0 4 10
 * t interpolateboundary 1/0/0 1
 * ```
 */
export class ObjTags {
  private readonly creases: Crease[] = [];
  private readonly corners: Corner[] = [];
  private boundary: BoundaryRule | undefined;
  private highest = -1;
  private highestAt = 0;

  public constructor(private readonly scanner: TextScanner) {}

  /** Reads what follows the `t`. Gives the statement's name if it is one that is skipped. */
  public read(): string | undefined {
    const { scanner } = this;
    const name = scanner.atLineEnd() ? "" : scanner.word().toLowerCase();
    if (name !== "crease" && name !== "corner" && name !== "interpolateboundary") return `t ${name}`;
    const next = (what: string): number => {
      if (scanner.bytes[scanner.at] === 47) scanner.at++;
      if (scanner.atLineEnd()) scanner.fail(`the tag ends where ${what} should be.`);
      const value = scanner.finite(what);
      return value < 0 ? scanner.fail(`${what} is ${value}, which is negative.`) : value;
    };
    const [integerCount, numberCount] = [0, 1, 2].map(() => next("a count of values"));
    const integers: number[] = [];
    const numbers: number[] = [];
    while (integers.length < integerCount) integers.push(next("a whole number"));
    while (numbers.length < numberCount) numbers.push(next("a sharpness"));
    if (name === "interpolateboundary") {
      this.boundary = integers[0] === 1 ? "edge-and-corner" : "edge-only";
      return integers[0] === 1 || integers[0] === 2 ? undefined : `t ${name} ${integers[0]}`;
    }
    // OpenSubdiv takes a crease's vertices in pairs. An odd number of them can only be a chain, as RenderMan has it.
    const ends = name === "crease" ? 2 : 1;
    const step = integers.length % ends === 0 ? ends : 1;
    for (let i = 0; i + ends <= integers.length; i += step) {
      const sharpness = numbers[numbers.length > 1 ? i / step : 0] ?? scanner.fail(`the ${name} lacks a sharpness.`);
      if (ends === 2) this.creases.push([integers[i], integers[i + 1], sharpness]);
      else this.corners.push([integers[i], sharpness]);
    }
    for (const vertex of integers) {
      if (!Number.isInteger(vertex)) scanner.fail(`the ${name} names vertex ${vertex}. Give a whole number.`);
      if (vertex > this.highest) [this.highest, this.highestAt] = [vertex, scanner.at];
    }
    return undefined;
  }

  public finish(vertexCount: number): SharpFeatures {
    const { creases, corners, boundary, scanner } = this;
    if (this.highest >= vertexCount) {
      scanner.at = this.highestAt;
      scanner.fail(`a tag names vertex ${this.highest}, but the file has ${vertexCount}. Tags count them from 0.`);
    }
    return {
      ...(creases.length > 0 && { creases }),
      ...(corners.length > 0 && { corners }),
      ...(boundary && { boundary }),
    };
  }
}
