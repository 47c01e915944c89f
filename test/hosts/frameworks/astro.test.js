import { recipe } from "../support/docs.js";
import { describeFramework } from "./framework.js";

describeFramework("Astro", {
  source: "src",
  files: {
    "recipe.js": recipe("astro.config.js"),
    "astro.config.js": `import node from "@astrojs/node"; import recipe from "./recipe.js";
      export default { ...recipe, output: "server", adapter: node({ mode: "standalone" }) };`,
    "src/pages/index.astro": `---
import { probe } from "../probe.js";
---
<p>{"server:" + probe()}</p>
<script>import { probe } from "../probe.js"; window.result = [probe()];</script>`,
  },
  develop: "astro dev --host 127.0.0.1 --port $PORT",
  build: "astro build",
  serve: "node dist/server/entry.mjs",
  output: "dist",
});
