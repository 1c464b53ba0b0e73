import { dirname } from 'node:path';
import type { Config } from '../../config.js';
import { pathFrom } from '../../project-path.js';

/** How one TypeScript file imports another, with `.js` for ES modules, and with no extension for Jest and ts-node. */
export function specifierFrom({ importExtensions }: Config, importer: string, target: string): string {
  const way = pathFrom(dirname(importer), target).replace(/\.([cm]?)tsx?$/, (_, kind: string) =>
    kind || importExtensions ? `.${kind}js` : '',
  );
  return way.startsWith('../') ? way : `./${way}`;
}

/** An import statement, not yet formatted. `names` maps each exported name to its name in the file. */
export function importText(names: Iterable<[string, string]>, specifier: string, typeOnly = false): string {
  const all = [...names];
  const list = all
    .filter(([name]) => name !== '*')
    .map(([name, local]) => (name === local ? name : `${name} as ${local}`));
  return [
    ...all.filter(([name]) => name === '*').map(([, local]) => `* as ${local}`),
    ...(list.length > 0 ? [`{ ${list.join(', ')} }`] : []),
  ]
    .map((clause) => `import ${typeOnly ? 'type ' : ''}${clause} from ${JSON.stringify(specifier)};\n`)
    .join('');
}

/** `name`, or `name` with the first number that makes it free. It is then taken. */
export function claimName(name: string, taken: Set<string>): string {
  let free = name;
  for (let number = 2; taken.has(free); number++) free = `${name}${number}`;
  taken.add(free);
  return free;
}

/** Source text whose relative imports have no `.js`. */
export function withoutExtensions(text: string): string {
  return text.replace(/^((?:import|export|\}).* from (['"])\.[^'"\n]*)\.js\2/gm, '$1$2');
}
