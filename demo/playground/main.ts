import { useLocalDecoders } from "./decoders.js";
import { byId } from "./dom.js";
import { listenForFiles } from "./dropping.js";
import { createGallery } from "./gallery.js";
import { showProblem } from "./notices.js";
import { Playground } from "./playground.js";
import { problemOf } from "./script.js";
import type { EngineName } from "./stage.js";

useLocalDecoders();
const playground = new Playground();
const attempt = (action: Promise<void>): void => void action.catch((error) => playground.report(error));

function showCode(shown: boolean): void {
  document.body.classList.toggle("without-code", !shown);
  byId("show-code").ariaPressed = String(shown);
}

function showTab(name: string): void {
  if (name === "code") showCode(true);
  document.body.dataset.tab = name;
  for (const tab of byId("tabs").querySelectorAll("button")) tab.ariaPressed = String(tab.dataset.tab === name);
}

createGallery((example) => attempt(playground.openExample(example)));
listenForFiles((files) => attempt(files.then((found) => playground.openFiles(found))));

byId("run").onclick = byId("agree").onclick = () => attempt(playground.runEditor());
byId("revert").onclick = byId("decline").onclick = () => attempt(playground.revert());
byId("show-code").onclick = () => showCode(byId("show-code").ariaPressed === "false");
byId("inspect").onclick = () => attempt(playground.toggleInspector());
byId("share").onclick = () => attempt(playground.share());
byId("stop").onclick = () => attempt(playground.cancel());
byId("dismiss").onclick = () => showProblem();
byId("engine").onchange = () => attempt(playground.switchEngine(byId<HTMLSelectElement>("engine").value as EngineName));
byId("problem-line").onclick = () => {
  showTab("code");
  attempt(playground.goToLine(Number(byId<HTMLButtonElement>("problem-line").value)));
};
for (const tab of byId("tabs").querySelectorAll("button")) tab.onclick = () => showTab(tab.dataset.tab!);
for (const item of byId("save-menu").querySelectorAll("button")) {
  item.onclick = () => {
    byId("save-menu").hidePopover();
    attempt(playground.save(item.dataset.format!));
  };
}

// A script's own timers and event handlers can throw long after it has run.
const reportIfScripts = (error: unknown): unknown => problemOf(error).line && playground.report(error);
addEventListener("error", ({ error }) => reportIfScripts(error));
addEventListener("unhandledrejection", ({ reason }) => reportIfScripts(reason));

// For the browser's console.
Object.defineProperty(globalThis, "scene", { get: () => playground.stage.scene });

addEventListener("hashchange", () => attempt(playground.openLink(location.hash)));
attempt(playground.openLink(location.hash));
