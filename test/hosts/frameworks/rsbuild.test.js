import { expect, test } from "vitest";
import { nodeBinary } from "../../../scripts/lib/hosts.js";
import { recipe } from "../support/docs.js";
import { createProject } from "./project.js";

test.each(["js", "ts"])(
  "Rsbuild builds `using` in a .%s file for a host that has nothing",
  async (extension) => {
    const project = createProject("rsbuild", {
      "rsbuild.config.js": recipe("rsbuild.config.js"),
      [`src/index.${extension}`]:
        'using stack = new DisposableStack(); stack.defer(() => console.log("disposed"));',
    });
    await project.run("rsbuild build");
    expect(await project.run(`cat dist/static/js/*.js | ${nodeBinary(16)}`)).toBe("disposed\n");
  },
);
