import type { Progress } from "babylon-curved";
import { byId } from "./dom.js";
import type { Problem } from "./script.js";

const TOAST_MILLISECONDS = 4000;

let toastTimer: ReturnType<typeof setTimeout> | undefined;

/** A few words that go away by themselves. */
export function toast(text: string): void {
  byId("toast").textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => byId("toast").replaceChildren(), TOAST_MILLISECONDS);
}

/** Shows a problem over the scene, or takes it away. */
export function showProblem(problem?: Problem): void {
  byId("problem").hidden = !problem;
  byId("problem-text").textContent = problem?.message ?? "";
  Object.assign(byId("problem-line"), {
    hidden: !problem?.line,
    value: problem?.line,
    textContent: `Line ${problem?.line}`,
  });
}

/** Shows that work is under way, with a button that cancels it, or that none is. */
export function showProgress(progress?: Partial<Progress>): void {
  byId("busy").hidden = !progress;
  byId("busy-text").textContent = progress?.stage ?? "Loading";
  const bar = byId<HTMLProgressElement>("busy-bar");
  if (progress?.fraction === undefined) bar.removeAttribute("value");
  else bar.value = progress.fraction;
}

/** Where the page may not use the clipboard, it shows the text to be copied by hand. */
export async function copyText(text: string, done: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    toast(done);
  } catch {
    const area = Object.assign(byId<HTMLTextAreaElement>("copy-text"), { value: text });
    byId<HTMLDialogElement>("copy").showModal();
    area.select();
  }
}
