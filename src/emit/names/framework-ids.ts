import { withoutLabel, type Operation } from '../../spec/index.js';
import { pascalCase } from './identifier.js';

const VERSION =
  /^(?:v\d+(?:[._]\d+)*(?:(?:alpha|beta)\d*)?|v\{.*\}|\d+(?:\.\d+)+|\d{4}-\d\d(?:-\d\d)?|\{(?:api-?)?version\})$/i;
const PREFIX = /^(?:apis?|rest|\d+)$/i;

/** A path without the segments, such as `/api/v1`, that lead up to its resource. It is whole if no resource follows. */
export function resourcePath(path: string): string {
  const segments = withoutLabel(path).split('/').slice(1);
  let start = segments.slice(0, 3).findLastIndex((one) => VERSION.test(one)) + 1;
  // What stands before a version names the service, unless it is a resource with an id of its own.
  if (segments.slice(0, Math.max(0, start - 1)).some((one) => one.includes('{'))) start = 0;
  while (PREFIX.test(segments[start] ?? '')) start++;
  const hasResource = segments.slice(start).some((one) => /^[^{]/.test(one));
  return hasResource
    ? path.slice(segments.slice(0, start).reduce((sum, one) => sum + one.length + 1, 0))
    : path;
}

/** An `operationId` without what a framework has added to the name of its function. */
export function plainId({ object: { operationId: id = '' }, method, path }: Operation): string {
  const ofFastApi = `${path.replace(/\W/g, '_')}_${method.toLowerCase()}`;
  if (id.endsWith(ofFastApi) && id.length > ofFastApi.length) return id.slice(0, -ofFastApi.length);
  return id.replace(/(?<=\w)Controller(?=_\w)|(?<=\w)Using(?:GET|POST|PUT|PATCH|DELETE)(?=(?:_\d+)?$)/, '');
}

/** The class that NestJS has put in front of an `operationId`. */
export function classInId({ object }: Operation): string | undefined {
  return /^(\w+?)Controller_\w/.exec(object.operationId ?? '')?.[1];
}

/** What is left of an id for a method, where it starts with the name of a class: `AuthController_login`, `Users_GetAll`. */
export function methodInId(operation: Operation, controller: string): string | undefined {
  const [, first = '', rest] = /^([^_]+)_(\p{L}.*)/su.exec(plainId(operation)) ?? [];
  const isClass =
    classInId(operation) !== undefined || (/^\p{Lu}/u.test(first) && pascalCase(first) === controller);
  return isClass ? rest : undefined;
}
