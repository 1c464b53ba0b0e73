import { keepHandWritten } from '../code-first/index.js';
import {
  aMiddleware,
  securityRequirements,
  warnOnce,
  type Api,
  type FunctionRoute,
  type Handler,
  type RequestContext,
  type RouteOptions,
} from '../runtime/index.js';
import { anything, aString, checkOptions, listOf, unsetIn, type Rules } from '../spec/index.js';
import { NotFound } from '../wire/index.js';
import { originOf, pageOf, policyOf, startScriptOf, type ApiLocation } from './page.js';
import { responseOf, servedFile, type ServedFile } from './served-file.js';
import { servedName, VIEWERS, type Viewer } from './viewers.js';

/** The options of `docs`. */
export interface DocsOptions extends Pick<RouteOptions, 'middleware'> {
  /** Default: `swagger`. The others need their package installed. */
  ui?: 'swagger' | 'redoc' | 'elements';
  /** Where the page is. Default: `/docs`. */
  path?: string;
  /** Guards the page and the document. Default: `[]`, open to all. */
  security?: readonly Readonly<Record<string, readonly string[]>>[];
  /** Other origins that the page may load images from and send requests to, such as an OpenID provider's. */
  allowOrigins?: readonly string[];
}

/** Finds a viewer's files or throws, and gives what reads one by its path in the package. */
export type OpenViewer = (viewer: Viewer) => (path: string) => Promise<Uint8Array>;

const RULES: Rules<DocsOptions> = {
  ui: anything,
  path: aString,
  security: securityRequirements,
  middleware: listOf(aMiddleware),
  allowOrigins: listOf(aString),
};

const RESPONSES = { 200: { content: { '*/*': { type: 'string', format: 'binary' } } }, 304: null };

/** The routes of the served document and of its page, each at the root and under the base path. */
export function docsRoutes(given: DocsOptions, open: OpenViewer): FunctionRoute[] {
  const options = checkOptions(given, RULES, 'docs()');
  const { viewer, path, allowOrigins } = checked(options);
  const read = open(viewer);
  const makers = new Map<string, (api: Api) => string | Promise<Uint8Array>>([
    ['openapi.json', (api) => JSON.stringify(api.document())],
    ['start.js', () => startScriptOf(viewer)],
    ...viewer.files.map((file) => [servedName(file), () => read(file)] as const),
  ]);
  // By API, since one list of routes may be given to several.
  const made = new WeakMap<Api, Map<string, ServedFile>>();
  const [unset] = unsetIn(given, ['security', 'middleware']);
  const fileOf = async (name: string, context: RequestContext): Promise<ServedFile> => {
    if (unset)
      warnOnce(context, `The \`${unset}\` of docs() has no value, so it guards nothing. Give [] for none.`);
    const { api } = context;
    const make = makers.get(name);
    if (!make) throw new NotFound();
    const files = made.get(api) ?? new Map<string, ServedFile>();
    made.set(api, files);
    const file = files.get(name) ?? (await servedFile(name, await make(api)));
    files.set(name, file);
    return file;
  };

  const document: Handler = async ({ context }) => responseOf(await fileOf('openapi.json', context), context);
  const asset: Handler = async ({ path: { file }, context }) =>
    responseOf(await fileOf(String(file), context), context);
  const page =
    (atRoot: boolean): Handler =>
    async ({ context }) => {
      const { api, request } = context;
      const folder = /^[^?#]*\/(?:[?#]|$)/.test(request.url) ? '.' : `./${servedName(path)}`;
      const urls = await Promise.all(
        [...viewer.loads.map(servedName), 'start.js'].map(
          async (name) => `${folder}/assets/${name}?v=${(await fileOf(name, context)).hash}`,
        ),
      );
      const html = pageOf(String(api.document().info.title), urls, apiLocationOf(context, path, atRoot));
      return responseOf(await servedFile('page.html', html), context, {
        'content-security-policy': policyOf(api.document(), allowOrigins),
      });
    };

  const { security = [], middleware = [] } = options;
  keepHandWritten();
  return [true, false].flatMap((atRoot) => {
    const contract = { hidden: true, atRoot, security, middleware, responses: RESPONSES };
    const handlers = { '/openapi.json': document, [path]: page(atRoot), [`${path}/assets/{file}`]: asset };
    return Object.entries(handlers).map(([path, handler]) => ({ method: 'GET', path, contract, handler }));
  });
}

function checked({ ui = 'swagger', path = '/docs', allowOrigins = [] }: DocsOptions): {
  viewer: Viewer;
  path: string;
  allowOrigins: readonly string[];
} {
  if (!Object.hasOwn(VIEWERS, ui))
    throw new TypeError(`The ui of docs must be swagger, redoc or elements, not ${JSON.stringify(ui)}.`);
  if (!/^(?:\/[\w~-][\w.~-]*)+$/.test(path))
    throw new TypeError(`The path of docs must look like /docs or /help/api, not ${JSON.stringify(path)}.`);
  const bad = allowOrigins.find((origin) => originOf(origin) !== origin);
  if (bad !== undefined)
    throw new TypeError(
      `Each of allowOrigins must look like https://example.com, not ${JSON.stringify(bad)}.`,
    );
  return { viewer: VIEWERS[ui], path, allowOrigins };
}

function apiLocationOf({ api, request }: RequestContext, path: string, atRoot: boolean): ApiLocation {
  const { basePath } = api;
  // Mounted at the base path, or at its start, Express has cut that much off, and it must not come twice.
  const { baseUrl = '' } = (request.native ?? {}) as { baseUrl?: string };
  const mounted = `${basePath}/`.startsWith(`${baseUrl}/`) ? baseUrl : '';
  const outOf = (page: string): string => '../'.repeat(page.split('/').length);
  const routes = api
    .routes()
    .filter((route) => !route.hidden && (route.alsoAt ?? route.fullPath) !== basePath + route.path);
  return {
    root: outOf(`${atRoot ? '' : basePath.slice(mounted.length)}${path}`),
    base: outOf(path) + (atRoot ? `${basePath.slice(mounted.length)}/`.slice(1) : ''),
    atRoot: routes.map((route) => `${route.method} ${route.path}`),
  };
}
