import { SPEC_FORMAT, type OpenApiDocument, type Spec } from '../spec/document.js';
import { basePathOf } from '../spec/operation.js';
import type { Api, RouteInfo } from './api.js';
import { dispatcher } from './dispatch.js';
import { Container } from './injection/container.js';
import type { Resolve, Token } from './injection/token.js';
import type { ApiOptions } from './options.js';
import { controllerProviders, isImplemented } from './routes/binding.js';
import { routeTable, type Entry } from './routes/route-table.js';
import { requireHandlers } from './security.js';
import { securityOf, servedDocument } from './served-document.js';
import { settingsOf } from './settings.js';

/**
 * Binds controllers, plain handlers and hand-written routes to a document.
 * @example
 * const api = createApi({ spec, controllers: [PetsController], security });
 * app.use(toExpress(api));
 */
export function createApi(options: ApiOptions): Api {
  const source = specOf(options);
  const basePath = `/${options.basePath ?? basePathOf(source.document)}`
    .replace(/\/+/g, '/')
    .replace(/\/$/, '');
  const container = new Container([...controllerProviders(options), ...(options.providers ?? [])]);
  const { document, entries } = routeTable(source.document, options, container, basePath);
  requireHandlers(
    entries.map(({ operation }) => operation),
    options.security ?? {},
  );
  requireOperations(entries, options);
  const spec = document === source.document ? source : { ...source, document };
  const settings = { ...settingsOf({ ...options, spec }), container, api: () => api };
  const starting = container.start();

  let served: OpenApiDocument | undefined;
  const api: Api = {
    spec,
    basePath,
    // A promise of its own, so that a failed start that nobody awaits ends the process.
    ready: starting?.then() ?? Promise.resolve(),
    ...dispatcher(settings, entries, starting),
    routes: () => entries.map((entry) => routeInfo(entry, document, options)),
    document: () => (served ??= servedDocument(document, entries, options)),
    resolve: (async (token: Token) => (await container.resolve(token, undefined)).value) as Resolve,
    close: async () => {
      await starting?.catch(() => {});
      await container.root.dispose();
    },
  };
  return api;
}

function specOf({
  spec,
  info = { title: 'API', version: '0.0.0' },
  basePath,
  routes,
  controllers,
}: ApiOptions): Spec {
  if (spec === undefined && (routes ?? controllers)) {
    const servers = basePath ? { servers: [{ url: basePath }] } : {};
    return { format: SPEC_FORMAT, document: { openapi: '3.1.0', info, ...servers, paths: {} } };
  }
  if (typeof spec?.format !== 'number' || !spec.document) {
    throw new TypeError(
      'createApi needs the spec that `scaffold sync` generates, or the result of `await loadSpec(document)`.',
    );
  }
  if (spec.format !== SPEC_FORMAT) {
    throw new Error(
      `The generated code has format ${spec.format}, but this runtime serves format ${SPEC_FORMAT}. Run \`scaffold sync\`.`,
    );
  }
  return spec;
}

/** A check that names no operation would silently never run. */
function requireOperations(entries: readonly Entry[], { validate, errors = {} }: ApiOptions): void {
  const named = [
    ...Object.keys(validate?.custom ?? {}),
    ...Object.values(errors).flatMap(({ entry }) => entry.operations ?? []),
  ];
  const unknown = named.find((id) => !entries.some(({ operation }) => operation.id === id));
  if (unknown !== undefined)
    throw new Error(
      `validate.custom or errors names the operation ${JSON.stringify(unknown)}, which the API does not have.`,
    );
}

function routeInfo(entry: Entry, document: OpenApiDocument, options: ApiOptions): RouteInfo {
  const {
    operation: { id, method, path },
    fullPath,
    binding,
    contract,
  } = entry;
  const security = securityOf(entry, document, options);
  return {
    id,
    method,
    path,
    fullPath,
    servedBy: binding?.owner,
    implemented: isImplemented(binding),
    security,
    hidden: contract?.hidden === true,
  };
}
