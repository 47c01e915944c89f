import type {
  ParserServicesWithTypeInformation,
  TSESLint,
  TSESTree,
} from "@typescript-eslint/utils";
import type TS from "typescript";
import { Callees } from "./callees.js";
import { DisposableTypes, type TypeOptions } from "./disposable-types.js";
import { cannotThrow } from "./members.js";
import { type Owned, Ownership } from "./ownership.js";
import { type Course, recordPaths } from "./paths.js";
import type { Project } from "./project.js";
import { suggest } from "./suggestion.js";
import { homeOf } from "./syntax.js";
import { loadTypeScriptOf, ts } from "./typescript.js";

type Options = TypeOptions & { readonly checkPaths: boolean };
type MessageId = "forgotten" | "dropped" | "somePaths" | "mayThrow" | "declare" | "noTypes";
type Context = Readonly<TSESLint.RuleContext<MessageId, [Partial<Options>]>>;

const defaults: TypeOptions = { ignoreTypes: [], checkTypes: [] };
const typeNames = { type: "array", items: { type: "string" }, uniqueItems: true } as const;

const meta: TSESLint.RuleMetaData<MessageId, unknown, [Partial<Options>]> = {
  type: "problem",
  docs: { description: "Require a disposable value to be disposed or handed on" },
  hasSuggestions: true,
  defaultOptions: [defaults],
  schema: [
    {
      type: "object",
      properties: {
        ignoreTypes: {
          ...typeNames,
          description: "Names of types, or of their bases, to pass over.",
        },
        checkTypes: {
          ...typeNames,
          description:
            "Names of types, or of their bases, to report although they are seldom disposed.",
        },
        checkPaths: {
          type: "boolean",
          description:
            "Whether to report a value that is disposed or handed on along some paths only.",
        },
      },
      additionalProperties: false,
    },
  ],
  messages: {
    forgotten: "`{{name}}` is a disposable `{{type}}` that is neither disposed nor handed on.",
    dropped: "This disposable `{{type}}` is neither disposed nor handed on.",
    somePaths:
      "`{{name}}` is a disposable `{{type}}` that stays open on some paths. Dispose it before each `return`, or declare it with `using`.",
    mayThrow:
      "`{{name}}` is a disposable `{{type}}` that stays open if `{{cause}}` throws. Declare it with `using`, or dispose it in a `finally` or `catch` around that code.",
    declare: "Declare it with `{{keyword}}`.",
    noTypes:
      "require-using needs type information. Parse this file with typescript-eslint, and set `languageOptions.parserOptions.projectService` to true.",
  },
};

const shorten = (text: string): string => text.replace(/\s+/g, " ").replace(/(?<=^.{60}).+/, "…");

/** Whether a name occurs in the template of a Vue or Svelte component, which TypeScript may not see. */
const isInTemplate = ({ filename, sourceCode }: Context, name: string): boolean =>
  /\.(vue|svelte)$/.test(filename) &&
  sourceCode.text
    .replace(/<script\b.*?<\/script>/gs, "")
    .split(/[^\w$]+/)
    .some((word) => word === name || word === `$${name}`);

/** A test's fixture, which the runner closes whatever has failed. */
const isTeardownHook = ({ parent }: TSESTree.Node): boolean => {
  const callee = parent?.type === "CallExpression" ? parent.callee : undefined;
  const name = callee?.type === "MemberExpression" ? callee.property : callee;
  return (
    name?.type === "Identifier" && /^(after(All|Each)?|onTestFinished|teardown)$/.test(name.name)
  );
};

