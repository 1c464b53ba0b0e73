import { metadataFor, type HandlerRequest, type ParameterMetadata, type Token } from '../runtime/index.js';
import { getOwn, isObject } from '../spec/index.js';
import { PassedOn } from '../wire/index.js';

/** Parameter decorators exist only under `experimentalDecorators`. */
export type ParameterDecorator = (target: object, key: string | symbol | undefined, index: number) => void;

type From = NonNullable<ParameterMetadata['reads']>['from'];

function decoratorOf(parameter: ParameterMetadata): ParameterDecorator {
  return (target, key, index) => {
    metadataFor(target, key).parameters[index] = parameter;
  };
}

function picking(
  from: From,
  name: string | undefined,
  source: (request: HandlerRequest) => unknown,
): ParameterDecorator {
  const pick = (request: HandlerRequest): unknown => {
    const whole = source(request);
    return name === undefined ? whole : isObject(whole) ? getOwn(whole, name) : undefined;
  };
  return decoratorOf({ pick, reads: { from, name } });
}

/** A dependency, on a parameter of a constructor or of a handler. */
export const Inject = (token: Token): ParameterDecorator =>
  decoratorOf({ token: token ?? { name: 'undefined (is there an import cycle?)' } });

/** A path parameter, or with no name, all of them. */
export const Path = (name?: string): ParameterDecorator => picking('path', name, ({ path }) => path);
/** The same as `Path`. */
export const Param = Path;
/** A query parameter, or with no name, all of them. */
export const Query = (name?: string): ParameterDecorator => picking('query', name, ({ query }) => query);
/** All query parameters. */
export const Queries = (): ParameterDecorator => Query();
/** A header. */
export const Header = (name?: string): ParameterDecorator =>
  picking('headers', name?.toLowerCase(), ({ headers }) => headers);
/** All headers. */
export const Headers = (): ParameterDecorator => Header();
/** A cookie, or with no name, all of them. */
export const Cookie = (name?: string): ParameterDecorator =>
  picking('cookies', name, ({ cookies }) => cookies);
/** The body. */
export const Body = (): ParameterDecorator => picking('json', undefined, ({ body }) => body);
/** One property of the body. */
export const BodyProp = (name: string): ParameterDecorator => picking('json', name, ({ body }) => body);
/** One field of a form. */
export const FormField = (name: string): ParameterDecorator => picking('field', name, ({ body }) => body);
/** One file of a multipart body, as a `File`. */
export const UploadedFile = (name: string): ParameterDecorator => picking('file', name, ({ body }) => body);
/** The files under one name of a multipart body. */
export const UploadedFiles = (name: string): ParameterDecorator => picking('files', name, ({ body }) => body);

/** The host's own request: Express's `req`, a Fetch `Request`, a Lambda event. */
export const Req = (): ParameterDecorator => decoratorOf({ pick: ({ context }) => context.request.native });

/** A value that middleware put on the context, or else on the host's request. */
export const RequestProp = (name: string): ParameterDecorator =>
  decoratorOf({
    pick: ({ context }) => Reflect.get(context, name) ?? Reflect.get(Object(context.request.native), name),
  });

/** A `Respond` callback, which answers in place of a returned value. */
export const Res = (): ParameterDecorator => decoratorOf({ answers: true, pick: (_, respond) => respond });

/** A callback that fails with an error or, with none, passes the request on: to Express's `next()`, or to a 404. */
export const Next = (): ParameterDecorator =>
  decoratorOf({
    answers: true,
    pick: (_request, _respond, fail) => (error?: unknown) => fail(error ?? new PassedOn()),
  });

/** The client's address. `X-Forwarded-For` counts only with `trustProxy`. */
export const Ip = (): ParameterDecorator => decoratorOf({ pick: ({ context }) => context.ip });

/** The `User-Agent` header. */
export const UserAgent = (): ParameterDecorator =>
  decoratorOf({ pick: ({ context }) => context.header('user-agent') });
