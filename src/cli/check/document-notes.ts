import {
  isObject,
  lookUp,
  operationsOf,
  Shapes,
  parametersOf,
  requestBodyOf,
  responsesOf,
  SUBSCHEMA_KEYWORDS,
  SUBSCHEMA_LIST_KEYWORDS,
  SUBSCHEMA_MAP_KEYWORDS,
  type OpenApiDocument,
  type Operation,
  type SchemaObject,
} from '../../spec/index.js';
import { formatPatterns, isCheckedFormat } from '../../validate/index.js';
import { misplacedConditions, strayBounds, strayMappings } from './idle-branches.js';
import { idleConditions } from './idle-conditions.js';
import {
  extensionsInAnyOf,
  keywordsInDescription,
  optionalBodies,
  repeatedInThen,
  rivalItemSchemas,
  undeclaredRequired,
} from './idle-constraints.js';
import { idleContentSchemas, idleMarks } from './idle-marks.js';
import {
  keysAsParameters,
  loosenedParameters,
  sentPasswords,
  takesAnyFile,
  twinTags,
  unparsedBodies,
} from './operation-slips.js';
import { hasABareDot, hasADoubledEscape, lacksAnAnchor, strayRange } from './patterns.js';

// Extensions that we read, and those that only describe or that steer other people's generators.
const DESCRIBES =
  /^x-(?:scaffold|message$|nullable|delimiter|discriminator|extensible-enum|(?:ms|go|java|oapi|codegen|stripe|box|spec|kubernetes|speakeasy|fern|stainless|stoplight|apidog|apifox|swagger|redocly|readme|tags?|enum|examples?|order|omitempty|isnullable|expan\w+|added\w*|deprecated\w*|display\w*|description|title|summary|name|type|unit|docs?|label|comment|notes?|faker)(?:[-A-Z_]|$))/;
const SOUNDS_LIKE_A_GUARD =
  /auth|admin|role|permission|scope|polic|secur|acl\b|access|guard|middleware|rate|throttl|limit|quota|internal|private|requir|owner|tenant/i;
const SAYS_WHAT_IT_HOLDS = /^(?:items|prefixItems|\w*[pP]roperties|\$ref|(?:all|any|one)Of|enum|const)$/;
const ONLY_HINTS =
  /^(?:binary|password|float|double|textarea|text|html|markdown|commonmark|string|integer|)$/;

