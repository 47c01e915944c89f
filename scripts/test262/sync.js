import { syncCases } from "./cases.js";

syncCases({ offline: false });
console.log("test262/cases matches the manifest.");