const createListeners = (
  context: Context,
  services: ParserServicesWithTypeInformation,
): TSESLint.RuleListener => {
  // `strict` also sets this, because options that a user gives later replace those of the preset.
  const checkPaths = context.settings["erm-polyfill/checkPaths"] === true;
  // ESLint before 9.15 does not apply `defaultOptions`.
  const options: Options = { ...defaults, checkPaths, ...context.options[0] };
  const checker = services.program.getTypeChecker();
  const project: Project = {
    checker,
    types: new DisposableTypes(checker, options),
    callees: new Callees(services.program),
  };
  const ownership = new Ownership(project);
  const toEs = (node: TS.Node): TSESTree.Node => services.tsNodeToESTreeNodeMap.get(node);
  /** The resources that are settled somewhere, until their function's paths are known. */
  let unproven: { node: TSESTree.Node; owned: Owned }[] = [];

  const suggestionsFor = (owned: Owned): TSESLint.ReportSuggestionArray<MessageId> => {
    // Svelte refuses `using`.
    const found = !context.filename.endsWith(".svelte") && suggest(project, owned);
    if (!found) return [];
    const { keyword } = found;
    // `using` and its name must be on one line.
    const [start] = toEs(found.statement).range;
    const [end] = toEs(found.statement.declarationList.declarations[0]).range;
    const fix: TSESLint.ReportFixFunction = (fixer) =>
      fixer.replaceTextRange([start, end], `${keyword} `);
    return [{ messageId: "declare", data: { keyword }, fix }];
  };

  const report = (
    node: TSESTree.Node,
    owned: Owned,
    messageId: MessageId,
    thrower?: TSESTree.Node,
  ): void => {
    const { carrier, variable, type, fates } = owned;
    const { parent } = carrier;
    context.report({
      node: variable ? toEs(ts.isBinaryExpression(parent) ? parent.left : variable.name) : node,
      messageId,
      data: {
        name: variable?.name.text,
        type: shorten(checker.typeToString(checker.getNonNullableType(type))),
        cause: thrower && shorten(context.sourceCode.getText(thrower)),
      },
      // After any other fate, `using` would dispose it twice, or under its new owner.
      suggest: fates.every((fate) => fate === "moved") ? suggestionsFor(owned) : [],
    });
  };

  const check = (node: TSESTree.Node): void => {
    const made = services.esTreeNodeToTSNodeMap.get(node);
    const owned = made && ts.isExpression(made) ? ownership.of(made) : undefined;
    if (!owned) return;
    const { variable, fates } = owned;
    if (variable && ts.isSourceFile(variable.home) && isInTemplate(context, variable.name.text))
      return;
    if (!fates.length) report(node, owned, variable ? "forgotten" : "dropped");
    // A variable of an outer function, or of the module, outlasts an exception here.
    else if (
      options.checkPaths &&
      variable?.home === homeOf(made) &&
      !ts.isSourceFile(variable.home)
    )
      unproven.push({ node, owned });
  };

  const courseOf = (start: TSESTree.Node, { variable }: Owned): Course => {
    const reads = variable?.reads ?? [];
    const settlers = reads
      .filter((read) => variable && ownership.fates.ofRead(read, variable).length)
      .map((read) => {
        let node: TS.Node = read;
        while (homeOf(node) !== variable?.home) node = homeOf(node);
        const settler = toEs(node);
        // ESLint's tree has a method's function inside a property.
        return settler.type === "Property" || settler.type === "MethodDefinition"
          ? settler.value
          : settler;
      });
    return {
      start,
      settlers: new Set(settlers),
      reads: new Set(reads.map(toEs)),
      isHarmless: (node) => cannotThrow(project, services.esTreeNodeToTSNodeMap.get(node)),
    };
  };

  const pathListeners = recordPaths((paths, root) => {
    const isHere = ({ node }: { node: TSESTree.Node }): boolean => node.range[0] >= root.range[0];
    for (const { node, owned } of unproven.filter(isHere)) {
      const course = courseOf(node, owned);
      if (!course.settlers.size || [...course.settlers].some(isTeardownHook)) continue;
      const leak = paths.findLeak(course);
      if (leak) report(node, owned, leak.thrower ? "mayThrow" : "somePaths", leak.thrower);
    }
    unproven = unproven.filter((each) => !isHere(each));
  });

  return {
    ...(options.checkPaths && pathListeners),
    "CallExpression, NewExpression, ObjectExpression": check,
    "VariableDeclarator[id.name=/^_/] > :matches(Identifier, MemberExpression).init": check,
  };
};

export const requireUsing: Omit<
  TSESLint.RuleModule<MessageId, [Partial<Options>]>,
  "defaultOptions"
> = {
  meta,
  create(context: Context): TSESLint.RuleListener {
    const services = context.sourceCode.parserServices;
    if (!services?.program) {
      return {
        Program: () => context.report({ loc: { line: 1, column: 0 }, messageId: "noTypes" }),
      };
    }
    loadTypeScriptOf(services.program, context.filename);
    return createListeners(context, services as ParserServicesWithTypeInformation);
  },
};
