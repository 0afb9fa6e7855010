// Starts `taulc lsp`, which must be on the PATH, for TAUL files.

const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/** @returns {Promise<void>} */
exports.activate = () => {
  const synchronize = { fileEvents: workspace.createFileSystemWatcher("**/*.taul") };
  const options = { documentSelector: [{ language: "taul" }], synchronize };
  client = new LanguageClient("taul", "TAUL", { command: "taulc", args: ["lsp"] }, options);
  return client.start();
};

/** @returns {Promise<void> | undefined} */
exports.deactivate = () => client?.stop();
