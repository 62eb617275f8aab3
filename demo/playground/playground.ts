import type { Scene } from "@babylonjs/core";
import { GetCurvedControllers, type Progress } from "babylon-curved";
import { type Example, examples, FIRST_EXAMPLE, opener } from "./catalogue.js";
import { ControlPanel, type Offer } from "./controlPanel.js";
import { byId } from "./dom.js";
import { Editor } from "./editor.js";
import { markInGallery } from "./gallery.js";
import { InspectorSwitch } from "./inspectorSwitch.js";
import { type Link, readLink, writeLink } from "./link.js";
import { copyText, showProblem, showProgress, toast } from "./notices.js";
import { alternativesTo, type OpenedFiles, prepareFiles } from "./openedFiles.js";
import { actsInEveryFrame } from "./rest.js";
import { cellsOf, cellsToVtu, download, sceneToGlb } from "./saving.js";
import { problemOf, runScript } from "./script.js";
import { type EngineName, Stage } from "./stage.js";
import { startTuning, type Tuning, tuningOf } from "./tuning.js";

/** A script, where it came from, and the files that it is given. */
interface Subject {
  example: Example;
  code: string;
  files?: OpenedFiles;
}

/** How often a scene that is being filled is asked for its progress, in milliseconds. */
const PROGRESS_INTERVAL = 100;

/** What the page's buttons do. Its state stands in the body's `data-state`, for the style sheet. */
export class Playground {
  public readonly stage = new Stage(
    byId("canvas-holder"),
    (error) => this.report(error),
    // The Inspector throws if its scene is disposed under it.
    () => this.inspector.follow(undefined),
  );
  public readonly panel = new ControlPanel(byId("controls"));
  public readonly editor = new Editor(byId("editor"), { onRun: () => this.runEditor(), onEdit: () => this.noteEdit() });

  private readonly inspector = new InspectorSwitch();
  /** Edits are kept while the reader looks at other examples. */
  private readonly drafts = new Map<string, string>();
  /** What the editor holds, and what the scene was made by. They differ after an edit or a failure. */
  private editing: Subject = { example: examples[0], code: examples[0].code };
  private shown: Subject | undefined;
  /** A link whose code waits for the reader's consent. */
  private offered: Link | undefined;
  private fileProgress: Progress | undefined;

  public constructor() {
    this.panel.onRefresh = () => this.followProgress();
  }

  public async openLink(hash: string): Promise<void> {
    let link: Link = {};
    let refusal: unknown;
    try {
      link = readLink(hash);
    } catch (error) {
      refusal = error;
    }
    const named = examples.find(({ id }) => id === (link.example ?? FIRST_EXAMPLE));
    if (!named && link.code === undefined)
      refusal = new Error(`There is no example "${link.example}". Here is the first.`);
    const example = named ?? examples[0];
    await this.useEngine(link.webgpu ? "webgpu" : (this.stage.engineName ?? "webgl2"));
    if (link.code !== undefined) return this.offer(link, example);
    await this.open({ example, code: this.drafts.get(example.id) ?? example.code }, named && link.tuning);
    if (refusal) this.report(refusal);
  }

  public async openExample(example: Example): Promise<void> {
    history.pushState(null, "", this.addressOf(example));
    await this.open({ example, code: this.drafts.get(example.id) ?? example.code });
  }

  public async openFiles(chosen: File[]): Promise<void> {
    if (chosen.length === 0) return toast("There is no file in that.");
    const prepared = await prepareFiles(chosen, (progress) => (this.fileProgress = progress));
    await this.openWith(prepared.opener, prepared.files);
  }

  /** Running what is in the editor is also how a reader agrees to a link's code. */
  public async runEditor(): Promise<void> {
    await this.run({ ...this.editing, code: this.editor.code }, this.offered?.tuning);
  }

  /** Goes back to the example's own code. */
  public async revert(): Promise<void> {
    const { example, files } = this.editing;
    this.drafts.delete(example.id);
    if (!files) history.replaceState(null, "", this.addressOf(example));
    await this.open({ example, files, code: example.code });
  }

  /** Makes the scene on show again with another engine, as it was tuned. */
  public async switchEngine(name: EngineName): Promise<void> {
    const tuning = this.stage.scene && tuningOf(this.stage.scene);
    const subject = this.stage.coming ? this.editing : this.shown;
    await this.useEngine(name);
    if (subject && !this.stage.scene) await this.run(subject, subject === this.shown ? tuning : undefined);
  }

  public async toggleInspector(): Promise<void> {
    this.inspector.wanted = !this.inspector.wanted;
    await this.inspector.follow(this.stage.scene);
  }

  public async goToLine(line: number): Promise<void> {
    // It covers the editor.
    if (this.inspector.wanted) await this.toggleInspector();
    this.editor.goTo(line);
  }

  public async cancel(): Promise<void> {
    const { stage } = this;
    if (!stage.coming) return GetCurvedControllers(stage.scene!).forEach((controller) => controller.cancel());
    stage.cancel();
    if (this.shown && this.shown.example !== this.editing.example) this.edit(this.shown);
    this.setState("ready");
    await this.inspector.follow(stage.scene);
  }

