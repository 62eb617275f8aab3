import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { javascript } from "@codemirror/lang-javascript";
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { Problem } from "./script.js";

const COLOURS = HighlightStyle.define([
  { tag: tags.comment, color: "#8590a6" },
  { tag: [tags.keyword, tags.modifier], color: "#c3a6ff" },
  { tag: [tags.string, tags.regexp], color: "#9fdca4" },
  { tag: [tags.number, tags.bool, tags.null], color: "#ffb547" },
  { tag: [tags.typeName, tags.className], color: "#6fd6d0" },
  { tag: [tags.function(tags.variableName), tags.function(tags.propertyName)], color: "#7dbcff" },
  { tag: [tags.punctuation, tags.operator], color: "#9aa5ba" },
]);

/** The TypeScript editor. Tab leaves it, as it leaves any other control. */
export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;

  public constructor(parent: HTMLElement, { onRun, onEdit }: { onRun(): void; onEdit(): void }) {
    this.extensions = [
      keymap.of([{ key: "Mod-Enter", run: () => (onRun(), true) }, ...defaultKeymap, ...historyKeymap]),
      lineNumbers(),
      lintGutter(),
      history(),
      indentOnInput(),
      bracketMatching(),
      highlightSpecialChars(),
      javascript({ typescript: true }),
      syntaxHighlighting(COLOURS),
      EditorView.lineWrapping,
      EditorView.darkTheme.of(true),
      EditorView.contentAttributes.of({ "aria-label": "TypeScript. Control and Enter runs it." }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onEdit()),
    ];
    this.view = new EditorView({ parent });
  }

  public get code(): string {
    return this.view.state.doc.toString();
  }

  /** Starts a new document, with no history to undo. */
  public set code(doc: string) {
    this.view.setState(EditorState.create({ doc, extensions: this.extensions }));
  }

  /** Marks a problem's line, in place of any other. */
  public mark(problem?: Problem): void {
    const { view } = this;
    const marks = problem?.line
      ? [{ ...this.textOfLine(problem.line), severity: "error" as const, message: problem.message }]
      : [];
    view.dispatch(setDiagnostics(view.state, marks), {
      effects: marks.map(({ from }) => EditorView.scrollIntoView(from)),
    });
  }

  public goTo(line: number): void {
    this.view.dispatch({ selection: { anchor: this.textOfLine(line).from }, scrollIntoView: true });
    this.view.focus();
  }

  private textOfLine(line: number): { from: number; to: number } {
    const { doc } = this.view.state;
    const { from, to, text } = doc.line(Math.min(line, doc.lines));
    return { from: from + Math.max(0, text.search(/\S/)), to };
  }
}
