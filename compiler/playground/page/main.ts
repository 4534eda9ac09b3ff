// Joins the parts of the page.

import { CallForm } from "./call-form.ts";
import { byId, html } from "./dom.ts";
import { Editor } from "./editor/editor.ts";
import { fromFragment, toFragment } from "./link.ts";
import { Output } from "./output.ts";
import type { Call, Check, Example } from "./protocol.ts";

/** The build fills these in. */
declare const EXAMPLES: Example[];

const FIRST_EXAMPLE = "Insertion sort";
const MOST_PROBLEMS = 20;

const menu = byId("examples", HTMLSelectElement);
const status = byId("status", HTMLDivElement);
const share = byId("share", HTMLButtonElement);
const format = byId("format", HTMLButtonElement);

const call = (): Call => ({ ...editor.source, ...form.call });
const output = new Output(call);
const form = new CallForm(changed);
const editor = new Editor(byId("editor", HTMLDivElement), { edited: changed, checked });
let saving: ReturnType<typeof setTimeout> | undefined;

/** The address always holds the program, so that reloading the page loses nothing. */
function save(): void {
  history.replaceState(null, "", toFragment(call()));
}

function changed(): void {
  output.outdate();
  share.textContent = "Copy link";
  clearTimeout(saving);
  saving = setTimeout(save, 500);
}

function checked({ problems, definitions }: Check): void {
  const hasErrors = problems.some(({ severity }) => severity === "error");
  if (!hasErrors) form.offer(definitions);
  const lines = problems.slice(0, MOST_PROBLEMS).map(({ from, severity, message }) => {
    const line = html("button", { type: "button", class: severity }, `${severity}: ${message}`);
    line.onclick = () => editor.goTo(from);
    return line;
  });
  status.replaceChildren(
    ...(hasErrors ? [] : [html("p", { class: "fine" }, "Every definition runs in polynomial time.")]),
    ...lines,
  );
}

function load(program: Call): void {
  menu.value = EXAMPLES.find(({ source }) => source === program.source)?.name ?? "";
  format.disabled = program.language === "core";
  status.replaceChildren(html("p", {}, "Checking…"));
  form.load(program.entry, program.arguments);
  editor.load(program);
  output.clear();
}

function loadExample(wanted: string): void {
  const example = EXAMPLES.find(({ name }) => name === wanted);
  if (example) load(example);
}

function loadLink(): boolean {
  const linked = fromFragment(location.hash);
  if (linked) load(linked);
  return linked !== undefined;
}

async function copyLink(): Promise<void> {
  save();
  try {
    await navigator.clipboard.writeText(location.href);
    share.textContent = "Copied";
  } catch {
    share.textContent = "Copy the address bar";
  }
}

for (const [label, language] of [
  ["Soft", "soft"],
  ["The calculus", "core"],
] as const) {
  const names = EXAMPLES.filter((example) => example.language === language).map(({ name }) => new Option(name));
  menu.append(html("optgroup", { label }, ...names));
}
menu.onchange = () => loadExample(menu.value);
share.onclick = copyLink;
format.onclick = () => editor.format();
byId("call", HTMLFormElement).onsubmit = (event) => {
  event.preventDefault();
  output.show("result");
};
addEventListener("keydown", ({ key, ctrlKey, metaKey }) => key === "Enter" && (ctrlKey || metaKey) && output.show());
addEventListener("hashchange", loadLink);
if (!loadLink()) loadExample(FIRST_EXAMPLE);
