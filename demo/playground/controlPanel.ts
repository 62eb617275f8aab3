import type { Scene } from "@babylonjs/core";
import {
  type CurvedControl,
  type CurvedController,
  GetCurvedControllers,
  GetCurvedControls,
  GetCurvedOptionsAsCode,
  StatisticToText,
} from "babylon-curved";
import { element, setChildren } from "./dom.js";
import { copyText } from "./notices.js";
import { Widget } from "./widgets.js";

/** An animation changes its controller in every frame. The panel follows at most this often, in milliseconds. */
const REFRESH_INTERVAL = 80;
/** A statistic longer than this is a sentence, and takes a whole row. */
const LONGEST_FIGURE = 14;

/** Something more that can be done with what is on show. */
export interface Offer {
  label: string;
  take(): void;
}

/** The options, statistics and errors of a scene's curved meshes, one mesh at a time. */
export class ControlPanel {
  /** The controller whose options are shown. */
  public selected: CurvedController | undefined;
  /** Told after each refresh. */
  public onRefresh = (): void => {};

  private scene: Scene | undefined;
  private listed: CurvedController[] = [];
  private observers: { remove(): void }[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;
  private readonly widgets = new Map<string, Widget>();
  private readonly groups = new Map<string, HTMLDetailsElement>();

  private readonly chooser = element("select", { id: "mesh", onchange: () => this.select(this.chooser.selectedIndex) });
  private readonly together = element("input", { id: "together", type: "checkbox", role: "switch" });
  private readonly meshes = element(
    "div",
    { className: "block" },
    element("div", { className: "row choice" }, element("label", { htmlFor: "mesh" }, "Mesh"), this.chooser),
    element("div", { className: "row" }, element("label", { htmlFor: "together" }, "Change all alike"), this.together),
  );
  private readonly offers = element("div", { className: "block offers" });
  private readonly main = element("div", { className: "block" });
  private readonly error = element("p", { className: "error", role: "alert" });
  private readonly statistics = element("dl", { id: "statistics" });
  private readonly copy = element(
    "button",
    {
      className: "wide",
      onclick: () => copyText(GetCurvedOptionsAsCode(this.selected!), "Copied these options as code."),
    },
    "Copy as code",
  );
  private readonly empty = element(
    "p",
    { className: "empty" },
    "Nothing in this scene has live options. Change the code, and run it again.",
  );

  public constructor(private readonly root: HTMLElement) {}

  public show(scene: Scene | undefined, offers: readonly Offer[] = []): void {
    this.scene = scene;
    this.offers.replaceChildren(...offers.map(({ label, take }) => element("button", { onclick: take }, label)));
    // These observers go with the scene.
    scene?.onNewMeshAddedObservable.add(() => this.refreshSoon());
    scene?.onMeshRemovedObservable.add(() => this.refreshSoon());
    this.refresh();
  }

  private select(index: number): void {
    if (this.listed[index]?.kind !== this.selected?.kind) this.widgets.clear();
    this.selected = this.listed[index];
    this.chooser.selectedIndex = index;
    this.refreshSoon();
  }

  private refreshSoon(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.refresh();
    }, REFRESH_INTERVAL);
  }

  private refresh(): void {
    this.listControllers();
    const { selected } = this;
    this.onRefresh();
    if (!selected) return setChildren(this.root, [this.offers, this.empty]);

    const controls = GetCurvedControls(selected);
    const rowsOf = (some: CurvedControl[]): HTMLElement[] => some.map((control) => this.rowOf(control));
    setChildren(this.main, rowsOf(controls.filter(({ main }) => main)));
    const others = controls.filter(({ main }) => !main);
    const groups = [...new Set(others.map(({ group }) => group))].map((name) => {
      const details = this.groups.get(name) ?? element("details", {}, element("summary", {}, name), element("div"));
      this.groups.set(name, details);
      setChildren(details.lastElementChild!, rowsOf(others.filter(({ group }) => group === name)));
      return details;
    });
    this.showFigures(selected);
    this.meshes.hidden = this.listed.length < 2;
    setChildren(this.root, [this.offers, this.meshes, this.main, this.statistics, ...groups, this.copy, this.error]);
  }

  private listControllers(): void {
    const controllers = this.scene ? GetCurvedControllers(this.scene) : [];
    if (controllers.length === this.listed.length && controllers.every((own, i) => own === this.listed[i])) return;
    for (const observer of this.observers) observer.remove();
    this.observers = controllers.map((controller) => controller.onChangedObservable.add(() => this.refreshSoon()));
    this.listed = controllers;
    this.chooser.replaceChildren(...controllers.map(({ mesh }) => new Option(mesh.name)));
    this.select(Math.max(0, controllers.indexOf(this.selected!)));
  }

  private rowOf(control: CurvedControl): HTMLElement {
    const widget = this.widgets.get(control.name) ?? new Widget(control, (value) => this.set(control.name, value));
    this.widgets.set(control.name, widget);
    widget.show(control);
    return widget.row;
  }

  private set(name: string, value: unknown): void {
    const { selected } = this;
    const alike = this.listed.filter(
      (own) => own === selected || (this.together.checked && own.kind === selected?.kind),
    );
    for (const control of alike.flatMap(GetCurvedControls)) if (control.name === name) control.set(value as never);
  }

  private showFigures({ statistics, error }: CurvedController): void {
    const message = error?.message ?? "";
    if (this.error.textContent !== message) this.error.textContent = message;
    const figures = statistics.map((statistic) => {
      const text = StatisticToText(statistic);
      const className = text.length > LONGEST_FIGURE ? "long" : "";
      return element("div", { className }, element("dt", {}, statistic.label), element("dd", {}, text));
    });
    this.statistics.replaceChildren(...figures);
  }
}
