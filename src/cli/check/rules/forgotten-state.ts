import ts from 'typescript';
import { quoted, type Finding } from '../finding.js';
import { listedProviders, optionValues, perRequestClasses } from '../guards.js';
import type { Source } from '../source.js';
import { descendants, enclosing, isBinary, nameOf, receiverOf } from '../syntax.js';

const REMEMBERS_CALLERS =
  /Attempt|Limiter|Lockout|Throttl|Quota|Nonce|Replay|Seen|Idempoten|Revo[kc]|(?:Block|Deny|Black|Ban)[lL]ist|^Used/;
const REFUSES_A_REPEAT = /^(?:TooManyRequests|Conflict|409|429)$/;

/** Finds a record of earlier requests that each request starts anew or that is kept twice, so that it refuses nothing. */
export function* forgottenState(source: Source): Iterable<Finding> {
  for (const type of [...perRequestClasses(source)].filter(ts.isClassLike)) {
    const field = type.members.find(
      (one) => isOwnField(one) && one.initializer && startsEmpty(one.initializer),
    );
    const refusesRepeats = descendants(type).some(
      (one) =>
        ts.isNewExpression(one) &&
        [one.expression, ...(one.arguments ?? [])].some((part) => REFUSES_A_REPEAT.test(part.getText())),
    );
    if (field && (refusesRepeats || REMEMBERS_CALLERS.test(`${nameOf(type)} ${capitalised(nameOf(field))}`)))
      yield {
        code: 'forgotten-state',
        node: field,
        message: `${nameOf(type)} is made for each request, so \`${nameOf(field)}\` remembers no earlier one.`,
        fix: 'Keep it in a provider that has no `scope`.',
      };
  }
  yield* apisOfOneRequest(source);
  yield* secondInstances(source);
  for (const node of source.nodes.filter(ts.isVariableDeclaration)) {
    const code = enclosing(node);
    if (!code || !node.initializer || !isEmptyCollection(node.initializer)) continue;
    const [first] = source.referencesTo(node).toSorted((a, b) => a.pos - b.pos);
    const call = first?.parent.parent;
    const runsOnce = (one: ts.Node): boolean =>
      ts.findAncestor(
        one,
        (up) => up === code || ts.isFunctionLike(up) || ts.isIterationStatement(up, false),
      ) === code;
    if (call && receiverOf(call) === first && /^(?:has|get)$/.test(nameOf(call)) && runsOnce(call))
      yield {
        code: 'forgotten-state',
        node: call,
        message: `${quoted(first as ts.Node)} is made anew for each call, so it is always empty here.`,
        fix: 'Make it once, outside the function.',
      };
  }
}

/** An instance that is made by hand knows nothing of what the provider's, or another that was made by hand, was told. */
function* secondInstances(source: Source): Iterable<Finding> {
  const provided = new Set(listedProviders(source).map((one) => source.declarationOf(one)));
  const ofProviders = new Set(
    optionValues(source, 'createApi', 'providers').flatMap((one) => source.reachedFrom(one)),
  );
  const seen = new Set<ts.Node>();
  for (const node of source.nodes.filter(ts.isNewExpression)) {
    const type = source.declarationOf(node.expression);
    if (!type || !ts.isClassLike(type) || !source.owns(type) || ofProviders.has(node) || !hasState(type))
      continue;
    const isRecord = REMEMBERS_CALLERS.test(nameOf(type)) && !node.arguments?.length;
    if (provided.has(type) || (isRecord && seen.has(type)))
      yield {
        code: 'forgotten-state',
        node,
        message: `This makes a second ${nameOf(type)}, which knows nothing of what the other holds.`,
        fix: provided.has(type)
          ? `Write inject(${nameOf(type)}), or await context.resolve(${nameOf(type)}).`
          : 'Share one, as a provider.',
        mayBeMeant: true,
      };
    seen.add(type);
  }
}

function hasState({ members }: ts.ClassLikeDeclaration): boolean {
  return members.some((one) =>
    ts.isConstructorDeclaration(one)
      ? one.parameters.some(({ initializer }) => initializer && startsEmpty(initializer))
      : isOwnField(one) && one.initializer && (startsEmpty(one.initializer) || isCollection(one.initializer)),
  );
}

function isOwnField(member: ts.Node): member is ts.PropertyDeclaration {
  return ts.isPropertyDeclaration(member) && !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static);
}

/** An API that a host's handler makes, and does not keep, has new rate limits and providers for each request. */
function* apisOfOneRequest(source: Source): Iterable<Finding> {
  for (const node of source.nodes.filter(ts.isCallExpression)) {
    const code = enclosing(node);
    if (!code || !/^_?(?:req|request|event)$/.test(nameOf(code.parameters[0] ?? code))) continue;
    const maker = source.ours(node) === 'createApi' ? node : source.calleeOf(node);
    const calls = maker ? descendants(maker).filter(ts.isCallExpression) : [];
    const keeps = (root: ts.Node): boolean =>
      descendants(root).some((one) => isBinary(one, '=', '??=', '||='));
    const forgets = (call: ts.CallExpression): boolean =>
      source.ours(call) === 'rateLimit' && !source.entriesOf(call.arguments[0] ?? call).has('store');
    if (
      maker &&
      calls.some((one) => source.ours(one) === 'createApi') &&
      calls.some(forgets) &&
      !keeps(code) &&
      !keeps(maker)
    )
      yield {
        code: 'forgotten-state',
        node,
        message: `${quoted(node)} makes an API for each request, so its rate limit never counts past one.`,
        fix: 'Make it once, outside the function.',
      };
  }
}

function isCollection(node: ts.Node): node is ts.NewExpression {
  return ts.isNewExpression(node) && /^(?:Map|Set)$/.test(nameOf(node));
}

function isEmptyCollection(node: ts.Node): boolean {
  return isCollection(node) && !node.arguments?.length;
}

function startsEmpty(node: ts.Node): boolean {
  return isEmptyCollection(node) || /^(?:0|\[\]|\{\})$/.test(node.getText());
}

function capitalised(name: string): string {
  return name.replace(/^[#_]?(.)/, (_, letter: string) => letter.toUpperCase());
}
