import { useEffect, useReducer } from "react";
import type { CurvedController } from "../babylon/controller/curvedController.js";

/** An animation changes its controller in every frame. A section follows at most this often, in milliseconds. */
const REFRESH_INTERVAL = 50;

/** Renders the calling component again when the controller has changed. */
export function useChanges(controller: CurvedController): void {
  const [, refresh] = useReducer((count: number) => count + 1, 0);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const refreshSoon = (): void => {
      timer ??= setTimeout(() => {
        timer = undefined;
        refresh();
      }, REFRESH_INTERVAL);
    };
    const observer = controller.onChangedObservable.add(refreshSoon);
    // It may have changed between the first render and now.
    refreshSoon();
    return () => {
      observer.remove();
      clearTimeout(timer);
    };
  }, [controller]);
}
