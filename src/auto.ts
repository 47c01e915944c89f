/// <reference lib="esnext.disposable" preserve="true" />
import { defineGlobals } from "./install/define-globals.js";

defineGlobals();
