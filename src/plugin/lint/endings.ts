// Whether a method ends its object. Its body decides that, and its name only where there is no body.
import type TS from "typescript";
import { ENDS, MAY_END, MOVES, RELEASES } from "./names.js";
import type { Project } from "./project.js";
import {
  type Access,
  calleeName,
  callOf,
  findAll,
  isAccess,
  isAssignment,
  isThis,
  memberName,
  receiverOf,
} from "./syntax.js";
import { ts } from "./typescript.js";

const DISPOSER_KEY = /^\[.*dispose/i;

/** Some functions, with the methods of their own object and the functions of their file that they call. */
const withHelpers = ({ callees }: Project, functions: TS.Node[]): TS.Node[] => {
  const found = new Set(functions);
  for (const each of found) {
    for (const use of findAll(each, (node) => isAccess(node) || ts.isIdentifier(node))) {
      const isOwn = isAccess(use)
        ? isThis(use.expression) || use.expression.getText() === "super"
        : !isAccess(use.parent);
      if (!isOwn || !(callOf(use) || use.parent === each)) continue;
      for (const body of callees.bodiesOfValue(use)) {
        if (isAccess(use) || body.getSourceFile() === each.getSourceFile()) found.add(body);
      }
    }
  }
  return [...found];
};

const allIn = <Found extends TS.Node>(
  code: TS.Node[],
  test: (node: TS.Node) => node is Found,
): Found[] => code.flatMap((each) => findAll(each, test));

/** Whether code calls the disposer, or iterates its own object to the end. */
const callsDisposer = (code: TS.Node[]): boolean =>
  allIn(code, isThis).some(({ parent }) =>
    isAccess(parent)
      ? DISPOSER_KEY.test(memberName(parent))
      : ts.isForOfStatement(parent) && !!parent.awaitModifier,
  );

/** The text of what the disposer tests or loops over, with that of the getters that it reads there. */
const conditionsOf = ({ checker }: Project, disposal: TS.Node[]): string[] => {
  const tests = allIn(disposal, (node) => ts.isIfStatement(node) || ts.isForOfStatement(node)).map(
    ({ expression }) => expression,
  );
  const getters = [...tests, ...allIn(tests, isAccess)].flatMap(
    (each) => checker.getSymbolAtLocation(each)?.declarations?.filter(ts.isGetAccessor) ?? [],
  );
  return [...tests, ...getters].flatMap((each) => each.getText().split(/[^\w#$.]+/));
};

/** The values that code gives to what the disposer tests, unless that undoes the disposer's own step. */
const statesSetBy = (code: TS.Node[], disposal: TS.Node[], tested: string[]): string[] => {
  const ownSteps = allIn(disposal, isAssignment).map((each) => each.getText());
  return allIn(code, isAssignment).flatMap(({ left, right }) => {
    const [state, value] = [left.getText().replace(/\.length$/, ""), right.getText()];
    const isUndoing = ownSteps.includes(`${state} = ${{ true: false, false: true }[value]}`);
    return tested.includes(state) && !isUndoing ? value : [];
  });
};

/** The text of each assignment, and of each call that `withHelpers` has not followed. */
const stepsOf = ({ callees }: Project, code: TS.Node[]): string[] =>
  allIn(code, (node) => ts.isCallExpression(node) || isAssignment(node))
    .filter(
      (step) =>
        !ts.isCallExpression(step) || !code.includes(callees.bodiesOfValue(step.expression)[0]),
    )
    .map((step) => step.getText());

/** The calls of methods on other objects than `this`, such as `this.#socket.close`. */
const callsOnParts = (code: TS.Node[]): Access[] =>
  allIn(code, isAccess).filter((member) => callOf(member) && !isThis(member.expression));

/** Whether code calls a part whose state the disposer tests, or releases something that the disposer uses. */
const mayRelease = (code: TS.Node[], disposal: TS.Node[], tested: string[]): boolean => {
  const used = allIn(disposal, isAccess).map((each) => each.getText());
  return allIn(code, ts.isCallExpression).some((call) => {
    const [name, part] = [calleeName(call), receiverOf(call)];
    if (part && !isThis(part) && tested.some((each) => each.startsWith(`${part.getText()}.`)))
      return true;
    const subject = MOVES.test(name) ? part : RELEASES.test(name) && call.arguments[0];
    return !!subject && used.includes(subject.getText());
  });
};

/** How far the rule follows a method into the methods of its object's parts. */
const MAX_DEPTH = 2;

export const endsItsObject = (project: Project, member: Access, depth = 0): boolean => {
  const { checker, types, callees } = project;
  const [name, call] = [memberName(member), callOf(member)];
  const type = checker.getNonNullableType(checker.getTypeAtLocation(member));
  if (!call && !type.getCallSignatures().length) return false;
  if (DISPOSER_KEY.test(name)) return true;
  const bodies = call ? callees.bodiesOf(call) : callees.bodiesOfValue(member);
  // Behind an interface, each implementation has a disposer of its own.
  const owners = bodies.flatMap(
    (body) =>
      ts.findAncestor(body, (node) => ts.isClassLike(node) || ts.isObjectLiteralExpression(node)) ??
      [],
  );
  const disposers = [member.expression, ...owners]
    .flatMap((each) => types.disposerDeclarationsOf(checker.getTypeAtLocation(each)))
    .filter((each) => ("body" in each && each.body) || ("initializer" in each && each.initializer));
  if (allIn(disposers, ts.isMemberName).some(({ text }) => text === name)) return true;
  const code = withHelpers(project, bodies);
  if (callsDisposer(code)) return true;
  const isNamedSo = ENDS.test(name) || MAY_END.test(name);
  if (!bodies.length) return isNamedSo;
  // There is nothing to compare the body with.
  const isHandedOn = allIn(disposers, isThis).some(
    ({ parent }) => ts.isCallExpression(parent) && !RELEASES.test(calleeName(parent)),
  );
  if (!disposers.length || isHandedOn || depth >= MAX_DEPTH) return ENDS.test(name);

  const steps = stepsOf(project, code);
  const isReplaced = (part: string): boolean =>
    steps.some((step) => step.startsWith(`${part} = `) && step.includes("("));
  return disposers.some((disposer) => {
    const disposal = withHelpers(project, [disposer]);
    const parts = new Set(callsOnParts(disposal).map(({ expression }) => expression.getText()));
    const ended = [...parts].filter((part) =>
      callsOnParts(code).some(
        (each) => each.expression.getText() === part && endsItsObject(project, each, depth + 1),
      ),
    );
    const tested = conditionsOf(project, disposal);
    const states = statesSetBy(code, disposal, tested);
    // Many methods end one part, or clear one field, in order to replace it. There the name breaks the tie.
    if (isNamedSo && (ended.length || states.length || mayRelease(code, disposal, tested)))
      return true;
    if ([...parts].some(isReplaced)) return false;
    const needed = stepsOf(project, disposal);
    return (
      states.some((value) => /^(true$|false$|["'A-Z])/.test(value)) ||
      (parts.size > 0 && ended.length === parts.size) ||
      (needed.length > 0 && needed.every((step) => steps.includes(step)))
    );
  });
};
