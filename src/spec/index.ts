export { Composition } from './composition.js';
export {
  METHODS,
  SPEC_FORMAT,
  type CallbackObject,
  type ComponentsObject,
  type Content,
  type EncodingObject,
  type Extensions,
  type HeaderObject,
  type LinkObject,
  type OpenApiDocument,
  type OperationObject,
  type ParameterLocation,
  type ParameterObject,
  type ParameterStyle,
  type PathItemObject,
  type Reference,
  type ResponseObject,
  type SecurityRequirement,
  type SecuritySchemeObject,
  type Serialization,
  type Spec,
} from './document.js';
export { getOwn, isObject, jsonTypeOf, mapValues, setOwn } from './json.js';
export {
  bodyKindOf,
  closestTo,
  coverage,
  describesWholeEvent,
  essenceOf,
  isJson,
  itemShapeOf,
  mediaFor,
  mediaParameter,
  textShapeOf,
  type BodyKind,
} from './media-type.js';
export {
  basePathOf,
  hasNoBody,
  headersOf,
  operationsOf,
  PARAMETER_GROUPS,
  parametersOf,
  requestBodyOf,
  RESERVED_HEADERS,
  responseFor,
  responsesOf,
  withOperation,
  type Media,
  type Operation,
  type OperationResponse,
  type Parameter,
  type RequestBody,
} from './operation.js';
export { Outline } from './outline.js';
export {
  asPrefix,
  openApiPath,
  routeOf,
  templateNames,
  templatePattern,
  withoutLabel,
} from './path-template.js';
export { printable, printableLines } from './printable.js';
export {
  lookUp,
  pointerKeys,
  pointerStep,
  refKeys,
  refTo,
  resolve,
  schemaName,
  valueAt,
} from './reference.js';
export {
  compilePattern,
  STANDARD_KEYWORDS,
  SUBSCHEMA_KEYWORDS,
  SUBSCHEMA_LIST_KEYWORDS,
  SUBSCHEMA_MAP_KEYWORDS,
  type JsonType,
  type Schema,
  type SchemaObject,
} from './schema.js';
export { schemeNamed, schemesOf } from './security-scheme.js';
export {
  branchesOf,
  Shapes,
  subshapesOf,
  type Choice,
  type Direction,
  type Shape,
  type ShapeObject,
} from './shape.js';
