import ts from 'typescript';
import type { Finding } from '../finding.js';
import { argumentsOf, refuses } from '../guards.js';
import type { Source } from '../source.js';
import { nameOf, receiverOf } from '../syntax.js';

/** Finds what keeps an Express app's guards from its requests, where the running app cannot show it. */
export function* expressApps(source: Source): Iterable<Finding> {
  for (const node of source.nodes) {
    if (isUnmountedRouter(source, node))
      yield {
        code: 'unused-guard',
        node: node.name ?? node,
        message: `\`${nameOf(node)}\` is neither mounted nor served, so its middleware guards nothing.`,
        fix: 'Mount it with app.use, before toExpress(api).',
      };
    if (servesTheProject(node))
      yield {
        code: 'bypassed-guard',
        node,
        message:
          "This serves the project's own files to anyone: its document, its source and any secret there.",
        fix: 'Give it a folder that holds only public files.',
        mayBeMeant: true,
      };
  }
  yield* appLeftOut(source);
}

/** An Express router or app that is given a guard, and is itself given to nothing. */
function isUnmountedRouter(source: Source, node: ts.Node): node is ts.NamedDeclaration {
  if (
    !ts.isVariableDeclaration(node) ||
    !node.initializer ||
    !/^(?:Router|express)$/.test(nameOf(node.initializer))
  )
    return false;
  // Another tool may serve an app that is exported.
  if (nameOf(node.initializer) === 'express' && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export)
    return false;
  const calls = source
    .referencesTo(node)
    .map((one) => (receiverOf(one.parent) === one ? one.parent.parent : undefined));
  return (
    calls.every(
      (call) =>
        call &&
        ts.isCallExpression(call) &&
        /^(?:use|all|get|post|put|patch|delete|set|disable)$/.test(nameOf(call)),
    ) && calls.some((call) => (call as ts.CallExpression).arguments.some((one) => refuses(source, one)))
  );
}

function servesTheProject(node: ts.Node): boolean {
  const [folder] =
    ts.isCallExpression(node) && node.expression.getText() === 'express.static' ? node.arguments : [];
  return (
    folder !== undefined &&
    (ts.isStringLiteralLike(folder)
      ? /^[./]*(?:src|dist)?\/?$/.test(folder.text)
      : /^(?:cwd|dirname|__dirname)$/.test(nameOf(folder)))
  );
}

/** Without `app`, `serve` answers by itself, and all that was mounted on Express is passed by. */
function* appLeftOut(source: Source): Iterable<Finding> {
  const mounted = argumentsOf(source, 'toExpress').flatMap(([api]) => (api ? [source.valueOf(api)] : []));
  const served = argumentsOf(source, 'serve');
  const hasApp = ([, options]: readonly ts.Node[]): boolean =>
    options !== undefined && source.typesOf(options).some((type) => type.getProperty('app'));
  if (served.some(hasApp)) return;
  for (const [api] of served) {
    if (api && mounted.includes(source.valueOf(api)))
      yield {
        code: 'bypassed-guard',
        node: api.parent,
        message: 'This serves the API without its Express app, so none of the middleware there runs.',
        fix: 'Write serve(api, { app }).',
      };
  }
}
