// Runs a wasm32-wasip1 command under Node: node wasi.mjs FILE.wasm [ARGS...]
import { readFileSync } from 'node:fs';
import { WASI } from 'node:wasi';
const args = process.argv.slice(2);
const wasi = new WASI({ version: 'preview1', args, env: process.env, preopens: { ".": "." }, returnOnExit: true });
const module = await WebAssembly.compile(readFileSync(args[0]));
// Debian 12's wasi-libc predates the pthread stubs that std links to. Calling one fails loudly.
const env = {};
for (const { module: from, name } of WebAssembly.Module.imports(module))
  if (from === 'env') env[name] = () => { throw new Error(`${name} is not in this wasi-libc`); };
process.exitCode = wasi.start(await WebAssembly.instantiate(module, { wasi_snapshot_preview1: wasi.wasiImport, env }));
