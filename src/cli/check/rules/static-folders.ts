import ts from 'typescript';
import type { Finding } from '../finding.js';
import { routesIn } from '../routes.js';
import type { Source } from '../source.js';
import { nameOf } from '../syntax.js';

/** Finds folders that Express serves with no guard, at a path among the API's own. */
export function* staticFolders(source: Source): Iterable<Finding> {
  for (const call of source.nodes.filter(ts.isCallExpression)) {
    const [path, served, ...more] =
      nameOf(call) === 'use' ? call.arguments.map((one) => source.valueOf(one)) : [];
    if (!path || !served || more.length > 0 || !ts.isStringLiteralLike(path) || nameOf(served) !== 'static')
      continue;
    // The path has the base path, and those of operations do not.
    const parents = path.text.split('/').slice(1, -1);
    const beside = [...source.operations, ...routesIn(source)].find(({ path: own = '' }) =>
      parents.some((parent) => !/^(?:api|v\d+)$/.test(parent) && own.startsWith(`/${parent}/`)),
    );
    if (beside)
      yield {
        code: 'bypassed-guard',
        node: served,
        message: `These files lie beside ${beside.method} ${beside.path}, and no security or middleware of the API covers them.`,
        fix: "Put a guard of Express's before it, or serve them from a route.",
        mayBeMeant: true,
      };
  }
}
