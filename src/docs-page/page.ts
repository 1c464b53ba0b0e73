import { isObject, resolve, type OpenApiDocument } from '../spec/index.js';
import type { Viewer } from './viewers.js';

/** Where the API is. Only the browser knows the mount path, so these are relative to the folder of the assets. */
export interface ApiLocation {
  /** Where the paths of routes start that have no base path. */
  root: string;
  /** Where those of the others start. */
  base: string;
  /** The routes that are served without the base path, as `GET /path`. */
  atRoot: string[];
}

/** The HTML of the page. `urls` are its styles and scripts, in order. */
export function pageOf(title: string, urls: readonly string[], locations: ApiLocation): string {
  const tags = urls.map((url) =>
    /\.css\?/.test(url)
      ? `<link rel="stylesheet" href="${escaped(url)}">`
      : `<script defer src="${escaped(url)}"></script>`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(title)}</title>
<link rel="icon" href="data:,">
${tags.join('\n')}
</head>
<body style="margin: 0">
<noscript>This page needs JavaScript.</noscript>
<div id="docs" data-locations="${escaped(JSON.stringify(locations))}"></div>
</body>
</html>
`;
}

/** The script that fetches the document, points every operation at this server, and starts the viewer. */
export function startScriptOf({ show }: Viewer): string {
  return `(async () => {
  const assets = new URL('.', document.currentScript.src).href;
  const element = document.getElementById('docs');
  try {
    const { root, base, atRoot } = JSON.parse(element.dataset.locations);
    const serversAt = (path) => [{ url: new URL(path, assets).href.slice(0, -1) }];
    const response = await fetch(assets + 'openapi.json');
    if (!response.ok) throw new Error('The server answered ' + response.status + '.');
    const spec = await response.json();
    spec.servers = serversAt(base);
    const target = (value) =>
      value?.$ref?.split('/').slice(1).reduce((node, key) => node?.[decodeURIComponent(key).replaceAll('~1', '/').replaceAll('~0', '~')], spec) ?? value;
    const propertiesOf = (schema, depth = 0) =>
      depth > 8 ? [] : [...Object.entries(schema?.properties ?? {}), ...(schema?.allOf ?? []).flatMap((part) => propertiesOf(target(part), depth + 1))];
    // Swagger UI joins a form's list of strings with commas, which makes one item of it, unless it is told to explode.
    const explodeLists = ([type, media]) => {
      for (const [name, schema] of /form/.test(type) ? propertiesOf(target(media.schema)) : []) {
        const item = target(target(schema).items);
        if (item?.type === 'string' && item.format !== 'binary' && !item.contentMediaType)
          (media.encoding ??= {})[name] ??= { style: 'form', explode: true };
      }
    };
    for (const [path, item] of Object.entries({ ...spec.components?.pathItems, ...spec.paths })) {
      if (path.startsWith('x-')) continue;
      delete item.servers;
      for (const [method, operation] of Object.entries({ ...item, ...item.additionalOperations })) {
        if (!/^(get|put|post|delete|options|head|patch|trace|query|[^a-z]+)$/.test(method)) continue;
        if (atRoot.includes(method.toUpperCase() + ' ' + path)) operation.servers = serversAt(root);
        else delete operation.servers;
        Object.entries(target(operation.requestBody)?.content ?? {}).forEach(explodeLists);
        // Without responses, Swagger UI has no place to show the answer.
        operation.responses ??= { default: { description: 'Not documented' } };
      }
    }
    ${show}
  } catch (error) {
    element.textContent = 'The document cannot be shown. ' + error.message;
  }
})();
`;
}

/** Keeps the page to its own origin, whatever the document links to. Signing in may reach the OAuth token URLs. */
export function policyOf(document: OpenApiDocument, allowOrigins: readonly string[]): string {
  const tokenUrls = Object.values(document.components?.securitySchemes ?? {}).flatMap((scheme) => {
    const { flows } = resolve<object>(document, scheme) as { flows?: object };
    return Object.values(flows ?? {}).flatMap((flow) => (isObject(flow) ? [flow.tokenUrl] : []));
  });
  const signIn = tokenUrls.flatMap((url) => originOf(url) ?? []);
  return [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self' 'unsafe-inline'",
    ["img-src 'self' data: blob:", ...allowOrigins].join(' '),
    "font-src 'self' data:",
    "media-src 'self' blob:",
    'worker-src blob:',
    ["connect-src 'self'", ...new Set([...signIn, ...allowOrigins])].join(' '),
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'self'",
  ].join('; ');
}

/** The origin of a web URL, if it can stand in a policy as it is. */
export function originOf(url: unknown): string | undefined {
  const origin = typeof url === 'string' && URL.canParse(url) ? new URL(url).origin : '';
  return /^https?:\/\/[\w.-]+(?::\d+)?$/.test(origin) ? origin : undefined;
}

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}
