import { globalObject } from "./global-object.js";

// Captured at load, so that what a program later does to the globals changes nothing here.
export const { apply, defineProperty, getPrototypeOf, setPrototypeOf } = Reflect;

export const { Symbol, Error, TypeError, ReferenceError } = globalObject;
