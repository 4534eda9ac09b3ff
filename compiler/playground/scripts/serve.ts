import { context } from "esbuild";

/** Serves `dist` to this machine alone. Without a port, it takes a free one. */
export async function serve(port?: number): Promise<{ url: string; stop: () => Promise<void> }> {
  const server = await context({});
  const address = await server.serve({ servedir: "dist", host: "127.0.0.1", port });
  return { url: `http://127.0.0.1:${address.port}/`, stop: () => server.dispose() };
}
