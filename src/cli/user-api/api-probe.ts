// Runs in a process of its own, so that what the user's code prints or leaves open cannot reach the command.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import type { ApiOptions } from '../../api/index.js';
import type { Api } from '../../runtime/index.js';
import type { Outcome, ProbeTarget } from './probe.js';

type Exports = Record<string, unknown>;

const [targetText = '', resultFile = ''] = process.argv.splice(2);

// Routes and the document need no database, so a provider that cannot start is no failure here.
process.on('unhandledRejection', () => {});

async function exportsOf(file: string): Promise<Exports> {
  const module = (await import(pathToFileURL(file).href)) as Exports;
  // The exports of a CommonJS module are under `default`.
  return { ...(module.default as object), ...module };
}

function isApi(value: unknown): value is Api {
  const { routes, document, tryHandle } = (value ?? {}) as Partial<Api>;
  return [routes, document, tryHandle].every((member) => typeof member === 'function');
}

async function apiOf(target: ProbeTarget): Promise<Api | string> {
  if ('module' in target) {
    const exports = await exportsOf(target.module);
    if (isApi(exports.api)) return exports.api;
    const [only, ...others] = new Set(Object.values(exports).filter(isApi));
    if (others.length > 0) return 'It exports several APIs. Name one of them `api`.';
    return only ?? 'It exports no API. Add `export const api = createApi(…)`, or name another with --api.';
  }
  const { spec } = (await exportsOf(target.generated)) as Required<Pick<ApiOptions, 'spec'>>;
  const { controllers } = (await exportsOf(target.controllers)) as Pick<ApiOptions, 'controllers'>;
  const runtime = await exportsOf(createRequire(target.generated).resolve('openapi-scaffold'));
  const schemes = Object.keys(spec.document.components?.securitySchemes ?? {});
  const security = Object.fromEntries(schemes.map((name) => [name, () => false]));
  return (runtime.createApi as (options: ApiOptions) => Api)({ spec, controllers, security });
}

async function outcomeOf(target: ProbeTarget): Promise<Outcome> {
  try {
    const api = await apiOf(target);
    return typeof api === 'string' ? { failure: api } : { routes: api.routes(), document: api.document() };
  } catch (error) {
    const text = error instanceof Error ? (error.stack ?? error.message) : inspect(error);
    return { failure: text.replace(/\n +at .*(?:node:|node_modules|api-probe).*/g, '') };
  }
}

writeFileSync(resultFile, JSON.stringify(await outcomeOf(JSON.parse(targetText) as ProbeTarget)));
process.exit(0);
