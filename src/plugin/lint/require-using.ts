// The rule: it asks `Ownership` about each expression that may give a resource, and reports those
// that have no fate.
import type { ParserServices, TSESLint, TSESTree } from "@typescript-eslint/utils";
import type TS from "typescript";
import { additionsBeforeMove } from "./can-it-miss-its-move.js";
import { DisposableTypes, type TypeOptions } from "./is-it-disposable.js";
import { homeOf, isCall, nameOf, unwrap } from "./syntax.js";
import type { TypeInfo } from "./type-info.js";
import { loadTypeScriptOf, ts } from "./typescript.js";
import { Callees } from "./what-a-call-runs.js";
import { type Course, recordPaths } from "./which-path-leaks.js";
import { type Owned, Ownership } from "./who-owns-it.js";

type Options = TypeOptions & { readonly checkPaths: boolean };
type Settings = [Partial<Options>];
type Node = TSESTree.Node;
type MessageId = "forgotten" | "habit" | "dropped" | "somePaths" | "mayThrow" | "noTypes";
type Services = Exclude<ParserServices, { program: null }>;
type Context = Readonly<TSESLint.RuleContext<MessageId, Settings>>;

const defaults: TypeOptions = { ignoreTypes: [], checkTypes: [] };
const typeNames = { type: "array", items: { type: "string" }, uniqueItems: true } as const;

const meta: TSESLint.RuleMetaData<MessageId, unknown, Settings> = {
  type: "problem",
  docs: { description: "Require a disposable value to be disposed or handed on" },
  defaultOptions: [defaults],
  schema: [
    {
      type: "object",
      properties: {
        ignoreTypes: { ...typeNames, description: "Types, or their bases, to pass over." },
        checkTypes: { ...typeNames, description: "Normally silent types, or bases, to report." },
        checkPaths: { type: "boolean", description: "Whether to report a leak on some paths." },
      },
      additionalProperties: false,
    },
  ],
  messages: {
    forgotten:
      "`{{name}}` is a disposable `{{type}}` that is neither disposed nor handed on. Declare it with `{{keyword}}` if it should end with this block.",
    habit:
      "`{{name}}` is a disposable `{{type}}` that is neither disposed nor handed on. Elsewhere, this file mostly disposes the result of `{{factory}}`. Declare it with `{{keyword}}` if it should end with this block.",
    dropped:
      "This disposable `{{type}}` is neither disposed nor handed on. Declare it with `{{keyword}}`, or write `void` before it if it should stay open.",
    somePaths:
      "`{{name}}` is a disposable `{{type}}` that stays open on some paths. Dispose it before each `return`, or declare it with `{{keyword}}`.",
    mayThrow:
      "`{{name}}` is a disposable `{{type}}` that stays open if `{{cause}}` throws. Declare it with `{{keyword}}`, or dispose it in a `finally` or `catch` around that code.",
    noTypes:
      "require-using needs type information. Parse this file with typescript-eslint, and set `languageOptions.parserOptions.projectService` to true.",
  },
};

const shorten = (text: string): string => text.replace(/\s+/g, " ").replace(/(?<=^.{60}).+/, "…");

/**
 * Whether a name occurs in the template of a Vue or Svelte component, which TypeScript may not see.
 */
const isInTemplate = ({ filename, sourceCode }: Context, name: string): boolean =>
  /\.(vue|svelte)$/.test(filename) &&
  sourceCode.text
    .replace(/<script\b.*?<\/script>/gs, "")
    .split(/[^\w$]+/)
    .some((word) => word === name || word === `$${name}`);

/** A test's fixture, which the runner closes whatever has failed. */
const isTeardownHook = ({ parent }: Node): boolean => {
  const callee = parent?.type === "CallExpression" ? parent.callee : undefined;
  const name = callee?.type === "MemberExpression" ? callee.property : callee;
  const word = name?.type === "Identifier" ? name.name : "";
  return /^(after(All|Each)?|onTestFinished|teardown)$/.test(word);
};

/**
 * Whether a call or an `await` is known not to fail in practice. Of an async call, only the `await`
 * fails.
 */
const cannotThrow = ({ checker, callees }: TypeInfo, node: TS.Node): boolean => {
  if (ts.isAwaitExpression(node)) {
    const awaited = unwrap(node);
    return isCall(awaited) && /^(catch|allSettled)$/.test(nameOf(awaited));
  }
  if (!isCall(node)) return false;
  const type = checker.getTypeAtLocation(node);
  const file = callees.declarationOf(node)?.getSourceFile().fileName ?? "";
  const isPure =
    /\/(path|lib\.es[\w.]+)\.d\.ts$/.test(file) ||
    /^(Buffer|console|performance)\./.test(node.getText());
  const mayFail = node.arguments?.some(ts.isFunctionLike) || nameOf(node) === "parse";
  return checker.getAwaitedType(type) !== type || (isPure && !mayFail);
};

