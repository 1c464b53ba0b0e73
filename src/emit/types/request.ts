import {
  essenceOf,
  Outline,
  PARAMETER_GROUPS,
  parametersOf,
  requestBodyOf,
  type Media,
  type Operation,
  type Parameter,
} from '../../spec/index.js';
import { essenceType, receivedBody, sentBody } from './body.js';
import { intersection } from './intersection.js';
import { literal, object, UNDEFINED, union, type Member, type Plain } from './plain.js';
import { docOf, type ValueKind } from './reading.js';
import { typeOf } from './shape-type.js';

const GROUPS = [...new Set(Object.values(PARAMETER_GROUPS))];

/** The request that a handler is given. */
export function requestType(reading: ValueKind, operation: Operation): Plain {
  const parameters = parametersOf(reading.spec.document, operation);
  const groups = GROUPS.map((name) => {
    const members = parameters
      .filter((one) => PARAMETER_GROUPS[one.in] === name)
      .map((parameter) => {
        const value = new Outline(reading.shapes, reading.shapes.of(parameter.schema)).default;
        const member = parameterMember(reading, parameter);
        return {
          ...member,
          required: member.required || value !== undefined,
          doc: { ...member.doc, default: value },
        };
      });
    return { name, type: object(members), required: true };
  });
  const context = { name: 'context', type: contextType(reading, operation), required: true };
  return withBody(reading, operation, [...groups, context], (media) => receivedBody(reading, media));
}

/** The request that the API sends for a webhook or a callback. */
export function outgoingRequestType(reading: ValueKind, operation: Operation): Plain {
  const parameters = parametersOf(reading.spec.document, operation);
  const groups = GROUPS.flatMap((name) => {
    const members = parameters
      .filter((one) => PARAMETER_GROUPS[one.in] === name)
      .map((parameter) => parameterMember(reading, parameter));
    return members.length === 0
      ? []
      : [{ name, type: object(members), required: members.some((one) => one.required) }];
  });
  return withBody(reading, operation, groups, (media) => sentBody(reading, media));
}

/** A parameter, or a response header, as a property. */
export function parameterMember(reading: ValueKind, { key, schema, required, object }: Parameter): Member {
  const shape = reading.shapes.of(schema);
  const doc = docOf(shape);
  return {
    name: key,
    type: typeOf(reading, shape),
    required,
    doc: {
      text: object.description ? [object.description] : doc.text,
      deprecated: object.deprecated ?? doc.deprecated,
    },
  };
}

function withBody(
  reading: ValueKind,
  operation: Operation,
  common: Member[],
  bodyOf: (media: Media) => Plain,
): Plain {
  const {
    content = [],
    required = false,
    description,
  } = requestBodyOf(reading.spec.document, operation) ?? {};
  const members = (body: Plain, contentType: Plain): Member[] => [
    { name: 'body', type: body, required: true, doc: { text: body === UNDEFINED ? [] : [description] } },
    { name: 'contentType', type: contentType, required: true },
  ];
  const essenceTypeOf = (media: Media): Plain => essenceType(essenceOf(media.mediaType));
  const absent = required ? [] : [UNDEFINED];
  if (content.length < 2) {
    const body = union([...content.map(bodyOf), ...absent]);
    return object([...common, ...members(body, union([...content.map(essenceTypeOf), ...absent]))]);
  }
  const alternatives = [
    ...content.map((media) => members(bodyOf(media), essenceTypeOf(media))),
    ...absent.map((type) => members(type, type)),
  ];
  const bodies = union(alternatives.map((one) => object(one)));
  return common.length === 0 ? bodies : intersection([object(common), bodies]);
}

function contextType({ scope }: ValueKind, { security }: Operation): Plain {
  const firsts = security.map((requirement) => Object.keys(requirement)[0]);
  const schemes = firsts.filter((name) => name !== undefined);
  if (schemes.length === 0) return scope.runtime('RequestContext', UNDEFINED);
  const principal = scope.runtime('Principal', union(schemes.map(literal)));
  return scope.runtime(
    'RequestContext',
    schemes.length < firsts.length ? union([principal, UNDEFINED]) : principal,
  );
}
