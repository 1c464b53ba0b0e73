import { isObject, refKeys, type Spec } from '../../spec/index.js';

// What only people, validators and the server read.
const NEEDLESS =
  /^(?:description|summary|title|examples?|externalDocs|\$comment|deprecated|default|tags|servers|links|callbacks|webhooks|flows|xml|pattern|multipleOf|uniqueItems|m(?:in|ax)(?:imum|Length|Items|Properties)|exclusiveM(?:in|ax)imum|x-(?!delimiter|discriminator|ms-discriminator|class|query|stream).*)$/;
// Under these, a key is a name of the user's.
const MAPS =
  /^(?:paths|additionalOperations|responses|content|headers|encoding|mapping|parameters|requestBodies|pathItems|mediaTypes|schemas|securitySchemes|properties|patternProperties|dependentSchemas|\$defs)$/;
const DATA = /^(?:enum|const|security|dependentRequired)$/;

/** A spec with only what encoding requests and decoding responses need, so that a browser does not get the whole. */
export function clientSpecOf(spec: Spec): Spec {
  const refs = new Set(
    JSON.stringify(spec.document).match(/(?<="\$ref":")#\/(?!components\/\w+\/[^/"]+")[^"\\]*/g),
  );
  const referenced = new Set([...refs].flatMap((ref) => refKeys(ref)));
  const cut = (value: unknown, isMap: boolean): unknown => {
    if (Array.isArray(value)) return value.map((item) => cut(item, false));
    if (!isObject(value)) return value;
    const kept = Object.entries(value).filter(([key]) => isMap || !NEEDLESS.test(key) || referenced.has(key));
    return Object.fromEntries(
      kept.map(([key, one]) => [
        key,
        !isMap && (DATA.test(key) || key.startsWith('x-')) ? one : cut(one, !isMap && MAPS.test(key)),
      ]),
    );
  };
  const { info, ...document } = cut(spec.document, false) as Spec['document'];
  return { ...spec, document: { ...document, info: { title: '', version: '' } } };
}
