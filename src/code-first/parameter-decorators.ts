import {
  listIn,
  keepConstructorReading,
  metadataFor,
  variableOf,
  warnOnce,
  type HandlerRequest,
  type ParameterMetadata,
  type Token,
} from '../runtime/index.js';
import { getOwn, isObject } from '../spec/index.js';
import { PassedOn } from '../wire/index.js';
import { keepDecoratorChecks } from './on-demand.js';

/** Parameter decorators exist only under `experimentalDecorators`. */
export type ParameterDecorator = (target: object, key: string | symbol | undefined, index: number) => void;

/** The decorator of a whole group. On a parameter that is declared as one value, it does not compile. */
export type GroupDecorator = <
  Target extends object,
  Key extends string | symbol | undefined,
  Index extends number,
>(
  target: Target,
  key: Key,
  index: Index & OfAGroup<DeclaredType<Target, Key, Index>>,
) => void;

type DeclaredType<Target, Key, Index extends number> = Key extends keyof Target
  ? Target[Key] extends (...parameters: infer Declared) => unknown
    ? Declared[Index]
    : unknown
  : unknown;

type OfAGroup<T> = unknown extends T
  ? unknown
  : [NonNullable<T>] extends [never]
    ? unknown
    : [NonNullable<T>] extends [string | number | boolean | bigint | readonly unknown[] | Date]
      ? { 'With no name, this decorator gives all the parameters. Name one, as in @Path("id")': never }
      : unknown;

/** Picks one parameter by its name, or with no name, all of its group. */
export interface Picker {
  (): GroupDecorator;
  (name?: string): ParameterDecorator;
}

type From = NonNullable<ParameterMetadata['reads']>['from'];

function decoratorOf(parameter: ParameterMetadata, given: readonly unknown[] = []): ParameterDecorator {
  keepDecoratorChecks();
  if (given.some((one) => one !== undefined))
    throw new TypeError(
      'A parameter decorator got an argument that it does not take. It needs brackets, as in @Body(); one property of the body is @BodyProp(name); types and checks go in the contract.',
    );
  return (target, key, index) => {
    if (typeof index !== 'number')
      throw new TypeError('This decorator works on a parameter. For a field, use inject(Token).');
    if (key === undefined && !parameter.token)
      throw new TypeError('On a parameter of a constructor, only @Inject works.');
    const { parameters } = metadataFor(target, key);
    if (parameters[index])
      throw new TypeError(
        `Parameter ${index + 1} of ${String(key ?? 'a constructor')} has two decorators. Keep one.`,
      );
    const { reads } = parameter;
    const variable =
      reads && reads.name === undefined
        ? variableOf(listIn(Reflect.get(target, key as string), /\(/)?.[index])
        : undefined;
    parameters[index] = { ...parameter, reads: reads && { ...reads, variable } };
  };
}

function picker(
  from: From,
  source: (request: HandlerRequest) => unknown,
): (name?: string, ...rest: never[]) => ParameterDecorator {
  return (given, ...rest) => {
    if (given !== undefined && typeof given !== 'string') return decoratorOf({}, [given]);
    const name = from === 'headers' ? given?.toLowerCase() : given;
    const pick = (request: HandlerRequest): unknown => {
      const whole = source(request);
      return name === undefined ? whole : isObject(whole) ? getOwn(whole, name) : undefined;
    };
    return decoratorOf({ pick, reads: { from, name } }, rest);
  };
}

function fieldPicker(from: From): (name: string) => ParameterDecorator {
  return (name, ...rest: never[]) => {
    if (name === undefined)
      throw new TypeError(
        '@BodyProp, @FormField and @UploadedFile need the name of the field, as in @UploadedFile("photo").',
      );
    return picker(from, ({ body }) => body)(name, ...rest);
  };
}

function taking(parameter: ParameterMetadata): () => ParameterDecorator {
  return (...given: never[]) => decoratorOf(parameter, given);
}

/** A dependency, on a parameter of a constructor or of a handler. */
export const Inject = (token: Token, ...rest: never[]): ParameterDecorator => {
  keepConstructorReading();
  return decoratorOf({ token: token ?? { name: 'undefined (is there an import cycle?)' } }, rest);
};

/** A path parameter, or with no name, all of them. */
export const Path: Picker = /* @__PURE__ */ picker('path', ({ path }) => path);
/** The same as `Path`. */
export const Param: Picker = Path;
/** A query parameter, or with no name, all of them. */
export const Query: Picker = /* @__PURE__ */ picker('query', ({ query }) => query);
/** All query parameters. */
export const Queries: () => GroupDecorator = Query;
/** A header, or with no name, all of them. */
export const Header: Picker = /* @__PURE__ */ picker('headers', ({ headers }) => headers);
/** The same as `Header`. */
export const Headers: Picker = Header;
/** A cookie, or with no name, all of them. */
export const Cookie: Picker = /* @__PURE__ */ picker('cookies', ({ cookies }) => cookies);
/** The body. */
export const Body = /* @__PURE__ */ taking({ pick: ({ body }) => body, reads: { from: 'json' } });
/** One property of the body. */
export const BodyProp = /* @__PURE__ */ fieldPicker('json');
/** One field of a form. */
export const FormField = /* @__PURE__ */ fieldPicker('field');
/** One file of a multipart body, as a `File`. */
export const UploadedFile = /* @__PURE__ */ fieldPicker('file');
/** The files under one name of a multipart body. */
export const UploadedFiles = /* @__PURE__ */ fieldPicker('files');

/** The host's own request: Express's `req`, a Fetch `Request`, a Lambda event. */
export const Req = /* @__PURE__ */ taking({ pick: ({ context }) => context.request.native });

/** A value that middleware put on the context, or else on the host's request. `body` and `params` are the checked ones. */
export function RequestProp(name: string, ...rest: never[]): ParameterDecorator {
  if (typeof name !== 'string') throw new TypeError('@RequestProp needs a name, as in @RequestProp("user").');
  const checked = getOwn({ query: '@Query()', headers: '@Header()', cookies: '@Cookie()' }, name);
  const pick = ({ context, body, path }: HandlerRequest): unknown => {
    if (checked)
      warnOnce(
        context,
        `@RequestProp("${name}") gives the host's own values, undeclared ones too. Use ${checked}.`,
      );
    return (
      Reflect.get(context, name) ??
      (name === 'body' ? body : name === 'params' ? path : Reflect.get(Object(context.request.native), name))
    );
  };
  return decoratorOf({ pick, reads: name === 'body' ? { from: 'json' } : undefined }, rest);
}

/** A `Respond` callback, which answers in place of a returned value. */
export const Res = /* @__PURE__ */ taking({ answers: true, pick: (_, respond) => respond });

/** A callback that fails with an error or, with none, passes the request on: to Express's `next()`, or to a 404. */
export const Next = /* @__PURE__ */ taking({
  answers: true,
  passesOn: true,
  pick: (_request, _respond, fail) => (error?: unknown) => fail(error ?? new PassedOn()),
});

/** The client's address. `X-Forwarded-For` counts only with `trustProxy`. */
export const Ip = /* @__PURE__ */ taking({ pick: ({ context }) => context.ip });

/** The `User-Agent` header. */
export const UserAgent = /* @__PURE__ */ taking({ pick: ({ context }) => context.header('user-agent') });