const createListeners = (context: Context, services: Services): TSESLint.RuleListener => {
  // `strict` also sets this, because options that a user gives later replace those of the preset.
  const checkPaths = context.settings["erm-polyfill/checkPaths"] === true;
  // ESLint before 9.15 does not apply `defaultOptions`.
  const options: Options = { ...defaults, checkPaths, ...context.options[0] };
  const checker = services.program.getTypeChecker();
  const info: TypeInfo = {
    checker,
    types: new DisposableTypes(checker, options),
    callees: new Callees(services.program),
  };
  const ownership = new Ownership(info);
  const toEs = (node: TS.Node): Node => services.tsNodeToESTreeNodeMap.get(node);
  /** The resources that are settled somewhere, until their function's paths are known. */
  let unproven: { node: Node; owned: Owned; openings: Node[] }[] = [];

  const report = (node: Node, owned: Owned, messageId: MessageId, thrower?: Node): void => {
    const { carrier, variable, type, habit } = owned;
    const { parent } = carrier;
    context.report({
      node: variable ? toEs(ts.isBinaryExpression(parent) ? parent.left : variable.name) : node,
      messageId,
      data: {
        name: variable?.name.text,
        keyword: info.types.keywordFor(type),
        type: shorten(checker.typeToString(checker.getNonNullableType(type))),
        factory: habit && nameOf(habit),
        cause: thrower && shorten(context.sourceCode.getText(thrower)),
      },
    });
  };

  const check = (node: Node): void => {
    const made = services.esTreeNodeToTSNodeMap.get(node);
    const owned = made && ts.isExpression(made) ? ownership.of(made) : undefined;
    if (!owned) return;
    const { variable, fates } = owned;
    const isInModule = !!variable && ts.isSourceFile(variable.home);
    if (isInModule && isInTemplate(context, variable.name.text)) return;
    // A variable of an outer function, or of the module, outlasts an exception here.
    const isLocal = !isInModule && variable?.home === homeOf(made);
    if (owned.habit) report(node, owned, "habit");
    else if (!fates.length) report(node, owned, variable ? "forgotten" : "dropped");
    else if (isLocal) {
      const openings = options.checkPaths
        ? [node]
        : additionsBeforeMove(ownership.fates, variable, owned.type).map(toEs);
      if (openings.length) unproven.push({ node, owned, openings });
    }
  };

  const courseOf = (start: Node, { variable }: Owned, openings: Node[]): Course => {
    const reads = variable?.reads ?? [];
    const settlers = reads
      .filter((read) => variable && ownership.fates.ofRead(read, variable).length)
      .map((read) => {
        let node: TS.Node = read;
        while (homeOf(node) !== variable?.home) node = homeOf(node);
        const settler = toEs(node);
        // ESLint's tree has a method's function inside a property.
        const isMethod = settler.type === "Property" || settler.type === "MethodDefinition";
        return isMethod ? settler.value : settler;
      });
    return {
      start,
      openings,
      settlers: new Set(settlers),
      reads: new Set(reads.map(toEs)),
      isHarmless: (node) =>
        openings.includes(node) || cannotThrow(info, services.esTreeNodeToTSNodeMap.get(node)),
    };
  };

  const pathListeners = recordPaths((paths, root) => {
    const isHere = ({ node }: { node: Node }): boolean => node.range[0] >= root.range[0];
    for (const { node, owned, openings } of unproven.filter(isHere)) {
      const course = courseOf(node, owned, openings);
      if (!course.settlers.size || [...course.settlers].some(isTeardownHook)) continue;
      const leak = paths.findLeak(course);
      if (leak) report(node, owned, leak.thrower ? "mayThrow" : "somePaths", leak.thrower);
    }
    unproven = unproven.filter((each) => !isHere(each));
  });

  // To record paths takes time, and without `checkPaths` only a stack that is moved needs them.
  const needsPaths = options.checkPaths || context.sourceCode.text.includes(".move()");
  return {
    ...(needsPaths && pathListeners),
    "CallExpression, NewExpression, ObjectExpression": check,
    "VariableDeclarator[id.name=/^_/] > :matches(Identifier, MemberExpression).init": check,
  };
};

export const requireUsing: Omit<TSESLint.RuleModule<MessageId, Settings>, "defaultOptions"> = {
  meta,
  create(context: Context): TSESLint.RuleListener {
    const services = context.sourceCode.parserServices;
    const loc = { line: 1, column: 0 };
    if (!services?.program) return { Program: () => context.report({ loc, messageId: "noTypes" }) };
    loadTypeScriptOf(services.program, context.filename);
    return createListeners(context, services as Services);
  },
};
