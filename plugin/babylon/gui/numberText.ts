const COMPONENT_LABELS = new Map([
  ["vonMises", "von Mises"],
  ["maxPrincipal", "max. principal"],
  ["midPrincipal", "mid. principal"],
  ["minPrincipal", "min. principal"],
]);

export function componentLabel(component: string): string {
  return COMPONENT_LABELS.get(component) ?? component;
}

/** A number in at most so many significant digits, with a true minus sign. */
export function numberText(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return "none";
  const rounded = Number(value.toPrecision(digits));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 10 ** Math.max(5, digits));
  return (plain ? String(rounded) : rounded.toExponential().replace("e+", "e")).replaceAll("-", "−");
}

/** Enough significant digits to tell apart the values between two ends. */
export function digitsFor(min: number, max: number): number {
  return Math.min(15, 3 + Math.max(0, Math.ceil(Math.log10(Math.max(-min, max) / (max - min)) - 0.3)));
}
