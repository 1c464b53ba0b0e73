// Runs in a process of its own: loads a bundle, and ends before that serves anything.
import { writeFileSync } from 'node:fs';
import { Server } from 'node:net';
import { pathToFileURL } from 'node:url';
import { BEFORE_SERVING } from '../../hosts/index.js';
import { ON_ASSEMBLY, type Protections } from '../../runtime/index.js';
import { guardIdentifier } from './guard-identity.js';
import type { Trial } from './load-check.js';

const [bundle = '', resultFile = ''] = process.argv.splice(2);
const unset = new Set<string>();
const apis: Protections[] = [];
const identify = guardIdentifier(bundle);
let ended = false;

function end(error?: unknown): never {
  const { name = '', code = '', stack = String(error) } = Object(error) as NodeJS.ErrnoException;
  const trial: Trial = {
    unset: [...unset],
    apis,
    failure: error === undefined ? undefined : { name, code: String(code), stack },
  };
  if (!ended) writeFileSync(resultFile, JSON.stringify(trial));
  ended = true;
  process.exit(0);
}

process.env = new Proxy(process.env, {
  get(env, name) {
    if (typeof name === 'string' && env[name] === undefined) unset.add(name);
    return Reflect.get(env, name);
  },
});
Object.assign(globalThis, {
  [BEFORE_SERVING]: () => end(),
  [ON_ASSEMBLY]: (api: Protections) => {
    for (const { middleware = [] } of Object.values(api.routes)) middleware.forEach(identify);
    apis.push(api);
  },
});
Server.prototype.listen = () => end();
process
  .on('uncaughtException', end)
  .on('exit', (code) => end(code ? new Error(`It ended the process with the code ${code}.`) : undefined));

await import(pathToFileURL(bundle).href).catch(end);
end();
