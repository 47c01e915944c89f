import { asMethod, fail } from "../operations/checks.js";
import type { Method } from "../operations/records.js";
import { apply } from "../realm/intrinsics.js";

type Returnable = { return?: unknown } | null | undefined;

const getReturn = (iterator: Returnable, caller: string): Method | undefined =>
  iterator == null ? fail(caller, "wrong receiver") : asMethod(iterator.return, caller, "return");

const closeAsync = async (iterator: Returnable): Promise<void> => {
  const method = getReturn(iterator, "AsyncIterator[Symbol.asyncDispose]");
  if (method) await apply(method, iterator, []);
};

// Methods, so that `new` refuses them. Keyed by strings, so that they get the standard's names
// whatever the symbols are called.
export const {
  "[Symbol.dispose]": iteratorDispose,
  "[Symbol.asyncDispose]": asyncIteratorDispose,
} = {
  "[Symbol.dispose]"(this: Returnable): void {
    const method = getReturn(this, "Iterator[Symbol.dispose]");
    if (method) apply(method, this, []);
  },
  "[Symbol.asyncDispose]"(this: Returnable): Promise<void> {
    return closeAsync(this);
  },
};
