// A double failure, as loggers and error reporters see it. The recipes for them are in
// docs/errors.md.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { createGunzip } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { toolPath, write } from "../../../scripts/lib/files.js";
import { bunBinary, hostModules, nodeBinary } from "../../../scripts/lib/hosts.js";
import { file, fixture, folder, run } from "../support/consumer.js";
import { proseOf, recipe } from "../support/docs.js";
import { node } from "../support/engines.js";

const failing = `import { fail } from "${fixture("failing.js")}";`;

test.each([16, 20, 22, 24, 26])("Node %i prints each cause of a toolkit error once", (version) => {
  const program = file(`import { scope } from "erm-polyfill/toolkit";
    try {
      scope((stack) => {
        stack.defer(function closeFile() { throw new RangeError("disk full", { cause: new Error("quota") }); });
        throw { code: 409 };
      });
    } catch (error) { console.log(error); }`);
  const printed = run(nodeBinary(version), [program]);
  expect(printed.match(/disk full|quota|"?code"?: ?409/g)).toHaveLength(3);
  expect(printed).toMatch(/disk full\s+at closeFile/);
});

test("pino shows both causes of our own error", () => {
  const { err } = node(20)(file(`${failing} import pino from "pino"; pino().error(fail());`));
  expect(err.stack).toMatch(/disk full.*look at.*Refusal: peer gone/s);
});

test.each([14, 20, 24])("on Node %i, the message of toAggregateError names both", (version) => {
  const program = file(`${failing} import { toAggregateError } from "erm-polyfill/toolkit";
    const { name, message, errors } = toAggregateError(fail());
    console.log(JSON.stringify([name, message, errors.length]));`);
  expect(node(version)(program)).toEqual([
    "AggregateError",
    "2 errors: Refusal: peer gone at nowhere (lost.js:1:2); RangeError: disk full",
    2,
  ]);
});

test.each([20, 24])("the recipe for pino logs both errors on Node %i", (version) => {
  const program = `${failing} import { logger } from "${file(recipe("logger.js"))}"; logger.error(fail());`;
  const { aggregateErrors } = node(version)(file(program)).err;
  expect(aggregateErrors.map(({ stack }) => /closeSocket|closeFile/.exec(stack)[0])).toEqual([
    "closeSocket",
    "closeFile",
  ]);
});

test.each([20, 24])("on Node %i, nothing gets past pino's redaction", (version) => {
  const program = `import pino from "pino"; import { SuppressedError } from "erm-polyfill/implementation";
    import { toAggregateError } from "erm-polyfill/toolkit";
    const error = new SuppressedError({ user: "ann", password: "hunter2", status: 401 }, new Error("body"));
    const logger = pino({ redact: ["err.*.password", "err.errors[*].password", "err.aggregateErrors[*].password"] });
    logger.error(error); logger.error(toAggregateError(error));`;
  const lines = run(nodeBinary(version), [file(program)])
    .trim()
    .split("\n");
  expect(
    lines.map((line) => [line.includes("hunter2"), line.includes('{\\"status\\":401}')]),
  ).toEqual(Array(2).fill([false, true]));
});

