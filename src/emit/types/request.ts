import {
  essenceOf,
  hasSibling,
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
import { typeOf } from './shape-type.js';
import { docOf, type TypeContext } from './type-context.js';
import { literal, object, UNDEFINED, union, type Member, type TypeNode } from './type-node.js';

const GROUPS = [...new Set(Object.values(PARAMETER_GROUPS))];

/** The request that a handler is given. */
export function requestType(context: TypeContext, operation: Operation): TypeNode {
  const parameters = parametersOf(context.spec.document, operation);
  const groups = GROUPS.map((name) => {
    const members = parameters
      .filter((one) => PARAMETER_GROUPS[one.in] === name)
      .map((parameter) => {
        const value = new Outline(context.shapes, context.shapes.of(parameter.schema)).default;
        const member = parameterMember(context, parameter);
        return {
          ...member,
          required: member.required || value !== undefined,
          doc: { ...member.doc, default: value },
        };
      });
    return { name, type: object(members), required: true };
  });
  const contextMember = { name: 'context', type: contextType(context, operation), required: true };
  return withBody(context, operation, [...groups, contextMember], (media) => receivedBody(context, media));
}

/** The request that the API sends for a webhook or a callback. */
export function outgoingRequestType(context: TypeContext, operation: Operation): TypeNode {
  const parameters = parametersOf(context.spec.document, operation);
  const groups = GROUPS.flatMap((name) => {
    const members = parameters
      .filter((one) => PARAMETER_GROUPS[one.in] === name)
      .map((parameter) => parameterMember(context, parameter));
    return members.length === 0
      ? []
      : [{ name, type: object(members), required: members.some((one) => one.required) }];
  });
  return withBody(context, operation, groups, (media) => sentBody(context, media));
}

/** A parameter, or a response header, as a property. */
export function parameterMember(context: TypeContext, { key, schema, required, object }: Parameter): Member {
  const shape = context.shapes.of(schema);
  const doc = docOf(shape);
  return {
    name: key,
    type: typeOf(context, shape),
    required,
    doc: {
      text: object.description ? [object.description] : doc.text,
      deprecated: object.deprecated ?? doc.deprecated,
    },
  };
}

function withBody(
  context: TypeContext,
  operation: Operation,
  common: Member[],
  bodyOf: (media: Media) => TypeNode,
): TypeNode {
  const {
    content = [],
    required = false,
    description,
  } = requestBodyOf(context.spec.document, operation) ?? {};
  const members = (body: TypeNode, contentType: TypeNode): Member[] => [
    { name: 'body', type: body, required: true, doc: { text: body === UNDEFINED ? [] : [description] } },
    { name: 'contentType', type: contentType, required: true },
  ];
  const essenceTypeOf = (media: Media): TypeNode => essenceType(essenceOf(media.mediaType));
  const absent = required ? [] : [UNDEFINED];
  if (content.length < 2) {
    const body = union([...content.map(bodyOf), ...absent]);
    return object([...common, ...members(body, union([...content.map(essenceTypeOf), ...absent]))]);
  }
  const mediaType = (type: TypeNode): Member[] =>
    content.some((media) => hasSibling(content, media)) ? [{ name: 'mediaType', type, required: false }] : [];
  const alternatives = [
    ...content.map((media) => [
      ...members(bodyOf(media), essenceTypeOf(media)),
      ...mediaType(hasSibling(content, media) ? literal(media.mediaType) : UNDEFINED),
    ]),
    ...absent.map((type) => [...members(type, type), ...mediaType(type)]),
  ];
  const bodies = union(alternatives.map((one) => object(one)));
  return common.length === 0 ? bodies : intersection([object(common), bodies]);
}

function contextType({ scope }: TypeContext, { security }: Operation): TypeNode {
  const firsts = security.map((requirement) => Object.keys(requirement)[0]);
  const schemes = firsts.filter((name) => name !== undefined);
  if (schemes.length === 0) return scope.runtime('RequestContext', UNDEFINED);
  const principal = scope.runtime('Principal', union(schemes.map(literal)));
  return scope.runtime(
    'RequestContext',
    schemes.length < firsts.length ? union([principal, UNDEFINED]) : principal,
  );
}