/** What a document seems to ask for, and nothing enforces. An extension that is among the `mentioned` is taken to be. */
export function documentNotes(
  document: OpenApiDocument,
  isMentioned: (name: string) => boolean,
  ownFormats: readonly string[] = [],
): string[] {
  const operations = operationsOf(document);
  const idle = (objects: Iterable<object>, counts: (name: string) => boolean): string =>
    listed(
      [...new Set([...objects].flatMap(Object.keys))].filter(
        (name) => name.startsWith('x-') && counts(name) && !isMentioned(name),
      ),
    );
  const guards = idle(
    [document, ...operations.flatMap(({ object, pathItem }) => [object, pathItem])],
    (name) => SOUNDS_LIKE_A_GUARD.test(name) && !name.startsWith('x-scaffold'),
  );
  const schemas = [...requestSchemas(document, operations)] as SchemaObject[];
  const keywords = idle(schemas, (name) => !DESCRIBES.test(name));
  const patterns = schemas.flatMap(({ pattern }: { pattern?: unknown }) =>
    typeof pattern === 'string' ? pattern : [],
  );
  const isIdle = (name: string): boolean =>
    !ONLY_HINTS.test(name) && !ownFormats.includes(name) && !isCheckedFormat(name, formatPatterns);
  const formats = schemas.flatMap(
    ({ format, pattern, enum: values }: { format?: unknown; pattern?: unknown; enum?: unknown }) =>
      typeof format === 'string' && !pattern && !values && isIdle(format) ? format : [],
  );
  const unchecked = listed(formats);
  const unanchored = listed(patterns.filter(lacksAnAnchor));
  const ranges = listed(patterns.flatMap((one) => strayRange(one) ?? []));
  const unstripped = isMentioned('stripResponses')
    ? listed(operations.filter((one) => answersWithAnything(document, one)).map(({ id }) => id))
    : '';
  const loosened = listed(operations.flatMap((one) => loosenedParameters(document, one)));
  const anyFile = listed(operations.filter((one) => takesAnyFile(document, one)).map(({ id }) => id));
  const anyValue = schemas.some(hasAnOpenBranch)
    ? listed(
        operations
          .filter((one) => [...requestSchemas(document, [one])].some(hasAnOpenBranch))
          .map(({ id }) => id),
      )
    : '';
  const unconditioned = listed(schemas.flatMap(defaultsInConditions));
  const twins = isMentioned('@Use') ? listed(twinTags(operations)) : '';
  const unparsed = listed(unparsedBodies(document, operations));
  const passwords = listed(sentPasswords(document, operations));
  const keys = listed(operations.flatMap((one) => keysAsParameters(document, one)));
  const unhidden = listed(idleMarks(document, operations));
  const embedded = listed(idleContentSchemas(document, operations));
  const described = listed(schemas.flatMap(keywordsInDescription));
  const repeated = listed(schemas.flatMap(repeatedInThen));
  const optional = listed(optionalBodies(document, operations));
  const dotted = listed(patterns.filter(hasABareDot));
  const unmet = listed(idleConditions(new Shapes(document, 'request'), schemas));
  const rivals = listed(rivalItemSchemas(document, operations));
  const extended = listed(schemas.flatMap((one) => extensionsInAnyOf(document, one)));
  const undeclared = listed(undeclaredRequired(document, schemas));
  const doubled = listed(patterns.filter(hasADoubledEscape));
  const mappings = listed(schemas.flatMap(strayMappings));
  const bounds = listed(strayBounds(document, schemas));
  const misplaced = listed(schemas.flatMap(misplacedConditions));
  return [
    misplaced && `The \`if\` of ${misplaced} cannot ask for other properties. Move it to their object.`,
    doubled &&
      `Two backslashes stand for a backslash itself, in ${doubled}. Outside double quotes, YAML needs one.`,
    mappings &&
      `A discriminator's \`mapping\` leads two values to one schema, and none to another: ${mappings}.`,
    bounds &&
      `A part of an \`allOf\` bounds ${bounds}, which the other parts do not declare. Is that its name?`,
    undeclared && `A \`required\` names ${undeclared}, which is no property, so any value passes for it.`,
    extended &&
      `An \`anyOf\` seems to add to ${extended}, but either branch is enough. For both, write \`allOf\`.`,
    rivals && `Beside an \`itemSchema\`, the \`items\` of \`schema\` check nothing, in ${rivals}.`,
    unmet &&
      `An \`if\` or a \`not\` asks for what no request has, so its rule misses what was meant: ${unmet}.`,
    described &&
      `These lines are part of a description, and check nothing: ${described}. Check their indentation.`,
    repeated &&
      `A \`then\` only repeats the type of ${repeated}, so it asks for nothing. Is \`required\` missing?`,
    optional &&
      `A request with no body passes in ${optional}. Give the \`requestBody\` \`required: true\`, or \`false\` where that is meant.`,
    dotted && `A bare dot takes any character, in ${dotted}. For a dot itself, write [.].`,
    unhidden &&
      `\`readOnly\` and \`writeOnly\` hide only a named property: not an item, an entry of a map, or what a free-form branch of \`anyOf\` takes. So a marked value travels in ${unhidden}.`,
    embedded &&
      `A \`contentSchema\` only describes a string, which is neither checked nor stripped by it, in ${embedded}.`,
    keys &&
      `These parameters are named as an API key is, but their operation's \`security\` lacks its scheme, so any value passes: ${keys}.`,
    passwords &&
      `\`format: password\` hides nothing, so responses may carry ${passwords}. Add \`writeOnly: true\`.`,
    guards && `The document has ${guards}, which nothing enforces. Use \`security\` or middleware.`,
    keywords && `The schemas of requests have ${keywords}, which checks nothing until it is in \`keywords\`.`,
    unchecked &&
      `The schemas of requests have the format ${unchecked}, which checks nothing until it is in \`formats\`.`,
    ranges &&
      `In a pattern, these ranges take every character between their two ends: ${ranges}. Write A-Za-z for letters, and put a hyphen last.`,
    unanchored &&
      `A pattern may match only a part of a text, so these let other text in: ${unanchored}. Write ^(?:…)$.`,
    unstripped &&
      `A response has a property with no \`type\`, an array with no \`items\` or an object with no \`properties\` or with \`additionalProperties: true\`, from which stripResponses takes nothing, in ${unstripped}.`,
    unparsed && `These bodies reach the handler unparsed, so their schemas check nothing: ${unparsed}.`,
    anyFile &&
      `application/octet-stream in an \`encoding\` lets in a file of any type, whatever stands beside it, in ${anyFile}.`,
    anyValue &&
      `An \`anyOf\` has a branch that takes any value, as one does with only an \`example\` or \`nullable: true\`, in ${anyValue}.`,
    unconditioned &&
      `A default is filled in after validation, so an \`if\` or a dependency that asks for the property does not see it: ${unconditioned}.`,
    twins &&
      `Tags that are nearly the same can have a controller each, and a \`@Use\` on one misses the other: ${twins}.`,
    loosened &&
      `An operation's parameter replaces its path's whole, so these are lost: ${loosened}. Repeat them.`,
  ].filter(Boolean);
}

