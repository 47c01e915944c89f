import { recipe } from "../support/docs.js";
import { describeFramework } from "./framework.js";

describeFramework("Nuxt", {
  source: "shared",
  // Nitro's dev server compiles no .js file outside server/.
  extension: "ts",
  // These have node-mock-http in them, which mentions `Symbol.asyncDispose`.
  loadedAnyway: ["development client", "production server"],
  files: {
    "nuxt.config.js": recipe("nuxt.config.js"),
    "app/app.vue": "<template><NuxtPage /></template>",
    "app/pages/index.vue": `<script setup>
      import { probe } from "#shared/probe";
      const text = "server:" + probe();
      onMounted(() => { window.result = [probe()]; });
      </script><template><p>{{ text }}</p></template>`,
    "server/api/probe.js": `import { probe } from "../../shared/probe";
      export default defineEventHandler(() => "server:" + probe());`,
  },
  routes: ["/api/probe"],
  develop: "nuxt dev --host 127.0.0.1 --port $PORT --no-fork",
  build: "nuxt build",
  serve: "node .output/server/index.mjs",
  output: ".output/public",
});
