// CodeMirror, with the compiler behind its errors, completion and hover.

import { autocompletion, type CompletionSource, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Compartment } from "@codemirror/state";
import { drawSelection, EditorView, hoverTooltip, keymap, lineNumbers, type Tooltip } from "@codemirror/view";
import { Compiler, Stopped } from "../compiler.ts";
import { html } from "../dom.ts";
import type { Check, Language, Problem, Questions, Source } from "../protocol.ts";
import { bounds, setDefinitions } from "./bounds.ts";
import { colours } from "./colours.ts";

const PAUSE_MS = 200;

export interface Listener {
  edited(): void;
  checked(check: Check): void;
}

export class Editor {
  private readonly compiler = new Compiler();
  private readonly syntax = new Compartment();
  private readonly view: EditorView;
  private language: Language = "soft";
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    parent: HTMLElement,
    private readonly listener: Listener,
  ) {
    const extensions = [
      [lineNumbers(), history(), drawSelection(), bracketMatching(), closeBrackets(), EditorView.lineWrapping],
      [this.syntax.of([]), bounds, autocompletion({ override: [this.complete], icons: false })],
      hoverTooltip((_, at) => this.hover(at)),
      // Tab is left to move the focus, and Mod-Enter to run.
      keymap.of([
        { key: "Mod-Enter", run: () => true },
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...historyKeymap,
        ...lintKeymap,
      ]),
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.updateListener.of((update) => update.docChanged && this.edited()),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get source(): Source {
    return { language: this.language, source: this.view.state.doc.toString() };
  }

  /** The text that was there can be had back by undoing. */
  load({ language, source }: Source): void {
    this.language = language;
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: source },
      selection: { anchor: 0 },
      effects: [this.syntax.reconfigure(colours(language)), setDefinitions.of([])],
      scrollIntoView: true,
    });
    this.edited();
  }

  /** A text that does not parse stays as it is, with its errors marked. */
  async format(): Promise<void> {
    const { doc, selection } = this.view.state;
    const insert = await this.ask("format", this.source);
    if (insert === undefined || doc !== this.view.state.doc) return;
    this.view.dispatch({
      changes: { from: 0, to: doc.length, insert },
      selection: { anchor: Math.min(selection.main.head, insert.length) },
    });
  }

  goTo(at: number): void {
    this.view.dispatch({ selection: { anchor: Math.min(at, this.view.state.doc.length) }, scrollIntoView: true });
    this.view.focus();
  }

  /** A new check stops a busy worker, so a question that was waiting then is asked again. An error is no answer. */
  private ask<K extends keyof Questions>(ask: K, question: Questions[K][0]): Promise<Questions[K][1] | undefined> {
    return this.compiler
      .ask(ask, question)
      .catch((error) => (error instanceof Stopped ? this.ask(ask, question) : undefined));
  }

  private edited(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.check(), PAUSE_MS);
    this.listener.edited();
  }

  private async check(): Promise<void> {
    if (this.compiler.isBusy) this.compiler.stop();
    const { doc } = this.view.state;
    const check = await this.compiler
      .ask("check", this.source)
      .catch((error: Error) => (error instanceof Stopped ? undefined : failure(error)));
    if (!check || doc !== this.view.state.doc) return;
    this.view.dispatch(
      setDiagnostics(
        this.view.state,
        check.problems.map((problem) => this.diagnostic(problem)),
      ),
      {
        effects: setDefinitions.of(check.definitions),
      },
    );
    this.listener.checked(check);
  }

  private diagnostic({ fix, ...problem }: Problem): Diagnostic {
    const { doc } = this.view.state;
    const apply = (view: EditorView) => fix && view.state.doc === doc && view.dispatch({ changes: fix });
    return { ...problem, actions: fix ? [{ name: fix.title, apply }] : [] };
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
  return { problems: [{ from: 0, to: 0, severity: "error", message, fix: null }], definitions: [] };
}