function listed(given: readonly string[]): string {
  const names = [...new Set(given)];
  return names.slice(0, 8).join(', ') + (names.length > 8 ? ` and ${names.length - 8} more` : '');
}

/** The parameters and the schemas that a request can reach. */
function requestSchemas(document: OpenApiDocument, operations: readonly Operation[]): Iterable<object> {
  return schemasUnder(
    document,
    operations.flatMap((one) => [
      ...parametersOf(document, one).flatMap(({ schema, object }) => [schema, object]),
      ...(requestBodyOf(document, one)?.content ?? []).map(({ schema }) => schema),
    ]),
  );
}

/** Whether a success has a part whose schema says nothing of what it holds, or lists properties and allows any other. */
function answersWithAnything(document: OpenApiDocument, operation: Operation): boolean {
  const bodies = responsesOf(document, operation)
    .filter(({ status }) => status.startsWith('2'))
    .flatMap(({ content }) => content.map(({ schema }) => schema));
  for (const schema of schemasUnder(document, bodies))
    if (
      (/array|object/.test(String(schema.type)) &&
        !Object.keys(schema).some((key) => SAYS_WHAT_IT_HOLDS.test(key))) ||
      (schema.properties && schema.additionalProperties === true) ||
      Object.values(schema.properties ?? {}).some(saysNothing)
    )
      return true;
  return false;
}

function saysNothing(schema: unknown): boolean {
  return (
    schema === true ||
    (isObject(schema) &&
      Object.keys(schema).every((key) => /^(?:title|description|examples?|readOnly|deprecated)$/.test(key)))
  );
}

function* schemasUnder(
  document: OpenApiDocument,
  roots: readonly unknown[],
): Iterable<Record<string, unknown>> {
  const found = new Set(roots);
  for (const schema of found) {
    if (!isObject(schema)) continue;
    yield schema;
    const inner = [
      typeof schema.$ref === 'string' ? lookUp(document, schema.$ref) : undefined,
      ...[...SUBSCHEMA_KEYWORDS, ...SUBSCHEMA_LIST_KEYWORDS].flatMap((key) => schema[key]),
      ...SUBSCHEMA_MAP_KEYWORDS.flatMap((key) => Object.values(schema[key] ?? {})),
    ];
    for (const one of inner) found.add(one);
  }
}

function hasAnOpenBranch({ anyOf }: { anyOf?: unknown }): boolean {
  return Array.isArray(anyOf) && anyOf.some(saysNothing) && !anyOf.every(saysNothing);
}

/** The properties that have a default, and whose presence makes their object need more. */
function defaultsInConditions({
  properties,
  if: condition,
  dependentRequired,
  dependentSchemas,
  allOf,
}: SchemaObject): string[] {
  const conditions = [condition, ...(allOf ?? []).map((one) => (isObject(one) ? one.if : undefined))];
  const fits = (name: string, value: unknown): boolean =>
    Object.hasOwn({ ...dependentRequired, ...dependentSchemas }, name) ||
    conditions.some((one) => {
      const asked =
        isObject(one) && one.required?.includes(name) ? (one.properties?.[name] ?? {}) : undefined;
      return isObject(asked) && (asked.enum ?? [asked.const ?? value]).includes(value);
    });
  return Object.entries(properties ?? {}).flatMap(([name, schema]) =>
    isObject(schema) && 'default' in schema && fits(name, schema.default) ? name : [],
  );
}
