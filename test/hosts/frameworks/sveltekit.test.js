import { recipe } from "../support/docs.js";
import { describeFramework } from "./framework.js";

describeFramework("SvelteKit", {
  source: "src",
  files: {
    "vite.config.js": recipe("sveltekit/vite.config.js"),
    "src/app.html":
      "<!doctype html><html><head>%sveltekit.head%</head><body><div>%sveltekit.body%</div></body></html>",
    "src/routes/+page.svelte": `<script>
      import { onMount } from "svelte";
      import { probe } from "../probe.js";
      onMount(() => { window.result = [probe()]; });
      </script><p>{"server:" + probe()}</p>`,
    "src/routes/api/+server.js": `import { probe } from "../../probe.js";
      export const GET = () => new Response("server:" + probe());`,
  },
  routes: ["/api"],
  develop: "vite dev --host 127.0.0.1 --port $PORT",
  build: "vite build",
  serve: "node build",
  output: "build/client",
});
