import {
  assembleApi,
  bindOperations,
  type Api,
  type Middleware,
  type RuntimeOptions,
  type SecurityHandler,
} from '../../runtime/index.js';
import { asPrefix, basePathOf, type Spec } from '../../spec/index.js';
import type { HostResponse } from '../../wire/index.js';
import { UndocumentedSuccess } from './choice.js';
import { problemHeader } from './error-response.js';
import { DISPOSABLE_HEADER, Mock, MOCK_HEADER, type MockOptions } from './mock.js';

/** The options of `createMockApi`. */
export interface MockApiOptions extends MockOptions, Pick<RuntimeOptions, 'limits' | 'logger'> {
  /** Default: the path of the first server URL. */
  basePath?: string;
}

const admitAnyone: SecurityHandler<unknown> = (_, { scopes }) => ({ scopes });

const anyStatus: Middleware = async (context, next) => {
  await next();
  const asked = (context.error as Error | undefined)?.cause;
  if (!(asked instanceof UndocumentedSuccess)) return undefined;
  return { status: asked.status, headers: { location: asked.status >= 300 ? '/' : undefined } };
};

/** An API that is all mock. Requests and responses are validated, and any well-formed credential gets in. */
export function createMockApi(spec: Spec, options: MockApiOptions = {}): Api {
  // As text, a time comes back exactly as it was sent.
  const served: Spec = { ...spec, dateTime: 'string' };
  const mock = new Mock(served, options);
  const schemes = Object.keys(spec.document.components?.securitySchemes ?? {});
  const basePath = asPrefix(options.basePath ?? basePathOf(spec.document));
  const { operations } = bindOperations(spec.document, basePath);
  const runtimeOptions: RuntimeOptions = {
    ...options,
    security: Object.fromEntries(schemes.map((name) => [name, admitAnyone])),
    middleware: [anyStatus],
    unimplemented: (request) => mock.answer(request),
    formatError(problem, context) {
      const errorResponse = mock.errorResponse(problem, context);
      const { status, body = problem, contentType = 'application/problem+json' } = errorResponse ?? {};
      const headers = { ...errorResponse?.headers };
      // The runtime's challenge is true, where a sample is only valid.
      if (problem.status === 401) delete headers['www-authenticate'];
      return { status, body, contentType, headers: { ...headers, ...problemHeader(problem) } };
    },
  };
  const api = assembleApi({ spec: served, basePath, operations }, runtimeOptions);
  const marked = (response: HostResponse): HostResponse => ({
    ...response,
    headers: { ...response.headers, [MOCK_HEADER]: 'true', [DISPOSABLE_HEADER]: 'true' },
  });
  return {
    ...api,
    handle: (request) => api.handle(request).then(marked),
    tryHandle: (request) => api.tryHandle(request)?.then(marked),
  };
}
