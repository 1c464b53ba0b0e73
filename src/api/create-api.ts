import { withHandWritten } from '../code-first/index.js';
import {
  assembleApi,
  bindOperations,
  Container,
  controllerProviders,
  routeBindings,
  type Api,
} from '../runtime/index.js';
import { asPrefix, basePathOf, SPEC_FORMAT, type Spec } from '../spec/index.js';
import type { ApiOptions } from './options.js';

/**
 * Binds controllers, plain handlers and hand-written routes to a document.
 * @example
 * const api = createApi({ spec, controllers: [PetsController], security });
 * app.use(toExpress(api));
 */
export function createApi(options: ApiOptions): Api {
  const { controllers = [], routes = [], providers = [] } = options;
  const spec = withSecuritySchemes(specOf(options), options.securitySchemes);
  const basePath = asPrefix(options.basePath ?? basePathOf(spec.document));
  const container = new Container([...controllerProviders(controllers), ...providers]);
  const bindings = routeBindings(controllers, routes, container);
  const bound = bindOperations(spec.document, basePath, bindings, options.handlers);
  const { document, operations } = withHandWritten(
    spec.document,
    bound.operations,
    bound.undocumented,
    basePath,
  );
  return assembleApi(
    { spec: document === spec.document ? spec : { ...spec, document }, basePath, operations, container },
    options,
  );
}

function withSecuritySchemes(spec: Spec, added: ApiOptions['securitySchemes']): Spec {
  if (!added) return spec;
  const { components } = spec.document;
  const securitySchemes = { ...components?.securitySchemes, ...added };
  return { ...spec, document: { ...spec.document, components: { ...components, securitySchemes } } };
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
