/// <reference lib="esnext.disposable" preserve="true" />
import { install } from "./install/install.js";

install();
