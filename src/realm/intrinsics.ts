// Captured at load, so that what a program later does to the globals changes nothing here.
// A module that needs a constructor captures it by itself, because an export may get frozen.
export const { apply, defineProperty, getPrototypeOf, setPrototypeOf } = Reflect;
