const features = {
  "Symbol.dispose": () => Symbol.dispose,
  "Symbol.asyncDispose": () => Symbol.asyncDispose,
  DisposableStack: () => globalThis.DisposableStack,
  AsyncDisposableStack: () => globalThis.AsyncDisposableStack,
  SuppressedError: () => globalThis.SuppressedError,
  "Iterator disposer": () => [].keys()[Symbol.dispose],
  "Async iterator disposer": () => (async function* () {})()[Symbol.asyncDispose],
};

for (const [name, read] of Object.entries(features)) {
  const before = read();
  document.addEventListener("DOMContentLoaded", () => {
    let status = "missing";
    if (read()) status = read() === before ? "native" : "polyfilled";
    const row = document.getElementById("features").insertRow();
    row.append(Object.assign(document.createElement("th"), { scope: "row", textContent: name }));
    Object.assign(row.insertCell(), { className: status, textContent: status });
  });
}
