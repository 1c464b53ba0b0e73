import {
  bodyKindOf,
  essenceOf,
  mediaFor,
  Outline,
  parametersOf,
  requestBodyOf,
  templatePosition,
  type Media,
  type OpenApiDocument,
  type Operation,
  type Parameter,
  type Schema,
  type Shape,
} from '../spec/index.js';
import type { Found, Lead, Rule } from './change.js';
import { gapsOf, MOST_GAPS } from './schemas/gaps.js';
import type { Gap } from './schemas/goal.js';
import type { Inclusion } from './schemas/inclusion.js';

/** A request or a response, as one document has it. */
export interface Message {
  operation: Operation;
  parameters: Parameter[];
  content: Media[];
  required: boolean;
}

/** An operation's request, as a document has it. */
export function requestOf(document: OpenApiDocument, operation: Operation): Message {
  const { content = [], required = false } = requestBodyOf(document, operation) ?? {};
  return { operation, parameters: parametersOf(document, operation), content, required };
}

/** What is found in one operation, before that is named. */
export type Finding = Omit<Found, 'change'> & {
  rule: Rule;
  message: string;
  unsure?: boolean;
  gap?: Gap;
  /** Of a change of style: whether a part may be sent in a media type that is not accepted. */
  ofPartTypes?: boolean;
};

/** Compares one message in the two documents, whichever way it travels. */
export class MessageComparison {
  readonly found: Finding[] = [];
  readonly #part: 'request' | 'response';
  readonly #lead: Lead;
  readonly #sent: Message;
  readonly #accepted: Message;

  constructor(
    private readonly inclusion: Inclusion,
    old: Message,
    now: Message,
    { status, outgoing }: Pick<Lead, 'status' | 'outgoing'>,
  ) {
    const { flow } = inclusion;
    [this.#sent, this.#accepted] = flow === 'in' ? [old, now] : [now, old];
    this.#part = status === undefined ? 'request' : 'response';
    this.#lead = { flow, status, outgoing, operations: [this.#sent.operation, this.#accepted.operation] };
    this.#compareParameters();
    this.#compareBodies();
  }

  #say(
    rule: string,
    label: string,
    words: [inward: string, outward: string],
    more: Partial<Finding> = {},
  ): void {
    const message = `${label} ${words[this.#lead.flow === 'in' ? 0 : 1]}`;
    this.found.push({ rule: `${this.#part}-${rule}` as Rule, message, ...more });
  }

