import { ButtonLine, MessageBar, PropertyLine, TextPropertyLine, useToast } from "@babylonjs/inspector";
import { createElement, Fragment, type ReactNode, useEffect, useState } from "react";
import type { CurvedController, Statistic } from "../babylon/controller/curvedController.js";
import { GetCurvedOptionsAsCode } from "../babylon/inspectable/optionsAsCode.js";
import { StatisticToText } from "../babylon/inspectable/statisticText.js";
import type { Progress } from "../core/job.js";
import { useChanges } from "./useChanges.js";

/** A value longer than this does not fit beside its label. */
const LONGEST_ON_A_LINE = 32;

/** What kind of surface a mesh is, its counts and errors, the work under way, and "Copy as code". */
export function StatusSection({ controller }: { controller: CurvedController }): ReactNode {
  useChanges(controller);
  const { kind, statistics, progress, error } = controller;
  const { showToast } = useToast();
  // The control that caused it may be far below this section.
  useEffect(() => void (error && showToast(error.message)), [error]);
  return createElement(
    Fragment,
    null,
    createElement(TextPropertyLine, { label: "Kind", value: kind.label }),
    statistics.map(statisticLine),
    createElement(CopyAsCode, { controller }),
    progress && progressLine(progress),
    progress && createElement(ButtonLine, { label: "Cancel", onClick: () => controller.cancel() }),
    error && createElement(MessageBar, { intent: "error", message: error.message }),
  );
}

function statisticLine(statistic: Statistic, index: number): ReactNode {
  const [{ label }, value] = [statistic, StatisticToText(statistic)];
  const key = `${index} ${label}`;
  return value.length > LONGEST_ON_A_LINE
    ? createElement(MessageBar, { key, intent: "info", message: `${label}: ${value}` })
    : createElement(TextPropertyLine, { key, uniqueId: key, label, value });
}

function progressLine({ stage, fraction }: Progress): ReactNode {
  const bar = createElement("progress", { value: fraction, "aria-label": stage, style: { width: 150 } });
  return createElement(PropertyLine, { label: stage, uniqueId: "progress" }, bar);
}

/** Where the page may not use the clipboard, it shows the code to be copied by hand. */
function CopyAsCode({ controller }: { controller: CurvedController }): ReactNode {
  const { showToast } = useToast();
  const [byHand, setByHand] = useState(false);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(GetCurvedOptionsAsCode(controller));
      showToast("Copied the options as code");
    } catch {
      setByHand(true);
    }
  };
  return createElement(
    Fragment,
    null,
    createElement(ButtonLine, { label: "Copy as code", onClick: () => void copy() }),
    byHand &&
      createElement("pre", { style: { overflow: "auto", userSelect: "all" } }, GetCurvedOptionsAsCode(controller)),
  );
}
