// The behaviour suite runs on engines that have no test runner and no `node:assert`.

const show = (value) => {
  try {
    return Array.isArray(value) ? `[${value.map(show).join(", ")}]` : String(value);
  } catch {
    return typeof value;
  }
};

const isSame = (a, b) =>
  Array.isArray(a) && Array.isArray(b)
    ? a.length === b.length && a.every((item, index) => isSame(item, b[index]))
    : Object.is(a, b);

/** Arrays are compared item by item, and all else by identity. */
export function same(actual, expected) {
  if (!isSame(actual, expected)) throw new Error(`expected ${show(expected)}, got ${show(actual)}`);
}

export function includes(text, part) {
  if (!text.includes(part)) throw new Error(`expected "${part}" in: ${text}`);
}

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("expected a throw");
}

export const rejectionOf = (promise) =>
  promise.then(
    () => Promise.reject(new Error("expected a rejection")),
    (error) => error,
  );

export const throwsA = (Type, action) => same(thrownBy(action).constructor, Type);

export const thrower = (error) => () => {
  throw error;
};

/** A property's attributes, as in "wc" for writable and configurable. */
export function attributes(target, key) {
  const { writable, enumerable, configurable } = Object.getOwnPropertyDescriptor(target, key);
  return (writable ? "w" : "") + (enumerable ? "e" : "") + (configurable ? "c" : "");
}

export function isConstructor(value) {
  try {
    Reflect.construct(Object, [], value);
    return true;
  } catch {
    return false;
  }
}

/** How many microtask ticks the promise takes to settle; 0 if it has already. */
export async function ticksOf(promise) {
  let isSettled = false;
  const settle = () => {
    isSettled = true;
  };
  promise.then(settle, settle);
  for (let ticks = 0; ticks < 50; ticks++) {
    await undefined;
    if (isSettled) return ticks;
  }
  return Number.POSITIVE_INFINITY;
}
