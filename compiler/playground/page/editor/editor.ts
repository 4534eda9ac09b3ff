// CodeMirror, with the compiler behind its errors, completion and hover.

import {
  autocompletion,
  type CompletionSource,
  closeBrackets,
  closeBracketsKeymap,
  completionKeymap,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { diff } from "@codemirror/merge";
import { Transaction } from "@codemirror/state";
import {
  drawSelection,
  EditorView,
  hoverTooltip,
  keymap,
  lineNumbers,
  type Tooltip,
  type ViewUpdate,
} from "@codemirror/view";
import { Compiler, Stopped } from "../compiler.ts";
import { html } from "../dom.ts";
import { type Call, type Check, isError, type Problem, type Questions, type Source } from "../protocol.ts";
import { bounds, setDefinitions } from "./bounds.ts";
import { languageOf, loadedBy, loading, programs } from "./program.ts";
import { typing } from "./typing.ts";

const PAUSE_MS = 200;

export interface Listener {
  /** The program as it is, with its entry and its arguments. */
  program(): Call;
  /** Another has taken its place, perhaps by Undo. */
  loaded(program: Call): void;
  edited(): void;
  checked(check: Check): void;
}

export class Editor {
  private readonly compiler = new Compiler();
  private readonly view: EditorView;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** The check of the text as it is now, once that has begun. */
  private checking: Promise<void> | undefined;
  private edits = 0;

  constructor(
    parent: HTMLElement,
    private readonly listener: Listener,
  ) {
    const extensions = [
      [lineNumbers(), history(), drawSelection(), bracketMatching(), closeBrackets(), EditorView.lineWrapping],
      [programs(listener.program), bounds, typing, hoverTooltip((_, at) => this.hover(at))],
      autocompletion({ override: [this.complete], icons: false, defaultKeymap: false }),
      keymap.of([
        // The page runs the program on this key.
        { key: "Mod-Enter", run: () => true },
        ...completionKeymap.filter(({ key }) => key !== "Enter"),
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...historyKeymap,
        ...lintKeymap,
      ]),
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.updateListener.of((update) => this.updated(update)),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get source(): Source {
    return { language: languageOf(this.view.state), source: this.view.state.doc.toString() };
  }

  load(program: Call, { isUndoable = true } = {}): void {
    this.view.dispatch(loading(this.view.state, program), { annotations: Transaction.addToHistory.of(isUndoable) });
  }

  /** Waits until the listener has had the verdict on the text as it is now. */
  settle(): Promise<void> {
    clearTimeout(this.timer);
    this.checking ??= this.check();
    return this.checking;
  }

  /** Changes only what differs, so that the cursor stays by its word. False if the text does not parse. */
  async format(): Promise<boolean> {
    const { source } = this.source;
    const formatted = await this.ask("format", this.source);
    await this.settle();
    if (formatted === undefined || source !== this.source.source) return true;
    if (formatted === null) return false;
    const changes = diff(source, formatted, { timeout: PAUSE_MS }).map(({ fromA, toA, fromB, toB }) => ({
      from: fromA,
      to: toA,
      insert: formatted.slice(fromB, toB),
    }));
    this.view.dispatch({ changes });
    this.view.focus();
    return true;
  }

  goTo(at: number): void {
    this.view.dispatch({ selection: { anchor: Math.min(at, this.view.state.doc.length) }, scrollIntoView: true });
    this.view.focus();
  }

  lineAt(at: number): number {
    return this.view.state.doc.lineAt(at).number;
  }

  /** A new check stops a busy worker, so a question that was waiting then is asked again. An error is no answer. */
  private ask<K extends keyof Questions>(ask: K, question: Questions[K][0]): Promise<Questions[K][1] | undefined> {
    return this.compiler
      .ask(ask, question)
      .catch((error) => (error instanceof Stopped ? this.ask(ask, question) : undefined));
  }

  private updated({ transactions, docChanged }: ViewUpdate): void {
    const loaded = transactions.map(loadedBy).findLast((program) => program !== undefined);
    if (!loaded && !docChanged) return;
    if (loaded) this.listener.loaded(loaded);
    this.edits += 1;
    this.checking = undefined;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.settle(), PAUSE_MS);
    this.listener.edited();
  }

  private async check(): Promise<void> {
    if (this.compiler.isBusy) this.compiler.stop();
    const edits = this.edits;
    const answer = await this.compiler.ask("check", this.source).catch((error: Error) => error);
    if (edits !== this.edits) return;
    // What failed, such as the loading of the compiler, is tried again when a verdict is next needed.
    if (answer instanceof Error) this.checking = undefined;
    const check = answer instanceof Error ? failure(answer) : answer;
    const diagnostics = check.problems.flatMap((problem) => this.diagnostics(problem));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics), { effects: setDefinitions.of(check.definitions) });
    this.view.dom.parentElement?.classList.toggle("refused", check.problems.some(isError));
    this.listener.checked(check);
  }

  private diagnostics({ fix, related, ...problem }: Problem): Diagnostic[] {
    const { doc } = this.view.state;
    const apply = (view: EditorView) => fix && view.state.doc === doc && view.dispatch({ changes: fix });
    return [
      { ...problem, actions: fix ? [{ name: fix.title, apply }] : [] },
      ...related.map((place): Diagnostic => ({ ...place, severity: "info" })),
    ];
  }

  private readonly complete: CompletionSource = async (context) => {
    if (!context.explicit && !context.matchBefore(/[\p{L}_.@]/u)) return null;
    const found = await this.ask("complete", { ...this.source, at: context.pos });
    const options = found?.options.map(({ label, type, detail, info }) => ({
      label,
      type,
      detail: detail ?? undefined,
      info: info ?? undefined,
    }));
    return found && options ? { from: found.from, options, validFor: /^[\p{XIDC}']*$/u } : null;
  };

  private async hover(at: number): Promise<Tooltip | null> {
    const found = await this.ask("hover", { ...this.source, at });
    if (!found) return null;
    const dom = html("div", { class: "hover" }, html("code", {}, found.code), html("p", {}, found.comment ?? ""));
    return { pos: found.from, end: found.to, create: () => ({ dom }) };
  }
}

function failure({ message }: Error): Check {
  return { problems: [{ from: 0, to: 0, severity: "error", message, related: [], fix: null }], definitions: [] };
}
