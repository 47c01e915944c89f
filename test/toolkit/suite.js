import { containers } from "./containers/containers.suite.js";
import { overlap } from "./containers/overlap.suite.js";
import { errors } from "./errors.suite.js";
import { handles } from "./handles/handles.suite.js";
import { resources } from "./resources.suite.js";
import { scopes } from "./scopes/scope.suite.js";
import { managers } from "./scopes/within.suite.js";
import { twinsOf } from "./twins.js";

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
