import type { Operation } from '../../spec/index.js';
import { normalizedName } from '../sequences/id-names.js';
import { nounOf } from '../sequences/routes.js';

/** What a POST that creates no known resource does, as far as its names tell. */
export type Action = 'reads' | 'signs in' | 'signs out' | 'adds' | 'unknown';

const SINGLETON =
  /(?:settings|preferences|options|configs|credentials|passwords|permissions|resets|restores|imports|migrations|deletions|purges|updates|commands|actions|[sui]s)$/;

/** Reads the last word of an operation's path, and its id. */
export function actionOf({ method, path, object }: Operation): Action {
  const noun = normalizedName(nounOf(path));
  if (
    /^(?:log|sign)(?:out|off)$/.test(noun) ||
    (method === 'DELETE' && /\/(?:session|sessions?\/current)\/?$/.test(path))
  )
    return 'signs out';
  if (method !== 'POST') return 'unknown';
  if (/^(?:search|query|find|lookup|filter|list|count|validate|preview|calculate|convert|echo)$/.test(noun))
    return 'reads';
  if (/^(?:(?:log|sign)(?:in|on)|auth(?:enticate)?|(?:access)?token|session)$/.test(noun)) return 'signs in';
  if (!object.requestBody || SINGLETON.test(noun) || /^(?:bulk|batch|delete|remove|reset|clear)/.test(noun))
    return 'unknown';
  const saysSo =
    '201' in (object.responses ?? {}) &&
    /(?:^|[_-])(?:create|add|register)(?![a-z])/.test(object.operationId ?? '');
  return saysSo || /s$|^(?:register|registration|signup|create|add|new)$/.test(noun) ? 'adds' : 'unknown';
}

/** Whether a normalised noun names many of a kind. */
export function isPlural(noun: string): boolean {
  return noun.endsWith('s') && !SINGLETON.test(noun);
}

/** Whether an operation makes a copy of the resource that its path names. */
export function makesCopy({ method, path }: Operation): boolean {
  return method === 'POST' && /^(?:duplicate|copy|clone|fork)$/.test(normalizedName(nounOf(path)));
}

/** Whether an operation may put an end to the credential that it is called with. */
export function endsSession({ method, path }: Operation): boolean {
  return (
    /(?:log|sign)[-_]?(?:out|off)|revoke\/?$/i.test(path) ||
    (method === 'DELETE' && /\/(?:sessions?|tokens?|me|account|current)\/?$/i.test(path))
  );
}
