// How long `attach` waits for a stream, under mock timers. test/hosts has real slow streams.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createWriteStream } from "node:fs";
import * as http2 from "node:http2";
import { connect, createServer } from "node:net";
import { compose, Duplex, PassThrough, pipeline, Transform, Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import { createGunzip, createGzip } from "node:zlib";
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";

const toFake = ["setTimeout", "setInterval", "clearInterval"];
// The toolkit also uses the timers that it finds as it loads. Real time must not count here.
vi.useFakeTimers({ toFake });
const { asyncScope, attach } = await import("erm-polyfill/toolkit");
vi.useRealTimers();

let warn;
beforeEach(() => {
  vi.useFakeTimers({ toFake });
  warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
});
afterEach(() => {
  expect(vi.getTimerCount()).toBe(0);
  vi.useRealTimers();
  warn.mockRestore();
});

/** Writes the chunks in a scope that ends the stream. `state` tells how the disposal has ended. */
function send(stream, chunks, cleanup = (it) => it.end()) {
  const sending = { state: "waiting" };
  sending.done = asyncScope((stack) => {
    stack.use(attach(stream, cleanup));
    for (const chunk of chunks) stream.write(chunk);
  }).then(
    () => Object.assign(sending, { state: "resolved" }),
    (error) => Object.assign(sending, { state: error.code ?? error.message }),
  );
  return sending;
}

async function stateAfter(seconds, sending) {
  await vi.advanceTimersByTimeAsync(seconds * 1000);
  await new Promise(setImmediate);
  return [sending.state, warn.mock.calls.length];
}

const later = (seconds, done, ...results) => setTimeout(done, seconds * 1000, ...results);

describe("a slow stream", () => {
  test("is waited for as long as it gets further", async () => {
    const records = [];
    const write = (record, _, done) => later(25, () => done(null, records.push(record)));
    const sending = send(new Writable({ objectMode: true, write }), [1, 2, 3]);
    expect([await stateAfter(76, sending), records]).toEqual([
      ["resolved", 0],
      [1, 2, 3],
    ]);
  });

  test.each(["EIO", "EBADF", "ERR_POOL_CLOSED"])("gives the %s of its `final`", async (code) => {
    const final = (done) => later(2, done, Object.assign(new Error("late"), { code }));
    const sending = send(new Writable({ write: (_, __, done) => done(), final }), ["a"]);
    expect(await stateAfter(3, sending)).toEqual([code, 0]);
  });

  test("is destroyed after 30 seconds without progress, with a warning", async () => {
    const stream = new Writable({ write() {} });
    const sending = send(stream, ["a"]);
    expect(await stateAfter(29, sending)).toEqual(["waiting", 0]);
    expect([await stateAfter(2, sending), stream.destroyed]).toEqual([["resolved", 1], true]);
    expect(warn.mock.calls[0][0]).toMatch(/^attach: .* may not have passed on all its data/);
  });

  test("that other code destroys meanwhile gets the warning", async () => {
    const stream = new Writable({ write() {} });
    later(1, () => stream.destroy());
    expect(await stateAfter(2, send(stream, ["a"]))).toEqual(["resolved", 1]);
  });

  test("that the cleanup does not end is not waited for, and gets the warning", async () => {
    const { state } = await send(new Writable({ write() {} }), ["a"], () => {}).done;
    expect([state, warn.mock.calls.length]).toEqual(["resolved", 1]);
  });
});

test("a write to a file that is open for reading gives its EBADF", async () => {
  const file = createWriteStream(fileURLToPath(import.meta.url), { flags: "r" });
  expect((await send(file, ["a"]).done).state).toMatch(/^(EBADF|EPERM)$/);
});

describe("a transform", () => {
  test.each([
    ["with data", () => new PassThrough(), ["a"]],
    ["that was paused", () => new PassThrough().pause(), ["a"]],
    ["that is full", () => new PassThrough(), Array(3).fill(Buffer.alloc(100_000))],
  ])("%s that nobody reads is destroyed after a second", async (_, create, chunks) => {
    const stream = create();
    const sending = send(stream, chunks);
    expect(await stateAfter(0.9, sending)).toEqual(["waiting", 0]);
    expect([await stateAfter(0.7, sending), stream.destroyed]).toEqual([["resolved", 1], true]);
  });

  test("that compresses, and that nobody reads, gets the warning", async () => {
    const stream = createGzip();
    const sending = send(stream, ["a"]);
    await once(stream, "finish");
    expect(await stateAfter(2, sending)).toEqual(["resolved", 1]);
  });

  test.each([
    ["that hashes", () => createHash("sha256"), ["a"]],
    ["without data", () => new PassThrough(), []],
  ])("%s that nobody reads needs no timer", async (_, create, chunks) => {
    const { state } = await send(create(), chunks).done;
    expect([state, warn.mock.calls.length]).toEqual(["resolved", 0]);
  });

  test("that nobody reads releases what it holds when the block throws", async () => {
    const destroy = vi.fn((error, done) => done(error));
    const disposal = asyncScope((stack) => {
      stack.use(attach(new PassThrough({ destroy }), (it) => it.end())).write("a");
      throw new Error("block");
    }).catch(({ message }) => message);
    await vi.advanceTimersByTimeAsync(2000);
    expect([await disposal, destroy.mock.calls.length]).toEqual(["block", 1]);
  });

  test("whose output only piles up makes no progress", async () => {
    const stream = new Transform({ objectMode: true, transform() {} });
    const timer = setInterval(() => stream.push("tick"), 100);
    stream.on("close", () => clearInterval(timer));
    expect(await stateAfter(3, send(stream, ["a"]))).toEqual(["resolved", 1]);
  });

  test.each([16, 0])("that stores rows stores them all; highWaterMark %d", async (mark) => {
    const rows = [];
    const transform = (row, _, done) => later(2, () => done(void rows.push(row)));
    const stream = new Transform({ objectMode: true, highWaterMark: mark, transform });
    const sending = send(stream, [1, 2, 3]);
    expect([await stateAfter(7, sending), rows]).toEqual([
      ["resolved", 0],
      [1, 2, 3],
    ]);
  });

  test("that nobody reads gives the error of its `flush`", async () => {
    const flush = (done) => later(2, done, new Error("no database"));
    const stream = new Transform({ transform: (_, __, done) => done(), flush });
    expect(await stateAfter(3, send(stream, ["a"]))).toEqual(["no database", 0]);
  });

  test("that nobody reads gives the error for its bad input", async () => {
    expect((await send(createGunzip(), ["no gzip"]).done).state).toBe("Z_DATA_ERROR");
  });

  test("whose callback never comes gets 30 seconds", async () => {
    const sending = send(new Transform({ transform() {} }), ["a"]);
    expect(await stateAfter(29, sending)).toEqual(["waiting", 0]);
    expect(await stateAfter(2, sending)).toEqual(["resolved", 1]);
  });

  test("keeps its data between one pipe and the next", async () => {
    const [stream, records] = [new PassThrough({ objectMode: true }), []];
    const write = (record, _, done) => later(0.2, done, void records.push(record));
    const createSink = () => new Writable({ objectMode: true, highWaterMark: 1, write });
    stream.pipe(createSink());
    later(0.1, () => stream.unpipe());
    later(0.6, () => stream.pipe(createSink()));
    const sending = send(stream, [1, 2, 3]);
    expect([await stateAfter(2, sending), records]).toEqual([
      ["resolved", 0],
      [1, 2, 3],
    ]);
  });

  test("is not destroyed as it finishes, while its reader is busy with the last record", async () => {
    const transform = (record, _, done) => later(0.1, done, null, record);
    const flush = (done) => later(0.1, done);
    const stream = new Transform({ objectMode: true, transform, flush });
    stream.once("readable", () => stream.read() && later(0.4, () => stream.read()));
    const sending = send(stream, ["a"]);
    expect([await stateAfter(1, sending), stream.readableEnded]).toEqual([["resolved", 0], true]);
  });

  test("gives all its data to a reader that waits for `readable`", async () => {
    const stream = new Transform({ transform: (chunk, _, done) => later(2, done, null, chunk) });
    let text = "";
    const reading = (async () => {
      while (!stream.readableEnded) {
        await Promise.race([once(stream, "readable"), once(stream, "end")]);
        for (let chunk = stream.read(); chunk; chunk = stream.read()) text += chunk;
      }
    })();
    const sending = send(stream, ["a", "b"]);
    await stateAfter(1, sending);
    expect(stream.listenerCount("data")).toBe(0);
    expect(await stateAfter(4, sending)).toEqual(["resolved", 0]);
    await reading;
    expect(text).toBe("ab");
  });

  test("is given up a second after its pipe's destination has failed", async () => {
    const stream = new PassThrough({ objectMode: true });
    const write = (_, __, done) => later(1, done, new Error("disk full"));
    stream.pipe(new Writable({ objectMode: true, highWaterMark: 1, write })).on("error", () => {});
    const sending = send(stream, ["a", "b", "c"]);
    await new Promise(setImmediate);
    expect(await stateAfter(2, sending)).toEqual(["resolved", 1]);
  });

  test("resolves if the destination of its pipeline closes early", async () => {
    const [stream, destination] = [new PassThrough(), new Writable({ write() {} })];
    const callback = vi.fn();
    pipeline(stream, destination, callback);
    later(1, () => destination.destroy());
    const chunks = Array(4).fill(Buffer.alloc(100_000));
    expect(await stateAfter(2, send(stream, chunks))).toEqual(["resolved", 0]);
    expect(callback.mock.calls[0][0].code).toBe("ERR_STREAM_PREMATURE_CLOSE");
  });

  test("that is a plain duplex with a reader gives its late output", async () => {
    const stream = Duplex.from(async function* (source) {
      for await (const _ of source);
      await new Promise((resolve) => later(5, resolve));
      yield "late";
    });
    const chunks = [];
    stream.on("data", (chunk) => chunks.push(chunk));
    const sending = send(stream, ["a"]);
    await new Promise(setImmediate);
    expect([await stateAfter(6, sending), chunks]).toEqual([["resolved", 0], ["late"]]);
  });

  test("waits for a reader that is busy between two reads", async () => {
    const stream = new PassThrough({ objectMode: true });
    stream.write("a");
    const records = [stream.read()];
    later(5, () => records.push(stream.read()));
    expect(await stateAfter(6, send(stream, ["b"]))).toEqual(["resolved", 0]);
    expect(records).toEqual(["a", "b"]);
  });

  test("is waited for while a slow pipe takes the output of one write", async () => {
    let count = 0;
    const transform = async function (_, __, done) {
      for (let index = 0; index < 5; index++) {
        this.push(index);
        await new Promise((resolve) => later(20, resolve));
      }
      done();
    };
    const stream = new Transform({ objectMode: true, transform });
    const write = (_, __, done) => later(1, () => done(null, count++));
    stream.pipe(new Writable({ objectMode: true, highWaterMark: 1, write }));
    expect([await stateAfter(101, send(stream, ["a"])), count]).toEqual([["resolved", 0], 5]);
  });
});

describe("a socket that has finished writing", () => {
  function createSocket() {
    const socket = new Duplex({ read() {}, write: (_, __, done) => done() });
    const reply = () => socket.push("ok") && socket.bytesRead++;
    return Object.assign(socket, { bytesRead: 0, reply });
  }

  test("gives a quiet peer a second", async () => {
    const sending = send(createSocket(), ["a"]);
    await new Promise(setImmediate);
    expect(await stateAfter(0.9, sending)).toEqual(["waiting", 0]);
    expect(await stateAfter(0.7, sending)).toEqual(["resolved", 0]);
  });

  test.each([10, Infinity])("waits up to 30 s for a peer that replies for %d", async (seconds) => {
    const socket = createSocket();
    const sending = send(socket, ["a"]);
    let elapsed = 0;
    while ((await stateAfter(0.5, sending))[0] === "waiting") {
      elapsed += 0.5;
      if (elapsed < seconds) socket.reply();
    }
    expect(Math.abs(elapsed - Math.min(seconds, 30))).toBeLessThan(1.5);
    expect(warn).not.toHaveBeenCalled();
  });

  test("gets the warning if its reader leaves a reply unread", async () => {
    const socket = createSocket().on("readable", () => {});
    socket.reply();
    expect(await stateAfter(31, send(socket, ["a"]))).toEqual(["resolved", 1]);
  });

  test("needs no timer if its peer closes, even after a reply that nobody reads", async () => {
    const server = createServer((peer) => peer.resume().write("hello")).listen(0, "127.0.0.1");
    onTestFinished(() => server.close());
    await once(server, "listening");
    const { state } = await send(connect(server.address().port, "127.0.0.1").pause(), ["a"]).done;
    expect([state, warn.mock.calls.length]).toEqual(["resolved", 0]);
  });
});

describe("another duplex", () => {
  const createDuplex = () => new Duplex({ read() {}, write: (_, __, done) => done() });

  test.each([
    ["stays open", () => {}],
    ["closes itself", (duplex) => later(1, () => duplex.destroy())],
  ])("that is read, holds nothing and %s gets no warning", async (_, arrange) => {
    const duplex = createDuplex().on("data", () => {});
    arrange(duplex);
    expect(await stateAfter(31, send(duplex, ["a"]))).toEqual(["resolved", 0]);
  });

  test("that nobody reads is resumed after a second, and then its peer gets a second", async () => {
    const duplex = createDuplex();
    const sending = send(duplex, ["a"]);
    expect([await stateAfter(0.9, sending), duplex.readableFlowing]).toEqual([
      ["waiting", 0],
      null,
    ]);
    expect([await stateAfter(1, sending), duplex.readableFlowing]).toEqual([["waiting", 0], true]);
    expect(await stateAfter(0.7, sending)).toEqual(["resolved", 0]);
  });

  test("whose unread replies hold up its writes sends them all", async () => {
    const records = [];
    let pending;
    const duplex = new Duplex({
      objectMode: true,
      highWaterMark: 1,
      read: () => later(0, () => pending?.()),
      write(record, _, done) {
        records.push(record);
        pending = () => {
          pending = undefined;
          done();
        };
        this.push("ack");
      },
    });
    const sending = send(duplex, [1, 2, 3]);
    await stateAfter(0.9, sending);
    expect(records).toEqual([1]);
    expect([await stateAfter(3, sending), records]).toEqual([
      ["resolved", 0],
      [1, 2, 3],
    ]);
  });

  test("is waited for while a pipe that came late takes its output", async () => {
    const [duplex, records] = [new Duplex({ objectMode: true, read() {}, write() {} }), []];
    const write = (record, _, done) => later(1, done, void records.push(record));
    later(0.5, () => duplex.pipe(new Writable({ objectMode: true, highWaterMark: 1, write })));
    for (const seconds of [20, 40, 60]) later(seconds, () => duplex.push(seconds));
    later(62, () => duplex.push(null));
    expect([await stateAfter(63, send(duplex, [])), records]).toEqual([
      ["resolved", 0],
      [20, 40, 60],
    ]);
  });

  test("keeps its output for a reader that is busy between two reads", async () => {
    const [duplex, records] = [compose(new PassThrough(), new PassThrough()), []];
    duplex.once("readable", () => {
      records.push(String(duplex.read(1)));
      later(5, () => records.push(String(duplex.read())));
    });
    const sending = send(duplex, ["ab"]);
    expect([await stateAfter(7, sending), records]).toEqual([
      ["resolved", 0],
      ["a", "b"],
    ]);
  });
});

describe("an HTTP/2 stream", () => {
  async function openSession(onStream) {
    const server = http2.createServer().on("stream", onStream).listen(0, "127.0.0.1");
    await once(server, "listening");
    const session = http2.connect(`http://127.0.0.1:${server.address().port}`);
    onTestFinished(() => session.destroy() ?? server.close());
    return session;
  }
  const post = (session, path) => session.request({ ":method": "POST", ":path": path });

  test("that nobody reads needs no timer, twenty times over", async () => {
    const session = await openSession((peer) => peer.resume().respond() ?? peer.end("reply"));
    for (let count = 0; count < 20; count++) {
      expect((await send(post(session, "/"), ["a"]).done).state).toBe("resolved");
    }
    expect(warn).not.toHaveBeenCalled();
  });

  test("that has stalled is given up, although its session is busy", async () => {
    const session = await openSession((peer, headers) => {
      peer.on("error", () => {});
      if (headers[":path"] === "/busy") peer.resume();
    });
    const busy = post(session, "/busy").on("error", () => {});
    const sending = send(post(session, "/stalled"), [Buffer.alloc(1e6)]);
    for (let second = 0; second < 35; second++) {
      await new Promise((resolve) => busy.write("tick", resolve));
      await stateAfter(1, sending);
    }
    expect(warn).toHaveBeenCalledOnce();
    expect((await sending.done).state).toBe("resolved");
  });
});
