// What `await using` does with a stream that has been given to `attach`. test/hosts runs real files
// and sockets on each version of Node, and the manual's table.
import { once } from "node:events";
import { createWriteStream } from "node:fs";
import { connect, createServer } from "node:net";
import { Duplex, PassThrough, Readable, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { finished, pipeline } from "node:stream/promises";
import { setImmediate as turn } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { createGzip } from "node:zlib";
import { asyncDispose, dispose } from "erm-polyfill";
import { attach, errorsOf, isAsyncDisposable } from "erm-polyfill/toolkit";
import { describe, expect, onTestFinished, test, vi } from "vitest";

const PREMATURE = "ERR_STREAM_PREMATURE_CLOSE";
const REFUSAL =
  "attach: stream still has output; in the cleanup, return a promise for its end, or call destroy()";
const thisFile = fileURLToPath(import.meta.url);

const end = (stream) => stream.end();
const destroy = (stream) => stream.destroy();
const ignore = () => {};

/** Disposes a stream, and gives the code or the message of each error. */
const errorsFrom = (stream, cleanup) =>
  attach(stream, cleanup)
    [asyncDispose]()
    .then(
      () => [],
      (error) => errorsOf(error).map(({ code, message }) => code ?? message),
    );

/** A stream with one write under way, which ends when the test calls `finishWrite`. */
function writing(options, Stream = Writable) {
  const write = (_chunk, _encoding, done) => Object.assign(stream, { finishWrite: done });
  const stream = new Stream({ read() {}, write, ...options });
  stream.write("a");
  return stream;
}

const stateOf = (promise) => Promise.race([promise, turn().then(() => turn("waiting"))]);

describe("a write-only stream that has been ended", () => {
  test.each([
    ["by the cleanup", () => writing(), end],
    ["by the block", () => writing().end(), ignore],
    ["by an async cleanup", () => writing(), (it) => Promise.resolve(it).then(end)],
    ["and does not destroy itself", () => writing({ autoDestroy: false }), end],
    ["and is a duplex that cannot be read", () => writing({ readable: false }, Duplex), end],
  ])("%s is waited for, without a timer", async (_, create, cleanup) => {
    vi.useFakeTimers({ toFake: ["setTimeout", "setInterval"] });
    onTestFinished(() => vi.useRealTimers());
    const stream = create();
    const disposal = errorsFrom(stream, cleanup);
    expect([await stateOf(disposal), stream.destroyed]).toEqual(["waiting", false]);
    expect(vi.getTimerCount()).toBe(0);
    stream.finishWrite();
    expect([await disposal, stream.writableFinished, stream.destroyed]).toEqual([[], true, true]);
  });

  test.each(["EIO", "EBADF", "ERR_SERVER_NOT_RUNNING"])("gives its %s, once", async (code) => {
    for (const autoDestroy of [true, false]) {
      const stream = writing({ autoDestroy });
      const disposal = errorsFrom(stream, end);
      await turn();
      stream.finishWrite(Object.assign(new Error("late"), { code }));
      expect([await disposal, stream.destroyed]).toEqual([[code], true]);
    }
  });

  test("gives an error that came before the disposal", async () => {
    const stream = writing({ autoDestroy: false }).end();
    stream.on("error", ignore).finishWrite(new Error("early"));
    await turn();
    expect(await errorsFrom(stream, end)).toEqual(["early"]);
  });

  test("gives an error that it only emits, as a COPY of pg-copy-streams does", async () => {
    const stream = writing();
    setImmediate(() => stream.emit("error", new Error("bad row")));
    expect([await errorsFrom(stream, end), stream.destroyed]).toEqual([["bad row"], true]);
  });

  test("gives an error that it only emits during the cleanup", async () => {
    const cleanup = (it) => it.end().emit("error", new Error("bad row"));
    expect(await errorsFrom(writing(), cleanup)).toEqual(["bad row"]);
  });

  test("gives an error that the cleanup causes, and does not crash", async () => {
    const stream = new Writable({ write: (_chunk, _encoding, done) => done(new Error("footer")) });
    const errors = await new Promise((resolve) =>
      setImmediate(() => resolve(errorsFrom(stream, (it) => it.end("a")))),
    );
    expect(errors).toEqual(["footer"]);
  });

  test("gives the EBADF of a file that is open for reading", async () => {
    const file = createWriteStream(thisFile, { flags: "r" });
    expect(await errorsFrom(file, (it) => it.end("a"))).toEqual([
      expect.stringMatching(/^(EBADF|EPERM)$/),
    ]);
  });
});

describe("a stream that is closed with data", () => {
  test.each([
    ["by other code, during the wait", end, (stream) => setImmediate(destroy, stream)],
    ["by other code, before the disposal", end, destroy],
    ["because the cleanup does not end it", ignore, ignore],
    [
      "by other code, while an async cleanup runs",
      (it) => once(it.end(), "close"),
      (stream) => setImmediate(destroy, stream),
    ],
    [
      "while the cleanup awaits `finished`",
      (it) => finished(it.end()),
      (stream) => setImmediate(destroy, stream),
    ],
  ])("%s rejects, once, without a warning", async (_, cleanup, arrange) => {
    const warn = vi.spyOn(process, "emitWarning");
    onTestFinished(() => warn.mockRestore());
    const stream = writing();
    arrange(stream);
    expect([await errorsFrom(stream, cleanup), stream.destroyed]).toEqual([[PREMATURE], true]);
    expect(warn).not.toHaveBeenCalled();
  });

  test("rejects if it is a transform whose reader has left", async () => {
    const stream = new PassThrough().end("a");
    await once(stream, "finish");
    expect(await errorsFrom(stream.destroy(), end)).toEqual([PREMATURE]);
  });

  test.each([
    ["at once", destroy],
    ["after `end()`", (it) => it.end().destroy()],
    ["after an `await`", (it) => turn().then(() => it.destroy())],
  ])("by the cleanup's own `destroy()`, %s, resolves", async (_, cleanup) => {
    for (const Stream of [Writable, Duplex]) {
      expect(await errorsFrom(writing({}, Stream), cleanup)).toEqual([]);
    }
  });
});

describe("a stream that has lost nothing that was wanted resolves", () => {
  async function connectTo(onPeer) {
    const server = createServer(onPeer).listen(0, "127.0.0.1");
    onTestFinished(() => server.close());
    await once(server, "listening");
    return connect(server.address().port, "127.0.0.1");
  }

  test.each([end, destroy, ignore])("if `for await` has read all of a socket", async (cleanup) => {
    const socket = await connectTo((peer) => peer.once("data", () => peer.end("answer")));
    socket.write("question");
    for await (const _ of socket);
    expect(await errorsFrom(socket, cleanup)).toEqual([]);
  });

  test("if a socket is destroyed after its last write, with a greeting unread", async () => {
    const socket = await connectTo((peer) => peer.resume().write("hello"));
    await once(socket, "readable");
    const cleanup = (it) => new Promise((resolve) => it.end("a", resolve)).then(() => it.destroy());
    expect(await errorsFrom(socket, cleanup)).toEqual([]);
  });

  test("if the cleanup destroys what is destroyed already", async () => {
    expect(await errorsFrom(writing().destroy(), destroy)).toEqual([]);
  });
});

describe("a stream that can still be read", () => {
  const readable = () => new Readable({ read() {}, encoding: "utf8" });
  function piped(stream) {
    stream.pipe(new PassThrough());
    return stream;
  }

  describe.each([
    ["a transform that the cleanup ends", () => new PassThrough(), end],
    ["an empty gzip", createGzip, end],
    ["a duplex that the block has ended", () => writing({}, Duplex).end(), ignore],
    ["a Readable whose end the cleanup pushes", readable, (it) => it.push(null)],
    ["the same, after an `await`", readable, (it) => turn().then(() => it.push(null))],
    ["a transform that is still piped", () => piped(new PassThrough()), ignore],
    ["a Readable that is still piped", () => piped(readable()), ignore],
    ["one whose cleanup's promise does not wait", () => new PassThrough(), async (it) => it.end()],
  ])("%s", (_, create, cleanup) => {
    test("is refused, and stays open", async () => {
      const stream = attach(create(), cleanup);
      expect(isAsyncDisposable(stream)).toBe(true);
      await expect(stream[asyncDispose]()).rejects.toEqual(new TypeError(REFUSAL));
      await stream[asyncDispose]();
      expect([stream.destroyed, stream.listeners("error").length]).toEqual([false, 0]);
    });

    test("is accepted if the cleanup also calls `destroy()`", async () => {
      const destroying = (it) => {
        cleanup(it);
        it.destroy();
      };
      expect(await errorsFrom(create(), destroying)).toEqual([]);
    });

    test("is not refused by a plain `using`", () => {
      expect(attach(create(), cleanup)[dispose]()).toBe(undefined);
    });
  });

  test("gives all its data to a reader that comes after the refusal", async () => {
    const stream = new PassThrough();
    expect(await errorsFrom(stream, (it) => it.end("all"))).toEqual([REFUSAL]);
    expect(await text(stream)).toBe("all");
  });

  test("is accepted if the cleanup returns a promise for its end", async () => {
    const [stream, destination] = [new PassThrough(), new PassThrough()];
    const done = pipeline(stream, destination);
    expect(await errorsFrom(stream, (it) => it.end("all") && done)).toEqual([]);
    expect(await text(destination)).toBe("all");
  });

  test("gives the error of its pipeline once", async () => {
    const stream = new PassThrough();
    const write = (_chunk, _encoding, done) => done(new Error("disk full"));
    const done = pipeline(stream, new Writable({ write }));
    expect(await errorsFrom(stream, (it) => it.end("a") && done)).toEqual(["disk full"]);
  });

  test.each([
    ["is neither ended nor piped", () => new PassThrough()],
    ["is a Readable that nobody reads", readable],
    ["had its end before the cleanup", () => Object.assign(readable(), { isFull: true })],
  ])("is destroyed if it %s", async (_, create) => {
    const stream = create();
    stream.push("unwanted");
    if (stream.isFull) stream.push(null);
    expect([await errorsFrom(stream, ignore), stream.destroyed]).toEqual([[], true]);
  });

  test("resolves if it is a Readable that the block has destroyed", async () => {
    expect(await errorsFrom(readable().destroy(), ignore)).toEqual([]);
  });
});

test.each([Writable, Duplex])("a cleanup that fails destroys an ended stream", async (Stream) => {
  const stream = writing({}, Stream);
  const cleanup = (it) => {
    it.end();
    throw new Error("cleanup");
  };
  expect([await errorsFrom(stream, cleanup), stream.destroyed]).toEqual([["cleanup"], true]);
});
