import {
  bodyKindOf,
  essenceOf,
  isJson,
  Outline,
  responsesOf,
  type Media,
  type Operation,
  type OperationResponse,
} from '../../spec/index.js';
import { essenceType, sentBody } from './body.js';
import { intersection } from './intersection.js';
import { parameterMember } from './request.js';
import type { TypeContext } from './type-context.js';
import { array, literal, object, STRING, UNDEFINED, union, type Member, type TypeNode } from './type-node.js';

const DEFAULT_RANGES = ['2XX', '3XX', '4XX', '5XX'];
// HTTP forbids a body with these, whatever their range says.
const WITHOUT_BODY: Record<string, string[]> = { '2XX': ['204', '205'], '3XX': ['304'] };

/** The answers that an operation may give: one member for each status and media type. `received` is for a client. */
export function responseType(context: TypeContext, operation: Operation, received = false): TypeNode {
  const responses = responsesOf(context.spec.document, operation);
  if (responses.length === 0) return context.scope.runtime('HandlerResponse');
  const statuses = responses.map((response) => response.status);
  const reachable = responses.filter(
    ({ status }) => status !== 'default' || !DEFAULT_RANGES.every((range) => statuses.includes(range)),
  );
  return union(
    reachable.flatMap((response) => {
      const cookies = { name: 'cookies', type: context.scope.runtime('ResponseCookies'), required: false };
      const headers = headersMember(context, response);
      const doc = { text: [response.object.description] };
      const answers = (type: TypeNode, content: Media[]): TypeNode[] =>
        bodyMembers(context, content, operation.method === 'HEAD').map((body) =>
          object([{ name: 'status', type, required: true, doc }, ...body, headers, cookies]),
        );
      const { status } = response;
      const content = response.content.filter(
        (media) => !(received && isJsonInDisguise(context, response, media)),
      );
      // Where no success is documented, `default` stands for it.
      const range =
        status === 'default' && context.wide && !statuses.some((one) => one[0] === '2') ? '2XX' : status;
      const empty = ((content.length > 0 && WITHOUT_BODY[range]) || []).filter(
        (one) => !statuses.includes(one),
      );
      return [
        ...answers(statusType(context, status, [...statuses, ...empty]), content),
        ...(empty.length === 0 ? [] : answers(union(empty.map(Number).map(literal)), [])),
      ];
    }),
  );
}

/** Swashbuckle lists `text/plain` beside JSON, with the same object's schema. Its servers send that object as JSON. */
function isJsonInDisguise({ shapes }: TypeContext, { content }: OperationResponse, media: Media): boolean {
  const schema = JSON.stringify(media.schema);
  const { types } = new Outline(shapes, shapes.of(media.schema));
  return (
    essenceOf(media.mediaType) === 'text/plain' &&
    types?.has('string') === false &&
    content.some((other) => isJson(essenceOf(other.mediaType)) && JSON.stringify(other.schema) === schema)
  );
}

function statusType({ scope }: TypeContext, status: string, statuses: string[]): TypeNode {
  const typeOf = (one: string): TypeNode => {
    if (one === 'default') return scope.runtime('Status');
    return one.endsWith('XX') ? scope.runtime('Status', literal(Number(one[0]))) : literal(Number(one));
  };
  const within = (other: string): boolean =>
    other !== status && (status === 'default' || (status.endsWith('XX') && other[0] === status[0]));
  const covered = statuses.filter(within).map(typeOf);
  return covered.length === 0 ? typeOf(status) : scope.global('Exclude', typeOf(status), union(covered));
}

function bodyMembers(context: TypeContext, content: Media[], isHead: boolean): Member[][] {
  if (content.length === 0) return [[{ name: 'body', type: UNDEFINED, required: false }]];
  const preferred = content.find((media) => isJson(essenceOf(media.mediaType))) ?? content[0];
  return content.map((media) => {
    const essence = essenceOf(media.mediaType);
    const isRange = essence.includes('*');
    const implied = isRange
      ? essence === '*/*' && ['json', 'text'].includes(bodyKindOf(context.shapes, media))
      : media === preferred;
    const spelled = !isRange && media.mediaType.includes(';') ? [literal(media.mediaType)] : [];
    // Bytes of text may be in any charset.
    if (
      context.wide &&
      !isRange &&
      (essence.startsWith('text/') || bodyKindOf(context.shapes, media) === 'text')
    )
      spelled.push(essenceType(`${essence};*`));
    return [
      { name: 'body', type: sentBody(context, media), required: !isHead },
      { name: 'contentType', type: union([essenceType(essence), ...spelled]), required: !implied },
    ];
  });
}

function headersMember(context: TypeContext, response: OperationResponse): Member {
  const members = response.headers.map((header) => {
    const member = parameterMember(context, header);
    // `cookies` can meet the document's demand for this one.
    return header.key === 'set-cookie'
      ? { ...member, type: union([STRING, array(STRING)]), required: false }
      : member;
  });
  const others = context.scope.runtime('ResponseHeaders');
  const type = members.length === 0 ? others : intersection([object(members), others]);
  const whole = context.wide ? union([type, context.scope.global('Headers')]) : type;
  return { name: 'headers', type: whole, required: members.some((member) => member.required) };
}
