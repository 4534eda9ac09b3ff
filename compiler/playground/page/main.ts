// Joins the parts of the page.

import { Address } from "./address.ts";
import { CallForm } from "./call-form.ts";
import { byId, html } from "./dom.ts";
import { Editor } from "./editor/editor.ts";
import { Output } from "./output.ts";
import { type Call, type Check, type Example, isError, type Language } from "./protocol.ts";
import { Status } from "./status.ts";

/** The build fills these in. The first is shown to a newcomer. */
declare const EXAMPLES: [Example, ...Example[]];

const menu = byId("examples", HTMLSelectElement);
const language = byId("language", HTMLSelectElement);
const share = byId("share", HTMLButtonElement);
const format = byId("format", HTMLButtonElement);

const call = (): Call => ({ ...editor.source, ...form.call });
const address = new Address((program) => editor.load(program));
const output = new Output(async (needsEntry) => {
  await editor.settle();
  if (needsEntry) form.requireChoice();
  return call();
});
const form = new CallForm(changed);
const editor = new Editor(byId("editor", HTMLDivElement), { program: call, loaded, edited: changed, checked });
const status = new Status(editor);

function changed(): void {
  output.outdate();
  share.textContent = "Copy link";
  menu.value = EXAMPLES.find(({ source }) => source === editor.source.source)?.name ?? "";
  address.keep(call());
}

function checked({ problems, definitions }: Check): void {
  if (!problems.some(isError)) form.offer(definitions);
  status.show(problems);
  address.keep(call());
}

function loaded(program: Call): void {
  language.value = program.language;
  format.disabled = program.language === "core";
  status.showChecking();
  form.load(program.entry, program.arguments);
  output.clear();
}

async function copyLink(): Promise<void> {
  address.show(call());
  try {
    await navigator.clipboard.writeText(location.href);
    share.textContent = "Copied";
  } catch {
    share.textContent = "Copy the address bar";
  }
}

for (const { value, text } of language.options) {
  const names = EXAMPLES.filter((example) => example.language === value).map(({ name }) => name);
  menu.append(html("optgroup", { label: text }, ...names.sort().map((name) => new Option(name))));
}
menu.onchange = () => {
  const example = EXAMPLES.find(({ name }) => name === menu.value);
  if (!example) return;
  address.move(call(), example);
  editor.load(example);
};
language.onchange = () => editor.load({ ...call(), language: language.value as Language });
share.onclick = copyLink;
format.onclick = async () => {
  if (!(await editor.format())) status.remark("Not formatted: mend the syntax error first.");
};
byId("call", HTMLFormElement).onsubmit = (event) => {
  event.preventDefault();
  output.show("result");
};
addEventListener("keydown", ({ key, ctrlKey, metaKey }) => key === "Enter" && (ctrlKey || metaKey) && output.show());
editor.load(address.program ?? EXAMPLES[0], { isUndoable: false });
