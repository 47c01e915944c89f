import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { recipe } from "../support/docs.js";
import { describeFramework } from "./framework.js";
import { createProject } from "./project.js";

const options = {
  browser: "src/main.ts",
  server: "src/main.server.ts",
  ssr: { entry: "src/server.ts" },
  outputMode: "server",
  outputPath: "dist",
  tsConfig: "tsconfig.json",
  security: { allowedHosts: ["127.0.0.1"] },
  ...JSON.parse(recipe("angular.json")),
};
const architect = {
  build: {
    builder: "@angular/build:application",
    options,
    configurations: { development: { optimization: false } },
  },
  serve: {
    builder: "@angular/build:dev-server",
    options: { buildTarget: "app:build:development" },
  },
};

const angular = {
  source: "src",
  extension: "ts",
  // Without a plugin, the polyfill is there whether it is used or not.
  loadedAnyway: [
    "development client",
    "development server",
    "production client",
    "production server",
  ],
  files: {
    "angular.json": JSON.stringify({
      version: 1,
      projects: { app: { projectType: "application", root: "", sourceRoot: "src", architect } },
    }),
    // As `ng new` writes it.
    "tsconfig.json": JSON.stringify({
      compilerOptions: {
        strict: true,
        skipLibCheck: true,
        isolatedModules: true,
        experimentalDecorators: true,
        importHelpers: true,
        target: "ES2022",
        module: "preserve",
        types: ["node"],
      },
      include: ["src/**/*.ts"],
    }),
    "src/index.html":
      '<!doctype html><html><head><base href="/"></head><body><app-root></app-root></body></html>',
    "src/page.ts": `import { afterNextRender, Component } from "@angular/core";
      import { probe } from "./probe";
      @Component({ template: "<p>{{ text }}</p>" })
      export default class Page {
        text = "server:" + probe();
        constructor() { afterNextRender(() => { Object.assign(window, { result: [probe()] }); }); }
      }`,
    "src/app.ts": `import { Component } from "@angular/core";
      import { provideRouter, RouterOutlet } from "@angular/router";
      @Component({ selector: "app-root", imports: [RouterOutlet], template: "<router-outlet />" })
      export class App {}
      export const providers = [provideRouter([{ path: "", loadComponent: () => import("./page") }])];`,
    "src/main.ts": `import { bootstrapApplication } from "@angular/platform-browser";
      import { App, providers } from "./app";
      bootstrapApplication(App, { providers });`,
    "src/main.server.ts": `${recipe("main.server.ts")}
      import { type BootstrapContext, bootstrapApplication } from "@angular/platform-browser";
      import { provideServerRendering, RenderMode, withRoutes } from "@angular/ssr";
      import { App, providers } from "./app";
      const server = provideServerRendering(withRoutes([{ path: "**", renderMode: RenderMode.Server }]));
      export default (context: BootstrapContext) => bootstrapApplication(App, { providers: [...providers, server] }, context);`,
    "src/server.ts": `import { readFile } from "node:fs/promises";
      import { createServer } from "node:http";
      import { AngularNodeAppEngine, createNodeRequestHandler, isMainModule, writeResponseToNodeResponse } from "@angular/ssr/node";
      const engine = new AngularNodeAppEngine();
      export const reqHandler = createNodeRequestHandler(async (request, response, next) => {
        const page = await engine.handle(request);
        if (page) await writeResponseToNodeResponse(page, response);
        else next();
      });
      if (isMainModule(import.meta.url)) {
        createServer(async (request, response) => {
          if (!request.url?.endsWith(".js")) return reqHandler(request, response, () => response.writeHead(404).end());
          response.setHeader("Content-Type", "text/javascript").end(await readFile("dist/browser" + request.url));
        }).listen(Number(process.env["PORT"]), "127.0.0.1");
      }`,
  },
  develop: "ng serve --host 127.0.0.1 --port $PORT",
  build: "ng build",
  serve: "node dist/server/server.mjs",
  output: "dist",
};

describeFramework("Angular", angular);

test("given to Angular's builder, the esbuild plugin says what to do in its place", async () => {
  const project = createProject("angular-plugin", {
    ...angular.files,
    "angular.json": angular.files["angular.json"].replace(
      "@angular/build:application",
      "builder:app",
    ),
    "src/probe.ts": "export const probe = () => typeof DisposableStack;",
    "node_modules/builder/package.json": '{ "builders": "./builders.json" }',
    "node_modules/builder/builders.json": JSON.stringify({
      builders: {
        app: { implementation: "./index.cjs", schema: "./schema.json", description: "" },
      },
    }),
    "node_modules/builder/schema.json": readFileSync(
      join(import.meta.dirname, "node_modules/@angular/build/src/builders/application/schema.json"),
      "utf8",
    ),
    "node_modules/builder/index.cjs": `module.exports = require("@angular-devkit/architect").createBuilder((options, context) =>
      require("@angular/build").buildApplication(options, context, { codePlugins: [require("erm-polyfill/plugin/esbuild")()] }));`,
  });
  expect(await project.run("ng build")).toMatch(
    /probe\.ts needs the polyfill.*`polyfills` in angular\.json/,
  );
});
