// Loads the command line's chunks with the bytecode that the build saved, which spares a third of a short command.
// Another version of Node rejects that bytecode, and compiles as usual.
const { existsSync, readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

const chunks = new Map();

function load(name) {
  if (!name.startsWith("./")) return require(name);
  const filename = join(__dirname, name);
  if (!chunks.has(filename)) {
    const cachedData = existsSync(`${filename}.bytecode`) ? readFileSync(`${filename}.bytecode`) : undefined;
    const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
    const module = { exports: {} };
    chunks.set(filename, { script, module });
    script.runInThisContext()(module, module.exports, load, require, pathToFileURL(filename).href);
  }
  return chunks.get(filename).module.exports;
}

function saveBytecode() {
  for (const [filename, { script }] of chunks) writeFileSync(`${filename}.bytecode`, script.createCachedData());
}

module.exports = { load, saveBytecode };
