// `attach` under fake timers that the test does not advance, or that were on as the toolkit loaded.
import { expect, test } from "vitest";
import { evaluate } from "../support/node.js";

const streams = {
  "a mock duplex": "new Duplex({ read() {}, write: (_, __, done) => done() })",
  "a half-open socket": "connect(server.address().port, '127.0.0.1')",
};

const load = 'const { asyncScope, attach } = await import("erm-polyfill/toolkit");';
const fake = 'mock.timers.enable({ apis: ["setInterval"] });';
const setUps = {
  "fake timers that nobody advances": `${load} ${fake}`,
  "real timers, after a load under fake ones": `${fake} ${load} mock.timers.reset();`,
};

for (const [title, setUp] of Object.entries(setUps)) {
  // The process ends only if no real timer is left behind.
  test.each(Object.keys(streams))(`with ${title}, %s is disposed`, (name) => {
    const isDestroyed = evaluate(`import { once } from "node:events";
      import { connect, createServer } from "node:net";
      import { Duplex } from "node:stream";
      import { mock } from "node:test";
      const server = createServer({ allowHalfOpen: true }, (peer) => peer.unref());
      await once(server.listen(0, "127.0.0.1"), "listening");
      ${setUp}
      const stream = ${streams[name]};
      // Without a real timer, the process now exits with an error, and does not hang.
      stream.unref?.();
      server.unref();
      await asyncScope((stack) => void stack.use(attach(stream, (it) => it.end())).write("a"));
      console.log(stream.destroyed);`);
    expect(isDestroyed).toBe(true);
  });
}
