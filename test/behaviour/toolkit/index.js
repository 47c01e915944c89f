import { containers, overlap } from "./containers.js";
import { errors } from "./errors.js";
import { handles } from "./handles.js";
import { resources } from "./resources.js";
import { scopes } from "./scopes.js";
import { twinsOf } from "./twins.js";
import { managers } from "./within.js";

/** The toolkit's suite, for every engine. `api` has the names of the toolkit and the ponyfill. */
export function toolkitBehaviour(test, api) {
  for (const twin of twinsOf(api)) {
    const twinTest = (title, run) => test(`${twin.isAsync ? "async" : "sync"}: ${title}`, run);
    for (const suite of [resources, containers, handles, scopes, managers])
      suite(twinTest, twin, api);
    if (twin.isAsync) overlap(twinTest, twin, api);
  }
  errors(test, api);
}
