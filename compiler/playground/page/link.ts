// A link holds the whole program in its fragment, which a browser sends to no server.

import type { Call } from "./protocol.ts";

export function toFragment({ language, source, entry, arguments: values }: Call): string {
  const pairs = [[language, source], ["entry", entry], ...values.map((value) => ["argument", value])];
  return `#${new URLSearchParams(pairs)}`;
}

export function fromFragment(fragment: string): Call | undefined {
  const fields = new URLSearchParams(fragment.slice(1));
  const language = fields.has("core") ? "core" : "soft";
  const source = fields.get(language);
  if (source === null) return undefined;
  return { language, source, entry: fields.get("entry") ?? "main", arguments: fields.getAll("argument") };
}
