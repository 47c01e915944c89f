// The manual's example for a stream, and each row of the table under it, on real files and servers.
import { describe, expect, test } from "vitest";
import { compilers } from "../support/compilers.js";
import { file, fixture } from "../support/consumer.js";
import { manual, proseOf, recipe } from "../support/docs.js";
import { node } from "../support/engines.js";

const example = recipe("stream.ts");

/** The example, with the two cells of a row in place of its own lines. */
function exampleFor(name, create, tool = "attach") {
  const row = new RegExp(`^\\| ${name} +\\| \`(.*?)\` +\\| \`(.*?)\` +\\|$`, "m");
  const [, done, ending] = row.exec(manual.get("docs/toolkit.md"));
  return `import { once } from "node:events"; import { request } from "node:http";
    import { connect } from "node:net"; import { finished } from "node:stream/promises";
    ${example}`
    .replace("createGzip()", create)
    .replace(/(?<=const done = ).*;/, `${done};`)
    .replace("stream.end()", ending)
    .replaceAll("attach", tool);
}

const toSocket = 'connect(path, "127.0.0.1")';
const toRequest = 'request({ host: "127.0.0.1", port: path, method: "POST" })';
const archive = exampleFor("archiver's zip", "new ZipArchive({ store: true })").replace(
  "gzip.write(line)",
  "gzip.append(line, { name: line[0] })",
);

/** Each has its source, the receiver in the fixture, and the error of a place that does not exist. */
const cases = {
  gzip: [example, "gzip", "ENOENT"],
  File: [exampleFor("File", "createWriteStream(path)"), "file", "ENOENT"],
  Socket: [exampleFor("Socket", toSocket), "socket", "ECONNREFUSED"],
  "HTTP request": [exampleFor("HTTP request", toRequest, "attachAsync"), "http", "ECONNREFUSED"],
  archiver: [`import { ZipArchive } from "archiver"; ${archive}`, "file", "ENOENT"],
};

const run = (version, source, call) =>
  node(version)(
    file(`import { save } from "${file(compilers.TypeScript(source, "es2022"))}";
      import * as trials from "${fixture("stream-receivers.js")}";
      console.log(JSON.stringify(await trials.${call}));`),
  );

describe.each([20, 24, 26])("on Node %i", (version) => {
  test.each(Object.keys(cases))("%s gets all the data, or gives one error", (name) => {
    const [source, receiver, missing] = cases[name];
    expect(run(version, source, `tryOn(save, "${receiver}")`)).toEqual({
      success: { errors: [], lines: 3 },
      bodyThrows: { errors: ["body"], lines: 1 },
      earlyFailure: { errors: [missing] },
    });
  });

  test("a socket's timeout ends the wait for a peer that never closes", () => {
    const line = 'stream.setTimeout(ms, () => stream.destroy(new Error("timed out")))';
    expect(proseOf("docs/toolkit.md")).toContain(line);
    const source = exampleFor("Socket", `${toSocket}; const ms = 300; ${line}`);
    expect(run(version, source, "tryOnOpenPeer(save)")).toEqual(["timed out"]);
  });
});
