// Captured at load, so that what a program later does to the globals changes nothing here.
export const { apply, construct, defineProperty, getPrototypeOf, setPrototypeOf } = Reflect;

export const { Error, TypeError, ReferenceError } = globalThis;
