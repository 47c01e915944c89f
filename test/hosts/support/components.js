/**
 * Components that React Compiler 1.0 would leave with open resources, and one that it should
 * compile.
 */
export const cards = `import { useMemo } from "react";
  export function Card({ open }) { using r = open("component"); return <p>{r.name}</p>; }
  export const Nested = ({ open }) => <p>{useMemo(() => { using r = open("nested"); return r.name; }, [open])}</p>;
  export function useName(open) { using r = open("hook"); return useMemo(() => r.name, []); }
  export function Hooked({ open }) { const name = useName(open); return <p>{name}</p>; }`;

/** A module that renders them, and prints what was closed. */
export const rendering = (from) => `import { createElement } from "react";
  import { renderToString } from "react-dom/server";
  import { Card, Hooked, Nested } from "${from}";
  const closed = [];
  const open = (name) => ({ name, [Symbol.dispose]: () => closed.push(name) });
  for (const each of [Card, Nested, Hooked]) renderToString(createElement(each, { open }));
  console.log(JSON.stringify(closed));`;

export const allClosed = ["component", "nested", "hook"];