describe.each([20, 24])("Sentry, on Node %i", (version) => {
  /** What a program prints, and the events that it sends to a server of ours. */
  async function eventsOf(code, options = "") {
    const events = [];
    const server = createServer(async (request, response) => {
      const isZipped = request.headers["content-encoding"] === "gzip";
      const body = await text(isZipped ? request.pipe(createGunzip()) : request);
      const items = body.split("\n").map((line) => JSON.parse(line));
      events.push(...items.filter((item) => item.exception));
      response.end();
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => server.close());
    const program = file(`import * as Sentry from "@sentry/node"; ${failing}
      import { toAggregateError } from "erm-polyfill/toolkit";
      Sentry.init({ dsn: "http://key@127.0.0.1:${server.address().port}/1", ${options} }); ${code}`);
    const child = spawn(nodeBinary(version), [program], { stdio: ["ignore", "pipe", "ignore"] });
    const [printed] = await Promise.all([text(child.stdout), once(child, "exit")]);
    return { printed, events };
  }
  const typesOf = ({ exception }) => exception.values.map(({ type }) => type).sort();

  test("reports both errors of a crash by itself", async () => {
    const { events } = await eventsOf("throw fail();");
    expect(events.map(typesOf)).toEqual([["RangeError", "Refusal", "SuppressedError"]]);
  });

  test.each([
    ["fail()", "SuppressedError"],
    ["toAggregateError(fail())", "AggregateError"],
  ])("keeps the context and the id of captureException(%s)", async (error, type) => {
    const context = { tags: { job: "sync" }, user: { id: "7" }, level: "warning" };
    const { printed, events } = await eventsOf(
      `console.log(Sentry.captureException(${error}, ${JSON.stringify(context)})); await Sentry.flush();`,
    );
    expect(events).toMatchObject([{ ...context, event_id: printed.trim() }]);
    expect(typesOf(events[0])).toEqual(["RangeError", "Refusal", type].sort());
  });

  test("needs a higher limit to reach the first error of a long chain", async () => {
    const code = `import { SuppressedError } from "erm-polyfill";
      throw Array(7).fill().reduce((error) => new SuppressedError(new Error(), error), new URIError());`;
    const raised = "integrations: [Sentry.linkedErrorsIntegration({ limit: 20 })]";
    expect(proseOf("docs/errors.md")).toContain(raised);
    expect(typesOf((await eventsOf(code)).events[0])).not.toContain("URIError");
    expect(typesOf((await eventsOf(code, raised)).events[0])).toContain("URIError");
  });
});

test.each([
  ["Bun's console", [bunBinary("current")], "console.log(fail());"],
  [
    "Deno's console",
    [join(hostModules, "@deno/linux-x64-glibc/deno"), "run", "--allow-read"],
    "console.log(fail());",
  ],
  [
    "TAP on Node 24",
    [nodeBinary(24), "--test-reporter=tap"],
    'import test from "node:test"; test(() => { throw fail(); });',
  ],
])("%s shows no cause, and shows both after toAggregateError", (_, [command, ...args], code) => {
  const printed = (source) =>
    spawnSync(command, [...args, file(source)], { encoding: "utf8" }).stdout;
  const plain = printed(failing + code);
  expect([/SuppressedError/.test(plain), /: (peer gone|disk full)/.test(plain)]).toEqual([
    true,
    false,
  ]);
  const wrapped = `import { toAggregateError } from "erm-polyfill/toolkit"; ${code.replace("fail()", "toAggregateError(fail())")}`;
  expect(printed(failing + wrapped)).toMatch(/: peer gone[\s\S]*: disk full/);
});

test("Vitest shows both causes with the recipe, and neither without it", () => {
  const outputWith = (setUp) => {
    const cwd = join(folder, `vitest-errors-${setUp.length}`);
    write(
      join(cwd, "a.test.js"),
      `${setUp} import { test } from "vitest"; ${failing} test("a", () => { throw fail(); });`,
    );
    return spawnSync(nodeBinary(20), [toolPath("vitest"), "run"], { cwd, encoding: "utf8" }).stderr;
  };
  expect(outputWith(recipe("show-errors.js"))).toMatch(/peer gone[\s\S]*disk full/);
  const plain = outputWith("");
  expect([/SuppressedError/.test(plain), /: (peer gone|disk full)/.test(plain)]).toEqual([
    true,
    false,
  ]);
});

test.each([20, 24])("on Node %i, Playwright shows the causes only with the recipe", (version) => {
  const outputWith = (setUp) => {
    const cwd = join(folder, `playwright-errors-${version}-${setUp.length}`);
    write(join(cwd, "playwright.config.ts"), `${setUp} export default {};`);
    write(
      join(cwd, "a.spec.ts"),
      `import "erm-polyfill/auto"; import { test } from "@playwright/test";
      test("a", () => { using _ = { [Symbol.dispose]() { throw new RangeError("disk full"); } }; throw new URIError("bad"); });`,
    );
    const args = [join(hostModules, "@playwright/test/cli.js"), "test", "--reporter=line"];
    return spawnSync(nodeBinary(version), args, { cwd, encoding: "utf8" }).stdout;
  };
  const errorsIn = (output) => [...new Set(output.match(/[A-Z][A-Za-z]+Error(?=:)/g))];
  expect(errorsIn(outputWith(""))).toEqual(["SuppressedError"]);
  expect(errorsIn(outputWith(recipe("playwright.config.js")))).toEqual([
    "SuppressedError",
    "URIError",
    "RangeError",
  ]);
});
