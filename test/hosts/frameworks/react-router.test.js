import { recipe } from "../support/docs.js";
import { describeFramework } from "./framework.js";

const dependencies = {
  "@react-router/node": "*",
  isbot: "*",
  react: "*",
  "react-dom": "*",
  "react-router": "*",
};

describeFramework("React Router", {
  source: "app",
  files: {
    "package.json": JSON.stringify({ name: "react-router-app", type: "module", dependencies }),
    "vite.config.js": recipe("react-router/vite.config.js"),
    "app/root.tsx": `import { Outlet, Scripts } from "react-router";
      export default function Root() { return <html><head></head><body><Outlet /><Scripts /></body></html>; }`,
    "app/routes.ts": `import { index } from "@react-router/dev/routes";
      export default [index("home.tsx")];`,
    "app/home.tsx": `import { useEffect } from "react";
      import { probe } from "./probe.js";
      export const loader = () => "server:" + probe();
      export default function Home({ loaderData }: { loaderData: string }) {
        useEffect(() => { window.result = [probe()]; });
        return <p>{loaderData}</p>;
      }`,
  },
  develop: "react-router dev --host 127.0.0.1 --port $PORT",
  build: "react-router build",
  serve: "react-router-serve build/server/index.js",
  output: "build",
});