  public async save(format: string): Promise<void> {
    const { scene } = this.stage;
    if (!scene || !this.shown) return toast("There is nothing to save yet.");
    const { files, example } = this.shown;
    const name = files?.file.name.replace(/(\.\w+)?(\.gz)?$/i, "") || example.id.split("/")[1];
    const cells = cellsOf(this.panel.selected);
    if (format === "png") download(await this.stage.picture(), `${name}.png`);
    else if (format === "glb") download(await sceneToGlb(scene), `${name}.glb`);
    else if (cells) download(cellsToVtu(cells), `${name}.vtu`);
    else toast("This mesh is not made of cells. Save it as .glb.");
  }

  public async share(): Promise<void> {
    const { example, files } = this.editing;
    if (files) return toast("A link cannot hold your files, which stay on this computer. Open an example to share it.");
    const { code } = this.editor;
    const { scene, engineName } = this.stage;
    const link = writeLink({
      example: example.id,
      webgpu: engineName === "webgpu",
      code: code === example.code ? undefined : code,
      tuning: scene && code === this.shown?.code ? tuningOf(scene) : undefined,
    });
    await copyText(new URL(link, location.href).href, "Copied a link to this view.");
  }

  public report(error: unknown): void {
    const problem = problemOf(error);
    showProblem(problem);
    this.editor.mark(problem);
  }

  private addressOf({ id }: Example): string {
    return writeLink({ example: id, webgpu: this.stage.engineName === "webgpu" });
  }

  private async useEngine(name: EngineName): Promise<void> {
    if (name === this.stage.engineName) return;
    const chooser = byId<HTMLSelectElement>("engine");
    chooser.disabled = true;
    try {
      await this.inspector.follow(undefined);
      await this.stage.useEngine(name);
    } catch (error) {
      if (name === "webgl2") throw error;
      toast(problemOf(error).message);
      await this.stage.useEngine("webgl2");
      await this.inspector.follow(this.stage.scene);
    } finally {
      Object.assign(chooser, { disabled: false, value: this.stage.engineName });
    }
  }

  private async offer(link: Link, example: Example): Promise<void> {
    const shared = { ...example, kind: "From a link", title: "Shared code", summary: "Someone sent you this script." };
    this.stage.cancel();
    this.edit({ example, code: link.code! }, shared);
    [this.offered, this.shown] = [link, undefined];
    this.inspector.wanted = false;
    await this.inspector.follow(undefined);
    this.stage.clear();
    this.panel.show(undefined);
    this.setState("asking");
    byId("tabs").querySelector<HTMLElement>("[data-tab=code]")!.click();
    byId("decline").focus();
  }

  private async openWith(name: string, files: OpenedFiles): Promise<void> {
    const example = { ...opener(name), title: files.file.name };
    const before = { ...this.editing, code: this.editor.code };
    this.edit({ example, code: example.code, files });
    await this.run(this.editing, undefined, (error) => {
      // The fault is the file's and not the script's, so the page goes on telling of the scene that is still on show.
      if (this.shown) this.edit(before.example === this.shown.example ? before : this.shown);
      showProblem({ message: problemOf(error).message });
    });
  }

  private async open(subject: Subject, tuning?: Tuning): Promise<void> {
    this.edit(subject);
    await this.run(subject, tuning);
  }

  private edit(subject: Subject, { kind, title, summary } = subject.example): void {
    const { id, code } = subject.example;
    this.editing = subject;
    this.editor.code = subject.code;
    for (const [part, text] of Object.entries({ kind, title, summary, "file-name": `${id}.ts` })) {
      byId(part).textContent = text;
    }
    document.title = `${title} · babylon-curved`;
    byId("revert").hidden = subject.code === code;
    markInGallery(id);
    showProblem();
  }

  private noteEdit(): void {
    const { example, files } = this.editing;
    const { code } = this.editor;
    byId("revert").hidden = code === example.code;
    // A draft runs when its example is opened again, so code that still waits for consent is never one.
    if (!files && !this.offered) this.drafts.set(example.id, code);
  }

  private async run(
    subject: Subject,
    tuning?: Tuning,
    onError = (error: unknown) => this.report(error),
  ): Promise<void> {
    this.offered = this.fileProgress = undefined;
    if (subject.example === this.editing.example) this.editing = subject;
    this.setState("loading");
    showProblem();
    this.editor.mark();
    const watch = setInterval(() => this.followProgress(), PROGRESS_INTERVAL);
    try {
      const fill = async (coming: Scene): Promise<void> => {
        await runScript(subject.code, coming, subject.files);
        await startTuning(coming, tuning);
      };
      const scene = await this.stage.show(fill, !actsInEveryFrame(subject.code));
      if (!scene) return;
      this.shown = subject;
      this.panel.show(scene, this.offersFor(subject));
      this.setState("ready");
      await this.inspector.follow(scene);
    } catch (error) {
      this.setState("failed");
      onError(error);
    } finally {
      clearInterval(watch);
    }
  }

  private offersFor({ example, files }: Subject): Offer[] {
    if (!files) return [];
    return alternativesTo(example.id.split("/")[1]).map(([name, label]) => ({
      label,
      take: () => this.openWith(name, files),
    }));
  }

  private setState(state: "loading" | "ready" | "failed" | "asking"): void {
    document.body.dataset.state = state;
    byId("consent").hidden = state !== "asking";
    this.followProgress();
  }

  private followProgress(): void {
    const scene = this.stage.coming ?? this.stage.scene;
    const progress = scene && GetCurvedControllers(scene).find((controller) => controller.progress)?.progress;
    showProgress(document.body.dataset.state === "loading" ? (this.fileProgress ?? progress ?? {}) : progress);
  }
}
