// Runs the Rust program of the worker's name. The first message is its compiled code, or null.

/** @param {WebAssembly.Module | null} compiled */
async function start(compiled) {
  const bindings = await import(`./${self.name}.js`);
  await bindings.default({ module_or_path: compiled ?? `${self.name}_bg.wasm` });
  return bindings;
}

/** @type {ReturnType<typeof start> | undefined} */
let started;

// Code that was sent but could not be received comes as a "messageerror", whose data is null.
for (const kind of /** @type {const} */ (["message", "messageerror"])) {
  addEventListener(kind, async (event) => {
    try {
      if (started) {
        (await started).handle(event.data);
      } else {
        started = start(event.data);
        await started;
      }
    } catch (error) {
      postMessage([JSON.stringify({ Crashed: error instanceof Error ? error.message : String(error) })]);
    }
  });
}