  #compareParameters(): void {
    const { flow, status } = this.#lead;
    // A path parameter is known by its position, for its name never travels.
    const byKey = ({ parameters, operation }: Message): Map<string, Parameter> =>
      new Map(
        parameters.map((one) => [
          `${one.in} ${one.in === 'path' ? templatePosition(operation.path, one.name) : one.key}`,
          one,
        ]),
      );
    const labelOf = (one: Parameter): string =>
      status ? `response ${status} header ${one.name}` : `${one.in} parameter ${one.name}`;
    const [sent, accepted] = [byKey(this.#sent), byKey(this.#accepted)];
    for (const [key, one] of flow === 'in' ? sent : accepted)
      if (!(flow === 'in' ? accepted : sent).has(key) && one.in !== 'path')
        this.#say('parameter-removed', labelOf(one), ['is no longer read', 'is gone'], {
          unsure: flow === 'in',
        });
    for (const [key, other] of accepted) {
      const own = sent.get(key);
      const label = labelOf(flow === 'in' ? other : (own ?? other));
      if (other.required && !own?.required && other.in !== 'path' && (own || flow === 'in'))
        this.#say('required', label, ['is now required', 'is no longer required'], { lead: this.#lead });
      if (own) this.#compareParameter(own, other, label);
    }
  }

  #compareParameter(own: Parameter, other: Parameter, label: string): void {
    const { sender, receiver, flow } = this.inclusion;
    const outline = new Outline(sender.shapes, sender.shapes.of(own.schema));
    const next = new Outline(receiver.shapes, receiver.shapes.of(other.schema));
    const structured = outline.has('array') || outline.has('object');
    const another = 'is now written in another style';
    if (spellingOf(own, structured) !== spellingOf(other, structured))
      this.#say('style', label, [another, another]);
    const mayBeEmpty = (one: Parameter): boolean => one.object.allowEmptyValue !== false;
    if (mayBeEmpty(own) && !mayBeEmpty(other) && own.object.allowEmptyValue)
      this.#say('style', label, ['may no longer be empty', 'may now be empty']);
    const [was, is] = [outline.default, next.default].map((value) => JSON.stringify(value));
    if (flow === 'in' && !own.required && !other.required && was !== undefined && was !== is)
      this.found.push({
        rule: 'request-default',
        message: `${label} had the default ${was}, and now has ${is ?? 'none'}`,
        unsure: true,
      });
    // A parameter travels as text, so a plain string accepts all that a number or a boolean did.
    const asText = (one: Outline): Shape =>
      flow === 'in' && !other.media && takesAnyText(one)
        ? { type: ['string', 'number', 'boolean', 'null'] }
        : one.shape;
    const isList = outline.has('array') && next.has('array') && asText(next.item()) !== next.item().shape;
    const accepted =
      isList && next.parts.length === 1
        ? { ...(next.shape as object), items: asText(next.item()) }
        : asText(next);
    this.#compareSchemas(
      outline.shape,
      accepted,
      own,
      (path) => label + path,
      next.has('string') && flow === 'in',
    );
  }

  #compareBodies(): void {
    const { flow, status } = this.#lead;
    const label = status ? `response ${status}` : 'the request body';
    const [sent, accepted] = [this.#sent, this.#accepted];
    if (accepted.required && !sent.required)
      this.#say('required', label, ['is now required', 'is no longer required'], { lead: this.#lead });
    for (const old of (flow === 'in' ? sent : accepted).content) {
      const { content } = flow === 'in' ? accepted : sent;
      const same = mediaFor(content, old.mediaType);
      const narrower =
        flow === 'out'
          ? content.filter(
              (one) => mediaFor([old], one.mediaType) && mediaFor(accepted.content, one.mediaType) === old,
            )
          : [];
      const matches = [...new Set([...(same ? [same] : []), ...narrower])];
      const words: [string, string] = [
        `is no longer accepted as ${old.mediaType}`,
        `no longer comes as ${old.mediaType}`,
      ];
      if (matches.length === 0)
        this.#say('media-type', label, words, flow === 'in' ? { lead: { ...this.#lead, holder: old } } : {});
      // A new entry that is narrower than an old range takes some of that range's requests.
      const taking =
        flow === 'in'
          ? content.filter((one) => one !== same && mediaFor(sent.content, one.mediaType) === old)
          : [];
      for (const now of [...matches, ...taking]) {
        if (flow === 'in') this.#compareMedia(old, now);
        else this.#compareMedia(now, old);
      }
    }
    // A client asks for a response's media type, but has no say in that of a webhook.
    for (const { mediaType } of flow === 'out' && !status && accepted.content.length > 0 ? sent.content : [])
      if (!mediaFor(accepted.content, mediaType))
        this.#say('media-type', label, ['', `may now come as ${mediaType}`]);
  }

  #compareMedia(own: Media, other: Media): void {
    const { sender, receiver } = this.inclusion;
    const label = this.#lead.status ? `response ${this.#lead.status} body` : 'request body';
    const name = (path: string): string => (path === '' ? label : `${label} ${path.replace(/^\./, '')}`);
    const shapesOf = (pick: (media: Media) => Schema | undefined): [Shape, Shape] => [
      sender.shapes.of(pick(own)),
      receiver.shapes.of(pick(other)),
    ];
    const isBytes = bodyKindOf(receiver.shapes, other) === 'binary' && (own.schema ?? true) === true;
    if (!isBytes) this.#compareSchemas(...shapesOf(({ schema }) => schema), own, name);
    this.#compareSchemas(...shapesOf(({ itemSchema }) => itemSchema), undefined, (path) => name(`[]${path}`));
    const names = new Outline(sender.shapes, sender.shapes.of(own.schema)).names;
    for (const key of new Set([own, other].flatMap(({ encoding = {} }) => Object.keys(encoding)))) {
      const [a, b] = [own, other].map(({ encoding }) => encodingOf(encoding?.[key]));
      const types = (text: string | undefined): string[] =>
        text?.split(',').map((one) => one.trim()) ?? ['*/*'];
      const isTaken = types(a?.contentType).every((type) =>
        mediaFor(
          types(b?.contentType).map((mediaType) => ({ mediaType })),
          type,
        ),
      );
      const another = 'is now encoded in another way';
      if (names.has(key) && (a?.rest !== b?.rest || !isTaken))
        this.#say('style', name(key), [another, another], { unsure: true, ofPartTypes: !isTaken });
    }
  }

  #compareSchemas(
    sent: Shape,
    accepted: Shape,
    holder: Lead['holder'],
    name: (path: string) => string,
    asText = false,
  ): void {
    for (const [index, { gap, path, unsure, suspects }] of gapsOf(
      this.inclusion.goalOf([sent], [accepted]),
    ).entries()) {
      const more = 'has more breaking changes than are listed';
      if (index === MOST_GAPS) return this.#say(gap.rule, name(''), [more, more], { unsure });
      const lead: Lead | undefined = holder && { ...this.#lead, holder, shapes: [sent, accepted], suspects };
      this.#say(gap.rule, name(path), gap.words, {
        unsure: unsure || (asText && gap.rule === 'type'),
        lead,
        gap,
      });
    }
  }
}

function spellingOf({ style, explode, media, object }: Parameter, structured: boolean): string {
  if (media) return essenceOf(media.mediaType);
  if (structured) return `${style} ${style === 'deepObject' || explode} ${object['x-delimiter']}`;
  return style === 'label' || style === 'matrix' ? style : '';
}

function takesAnyText(outline: Outline): boolean {
  const inert = /^(?:\$ref|allOf|anyOf|type|title|description|default|examples?|deprecated|x-.*)$/;
  return (
    outline.has('string') &&
    outline.parts.every((part) => Object.keys(part).every((keyword) => inert.test(keyword)))
  );
}

function encodingOf({ contentType, style, explode, headers }: NonNullable<Media['encoding']>[string] = {}): {
  contentType?: string;
  rest: string;
} {
  const form = style ?? 'form';
  const demanded = Object.entries(headers ?? {}).filter(
    ([, header]) => (header as { required?: boolean }).required,
  );
  return {
    contentType,
    rest: JSON.stringify([
      form,
      explode ?? form === 'form',
      demanded.map(([key]) => key.toLowerCase()).sort(),
    ]),
  };
}
