// The recipes for `pg`, as they stand, on a real PostgreSQL. A lock on a table makes a query slow.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { Agent, get } from "node:http";
import { connect } from "node:net";
import { buffer, text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { nodeBinary, requireHostTool as tool } from "../../../scripts/lib/hosts.js";
import { compilers } from "../support/compilers.js";
import { file, runJson } from "../support/consumer.js";
import { recipe } from "../support/docs.js";
import { hasPostgres, startPostgres } from "../support/postgres.js";
import { freePort } from "../support/webdriver.js";

if (!hasPostgres) {
  process.stderr.write("\n*** The recipes for pg DID NOT RUN: install Debian's postgresql ***\n");
}

const host = "127.0.0.1";
const compiled = (name) =>
  file(
    compilers
      .TypeScript(recipe(name), "es2022")
      .replace("./transaction.js", () => compiled("transaction.ts")),
  );

describe.skipIf(!hasPostgres).each([20, 26])("on Node %i", (version) => {
  let postgres;
  let admin;
  beforeAll(async () => {
    postgres = await startPostgres();
    admin = new (tool("pg").Pool)({ host, port: postgres.env.PGPORT, user: "postgres" });
  });
  afterAll(async () => {
    await admin.end();
    postgres.stop();
  });
  beforeEach(() =>
    admin.query(`DROP TABLE IF EXISTS visits, checking, savings;
      CREATE TABLE visits ();
      CREATE TABLE checking AS SELECT 0 AS balance;
      CREATE TABLE savings (balance int CHECK (balance >= 0));
      INSERT INTO savings VALUES (100)`),
  );

  describe("the graceful shutdown", () => {
    /** Starts the recipe, with one piece of its text replaced if `edit` says so. */
    function start(port, edit = ["", ""]) {
      const env = { ...postgres.env, PORT: port };
      const source = recipe("shutdown.ts").replace(...edit);
      const path = file(compilers.TypeScript(source, "es2022"));
      const server = spawn(nodeBinary(version), [path], { env });
      onTestFinished(() => server.kill("SIGKILL"));
      const end = Promise.all([text(server.stderr), once(server, "close")]);
      return { server, port, ended: end.then(([errors, [code]]) => ({ code, errors })) };
    }

    async function listening(edit) {
      const started = start(await freePort(), edit);
      await once(started.server.stdout, "data");
      return started;
    }

    async function untilQueriesWait(rowCount) {
      const waiting = () => admin.query("SELECT FROM pg_locks WHERE NOT granted");
      await expect.poll(waiting, { timeout: 20_000 }).toMatchObject({ rowCount });
    }

    /** Sends a request, whose first query then waits until `unlock` is called. */
    async function requestSlowly(port) {
      const locker = await admin.connect();
      await locker.query("BEGIN; LOCK TABLE visits");
      const unlock = () => locker.query("ROLLBACK");
      onTestFinished(() => unlock().then(() => locker.release()));
      const request = get({ host, port, agent: new Agent({ keepAlive: true }) });
      const answer = once(request, "response").then(
        async ([response]) => [await text(response), response.headers.connection],
        ({ code }) => code,
      );
      await untilQueriesWait(1);
      return { request, answer, unlock };
    }

    /** Gives nothing if the connection is refused. */
    async function openSocket(port) {
      const socket = connect({ host, port }).on("error", () => {});
      onTestFinished(() => socket.destroy());
      return once(socket, "connect").then(
        () => socket,
        () => undefined,
      );
    }

    /** Sends the signal, and waits until the server has stopped listening. */
    async function stop({ server, port }, signal = "SIGTERM") {
      server.kill(signal);
      await expect.poll(() => openSocket(port), { interval: 10, timeout: 20_000 }).toBe(undefined);
    }

    const clean = { code: 0, errors: "" };
    const REQUEST = "GET / HTTP/1.1\r\nHost: a\r\n\r\n";

    test.each(["SIGINT", "SIGTERM"])("on %s, even twice, lets a request finish", async (signal) => {
      const started = await listening();
      const { answer, unlock } = await requestSlowly(started.port);
      await stop(started, signal);
      started.server.kill(signal);
      await sleep(700);
      await unlock();
      expect([await answer, await started.ended]).toEqual([["1", "close"], clean]);
    });

    test("sends all of a large response that has been ended", async () => {
      const started = await listening(["end(rows[0].count)", "end(Buffer.alloc(5e7))"]);
      const [response] = await once(get({ host, port: started.port }), "response");
      await stop(started);
      await sleep(700);
      expect([(await buffer(response)).length, await started.ended]).toEqual([5e7, clean]);
    });

    test("takes all of an upload that it has answered already", async () => {
      const early = 'end(); response.req.resume().on("end", () => console.error("whole"))';
      const started = await listening(["end(rows[0].count)", early]);
      const socket = await openSocket(started.port);
      socket.write("POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 2\r\n\r\na");
      await once(socket, "data");
      await stop(started);
      await sleep(700);
      socket.write("b");
      expect(await started.ended).toEqual({ code: 0, errors: "whole\n" });
    });

    test("resets none of 20 busy keep-alive clients", async () => {
      const { server, port, ended } = await listening();
      let answers = 0;
      async function askUntilClosed() {
        const agent = new Agent({ keepAlive: true });
        for (;;) {
          const [response] = await once(get({ host, port, agent }), "response");
          await text(response);
          if (++answers === 200) server.kill("SIGTERM");
          if (response.headers.connection === "close") return;
        }
      }
      await Promise.all(Array.from({ length: 20 }, askUntilClosed));
      const { rowCount } = await admin.query("TABLE visits");
      expect([rowCount, await ended]).toEqual([answers, clean]);
    });

    test("reports a query that does not end, and exits", async () => {
      const { server, port, ended } = await listening([/(?<=DEADLINE_MS = )\d+/, "700"]);
      const { answer } = await requestSlowly(port);
      server.kill("SIGINT");
      expect([await answer, await ended]).toEqual([
        "ECONNRESET",
        { code: 1, errors: "The shutdown missed its deadline. Requests left: 1\n" },
      ]);
    });

    test("keeps the pool open for a handler whose client has disconnected", async () => {
      const started = await listening();
      const { request, unlock } = await requestSlowly(started.port);
      request.destroy();
      await stop(started);
      // The handler's second query is still to come.
      await sleep(700);
      await unlock();
      expect(await started.ended).toEqual(clean);
    });

    test("forgets the pipelined requests of a client that has disconnected", async () => {
      const { server, port, ended } = await listening();
      const { unlock } = await requestSlowly(port);
      const socket = await openSocket(port);
      socket.write(REQUEST.repeat(3));
      await untilQueriesWait(4);
      socket.resetAndDestroy();
      await sleep(100);
      await unlock();
      server.kill("SIGTERM");
      expect(await ended).toEqual(clean);
    });

    test("closes connections that are idle, silent, or in the middle of a header", async () => {
      const { server, port, ended } = await listening();
      await openSocket(port);
      (await openSocket(port)).write("GET / HTTP/1.1\r\n");
      const idle = await openSocket(port);
      idle.write(REQUEST);
      await once(idle, "data");
      server.kill("SIGTERM");
      expect(await ended).toEqual(clean);
    });

    test("cuts off a response whose handler fails halfway", async () => {
      const halfway = 'write("half"); await sleep(50); throw new Error("halfway")';
      const { server, port, ended } = await listening(["end(rows[0].count)", halfway]);
      const [response] = await once(get({ host, port }), "response");
      await expect(text(response)).rejects.toThrow("aborted");
      server.kill("SIGTERM");
      expect(await ended).toEqual({ code: 0, errors: expect.stringContaining("halfway") });
    });

    test("answers a failed query with 500, and still shuts down", async () => {
      const { server, port, ended } = await listening();
      await admin.query("DROP TABLE visits");
      expect((await fetch(`http://${host}:${port}`)).status).toBe(500);
      server.kill("SIGTERM");
      expect(await ended).toEqual({ code: 0, errors: expect.stringContaining("does not exist") });
    });

    test("exits if the port is taken", async () => {
      const { ended } = start((await listening()).port);
      expect(await ended).toEqual({ code: 1, errors: expect.stringContaining("EADDRINUSE") });
    });
  });

  /** Runs `body` beside a recipe and a pool, and gives its log once nothing is open. */
  function logOf(name, body) {
    const program = `import * as recipe from "${compiled(name)}";
      import { errorsOf, withinAsync } from "erm-polyfill/toolkit";
      import pg from "pg";
      const log = [], pool = new pg.Pool({ max: 2, idleTimeoutMillis: 0 });
      const note = (promise) => promise.then(() => log.push("resolved"), (error) => log.push(errorsOf(error)[0].code ?? errorsOf(error)[0].message));
      ${body};
      process.once("beforeExit", () => console.log(JSON.stringify(log)));`;
    return runJson(nodeBinary(version), [file(program)], { env: postgres.env, timeout: 30_000 });
  }

  describe("the transaction", () => {
    const CHECK_VIOLATION = "23514";
    const ADMIN_SHUTDOWN = "57P01";
    // `pool.end()` hangs if a client has not been released.
    const run = (body) =>
      logOf(
        "transaction.ts",
        `${body};
        const { rows } = await pool.query("SELECT (TABLE checking) AS a, (TABLE savings) AS b");
        log.push(rows[0].a, rows[0].b);
        await pool.end()`,
      );

    test("commits, or rolls back and gives the error, with more calls than clients", () => {
      const body = `await Promise.all([30, 30, 30, 30].map((sum) => note(recipe.transfer(pool, sum))));
        log.sort()`;
      expect(run(body)).toEqual([CHECK_VIOLATION, "resolved", "resolved", "resolved", 90, 10]);
    });

    test("rejects if the commit fails", () => {
      const body = `await note(withinAsync(recipe.transaction(pool), (client) => client.query(\`
        UPDATE checking SET balance = 1;
        CREATE TEMP TABLE twice (id int UNIQUE DEFERRABLE INITIALLY DEFERRED);
        INSERT INTO twice VALUES (1), (1)\`)))`;
      expect(run(body)).toEqual(["23505", 0, 100]);
    });

    test("rejects if the body has caught the error of a query", () => {
      const body = `await note(withinAsync(recipe.transaction(pool), async (client) => {
          await client.query("UPDATE checking SET balance = 1");
          await client.query("UPDATE savings SET balance = -1").catch(() => {});
        }))`;
      expect(run(body)).toEqual(["A failed query aborted the transaction", 0, 100]);
    });

    test("does not commit half of a transfer whose rollback has timed out", () => {
      const body = `const slow = new pg.Pool({ max: 1, query_timeout: 300 }), locker = await pool.connect();
        await locker.query("BEGIN; LOCK TABLE savings");
        await note(recipe.transfer(slow, 30));
        await locker.query("ROLLBACK");
        locker.release();
        await note(recipe.transfer(slow, 5));
        await slow.end()`;
      expect(run(body)).toEqual(["Query read timeout", "resolved", 5, 95]);
    });

    test("keeps its client after a rollback that has returned", () => {
      const body = "await note(recipe.transfer(pool, 500)); log.push(pool.idleCount)";
      expect(run(body)).toEqual([CHECK_VIOLATION, 1, 0, 100]);
    });

    test("passes on a query object, as a cursor or a COPY is", () => {
      const body = `await withinAsync(recipe.transaction(pool), async (client) => {
          const query = new pg.Query("UPDATE checking SET balance = 1");
          log.push(client.query(query) === query);
        })`;
      expect(run(body)).toEqual([true, 1, 100]);
    });

    test("refuses a query that comes after the rollback", () => {
      const body = `let late;
        await note(withinAsync(recipe.transaction(pool), (client) => {
          late = client.query("SELECT").then(() => client.query("UPDATE checking SET balance = 1"));
          return Promise.all([late, Promise.reject(new Error("other"))]);
        }));
        await note(late)`;
      expect(run(body)).toEqual(["other", "The transaction has ended", 0, 100]);
    });

    test("survives a lost connection, and the next one works", () => {
      const body = `await note(withinAsync(recipe.transaction(pool), async (client) => {
          await client.query("UPDATE checking SET balance = 1");
          await client.query("SELECT pg_terminate_backend(pg_backend_pid())");
        }));
        await note(recipe.transfer(pool, 5))`;
      expect(run(body)).toEqual([ADMIN_SHUTDOWN, "resolved", 5, 95]);
    });
  });

  describe("nested transactions", () => {
    const run = (body) =>
      logOf(
        "nested.ts",
        `await pool.query("ALTER TABLE visits ADD id int");
        const atomically = recipe.nestable(pool);
        const visit = (id) => atomically((client) => client.query("INSERT INTO visits VALUES ($1)", [id]));
        const fail = () => atomically(async () => { throw new Error("failed"); });
        ${body};
        log.push((await pool.query("SELECT id FROM visits ORDER BY id")).rows.map(({ id }) => id));
        await pool.end()`,
      );

    test("of 500 that overlap, each commits whole or not at all", () => {
      const body = `const request = (id) => atomically(async () => {
          await visit(id);
          if (id % 7 === 0) await fail();
          await Promise.all([visit(id), atomically(() => visit(id))]);
          if (id % 5 === 0) throw new Error("failed");
        });
        const results = await Promise.allSettled(Array.from({ length: 500 }, (_, id) => request(id)));
        log.push(results.flatMap(({ status }, id) => (status === "fulfilled" ? id : [])))`;
      const ids = [...Array(500).keys()].filter((id) => id % 7 && id % 5);
      expect(run(body)).toEqual([ids, ids.flatMap((id) => [id, id, id])]);
    });

    test("a late callback has a transaction of its own", () => {
      const body = `let late;
        await note(atomically(async () => {
          await visit(1);
          late = new Promise((resolve) => setTimeout(resolve, 100)).then(() => visit(2));
        }));
        await late`;
      expect(run(body)).toEqual(["resolved", [1, 2]]);
    });

    test("the other branch of a failed `Promise.all` commits nothing", () => {
      const body = `let other;
        await note(atomically(() => {
          other = visit(1).then(() => visit(2));
          return Promise.all([other, fail()]);
        }));
        await note(other)`;
      expect(run(body)).toEqual(["failed", "The transaction has ended", []]);
    });

    test("a nested call that nobody awaits commits whole", () => {
      const body = `await atomically(async () => {
          note(atomically(() => visit(1).then(() => visit(2)).then(() => atomically((client) => client.query("SELECT")))));
        })`;
      expect(run(body)).toEqual(["resolved", [1, 2]]);
    });

    test("a failure that the outer body catches rolls nothing back", () => {
      const body = "await atomically(() => atomically(() => visit(1).then(fail)).catch(() => {}))";
      expect(run(body)).toEqual([[1]]);
    });
  });
});
