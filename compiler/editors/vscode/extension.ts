// Starts `soft lsp`, which does all the work.

import { commands, type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const restart = async (): Promise<void> => {
    await deactivate();
    const command = workspace.getConfiguration("soft").get("path", "soft");
    const options = { documentSelector: [{ language: "soft" }, { language: "soft-core", pattern: "**/*.core" }] };
    client = new LanguageClient("soft", "Soft", { command, args: ["lsp"] }, options);
    await client.start().catch(() => {
      void window.showErrorMessage(
        `Cannot run "${command} lsp". Install Soft, or give its place in the setting soft.path.`,
      );
    });
  };
  context.subscriptions.push(
    commands.registerCommand("soft.restart", restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("soft.path") && restart()),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
