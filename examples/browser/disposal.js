const list = document.getElementById("log");

/** @param {string} text */
function log(text) {
  list.append(Object.assign(document.createElement("li"), { textContent: text }));
}

/** @type {(name: string, fails?: boolean) => AsyncDisposable} */
function openResource(name, fails) {
  log(`Opened the ${name}`);
  return {
    async [Symbol.asyncDispose]() {
      log(`Closing the ${name}`);
      if (fails) throw new Error(`${name} failed`);
    },
  };
}

async function run() {
  list.replaceChildren();
  const stack = new AsyncDisposableStack();
  stack.use(openResource("database"));
  stack.use(openResource("socket", true));
  stack.use(openResource("cache", true));
  try {
    await stack.disposeAsync();
  } catch ({ name, error, suppressed }) {
    log(`${name}: “${error.message}” came after “${suppressed.message}”`);
  }
}

document.getElementById("run").addEventListener("click", run);
run();
