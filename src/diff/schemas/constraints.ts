import { integerRange } from '../../validate/index.js';
import type { Claim } from './claim.js';
import { propertiesOf, requiredBy, stated, type Variant } from './variants.js';

/** For each type, its bounds: the keyword for the least, the keyword for the most, and what they count. */
const SIZES: Record<string, [string, string, string] | undefined> = {
  string: ['minLength', 'maxLength', 'characters'],
  array: ['minItems', 'maxItems', 'items'],
  object: ['minProperties', 'maxProperties', 'properties'],
};

/** Formats that rule out no value, or whose range counts as a bound. */
const OPEN_FORMAT = /^(?:password|double|u?int(?:8|16|32|64))$/;
const WIDER_FORMATS: Record<string, string> = {
  uri: 'uri-reference',
  url: 'uri-reference',
  email: 'idn-email',
  hostname: 'idn-hostname',
};
const ANY_TEXT = /^(?:|\^?\.\*|\.\*\$)$/;
const LARGEST_INTEGER = 2 ** 63;

/** Finds the bounds, patterns and formats of the accepted variant that rule out some value of the sent one. */
export function compareConstraints(claim: Claim): void {
  const { sent, accepted, gap } = claim;
  const added = <T>(keyword: string): T[] =>
    stated<T>(accepted, keyword).filter((value) => !stated(sent, keyword).includes(value));
  if (sent.type === 'integer' || sent.type === 'number') compareNumbers(claim);
  compareSizes(claim);
  if (sent.type === 'array' && added('uniqueItems').includes(true) && sizeOf(sent)[1] > 1)
    gap({
      rule: 'bound',
      words: ['must now have unique items', 'may now repeat an item'],
      suspect: { minItems: 2 },
    });
  if (sent.type === 'object' || sent.type === 'array') return;

  const [offered = [], known] = [sent, accepted].map((one) =>
    stated<unknown>(one, 'x-extensible-enum').find(Array.isArray),
  );
  for (const value of claim.flow === 'in' && known ? offered.filter((one) => !known.includes(one)) : [])
    gap({ rule: 'enum', words: [`no longer lists ${JSON.stringify(value)}`, ''], unsure: true });
  const own = stated<string>(sent, 'format');
  for (const format of added<string>('format')) {
    const isMet =
      own.some((one) => WIDER_FORMATS[one] === format) ||
      (format === 'float' && !own.includes('double') && claim.flow === 'in');
    const isWhole = sent.type === 'number' && integerRange(format) !== undefined && !own.some(integerRange);
    if ((!OPEN_FORMAT.test(format) && !isMet) || isWhole)
      gap({
        rule: 'format',
        words: [`must now have the format ${format}`, `no longer has the format ${format}`],
        unsure: true,
        suspect: { not: { format } },
      });
  }
  if (sent.type !== 'string') return;
  for (const pattern of added<string>('pattern').filter((one) => !ANY_TEXT.test(one)))
    gap({
      rule: 'pattern',
      words: [`must now match ${pattern}`, `need no longer match ${pattern}`],
      unsure: true,
      suspect: { not: { pattern } },
    });
  for (const keyword of ['contentEncoding', 'contentMediaType'])
    for (const value of added<string>(keyword))
      gap({
        rule: 'format',
        words: [`must now have the ${keyword} ${value}`, `no longer has the ${keyword} ${value}`],
        unsure: true,
      });
  const content = stated<never>(accepted, 'contentSchema');
  if (content.length > 0)
    claim.need(claim.within(stated(sent, 'contentSchema'), content), { label: '', key: undefined });
}

function compareNumbers({ sent, accepted, gap }: Claim): void {
  for (const sign of [1, -1] as const) {
    const [has, needs] = [boundOf(sent, sign, sent.type), boundOf(accepted, sign, sent.type)];
    if (needs.value < has.value || (needs.value === has.value && (has.open || !needs.open))) continue;
    const [inside, outside] = sign > 0 ? ['at least', 'less than'] : ['at most', 'more than'];
    const [strictly, weakly] = sign > 0 ? ['more than', 'or less'] : ['less than', 'or more'];
    const limit = needs.value * sign;
    const keyword = needs.open
      ? sign > 0
        ? 'maximum'
        : 'minimum'
      : sign > 0
        ? 'exclusiveMaximum'
        : 'exclusiveMinimum';
    gap({
      rule: 'bound',
      words: [
        `must now be ${needs.open ? strictly : inside} ${limit}`,
        `may now be ${needs.open ? `${limit} ${weakly}` : `${outside} ${limit}`}`,
      ],
      suspect: { [keyword]: limit },
    });
  }
  const steps = [...stated<number>(sent, 'multipleOf'), ...(sent.type === 'integer' ? [1] : [])];
  for (const step of stated<number>(accepted, 'multipleOf')) {
    const divides = (value: number): boolean =>
      Math.round(value / step) > 0 && Math.abs(value / step - Math.round(value / step)) < 1e-9;
    if (!steps.some(divides))
      gap({
        rule: 'bound',
        words: [`must now be a multiple of ${step}`, `need no longer be a multiple of ${step}`],
        suspect: { not: { multipleOf: step } },
      });
  }
}

function compareSizes({ sent, accepted, gap }: Claim): void {
  const [least, most, unit] = SIZES[sent.type] ?? [];
  if (least === undefined || most === undefined) return;
  const [smallest, largest] = sizeOf(sent);
  const [min, max] = [
    Math.max(0, ...stated<number>(accepted, least)),
    Math.min(...stated<number>(accepted, most)),
  ];
  if (min > smallest)
    gap({
      rule: 'bound',
      words: [`must now have at least ${min} ${unit}`, `may now have fewer than ${min} ${unit}`],
      suspect: { [most]: min - 1 },
    });
  if (max < largest)
    gap({
      rule: 'bound',
      words: [`must now have at most ${max} ${unit}`, `may now have more than ${max} ${unit}`],
      suspect: { [least]: max + 1 },
    });
}

/** The least and the greatest size of a string, a list or an object. */
export function sizeOf(variant: Variant): [least: number, most: number] {
  const [least = '', most = ''] = SIZES[variant.type] ?? [];
  const limits = variant.parts.flatMap((part) => {
    if (variant.type === 'array') return part.items === false ? (part.prefixItems?.length ?? 0) : [];
    const isClosed =
      variant.type === 'object' && part.additionalProperties === false && !part.patternProperties;
    return isClosed ? propertiesOf({ parts: [part] }).size : [];
  });
  return [
    Math.max(variant.type === 'object' ? requiredBy(variant).size : 0, ...stated<number>(variant, least)),
    Math.min(...limits, ...stated<number>(variant, most)),
  ];
}

/** The lower bound of a number of some type, or with sign -1 the upper one, negated: a greater value is always tighter. */
export function boundOf(
  variant: Variant,
  sign: 1 | -1,
  type = variant.type,
): { value: number; open: boolean } {
  const [closedKeyword, openKeyword] =
    sign > 0 ? ['minimum', 'exclusiveMinimum'] : ['maximum', 'exclusiveMaximum'];
  const tightest = (values: number[]): number => Math.max(...values.map((one) => one * sign));
  const ranges = stated<string>(variant, 'format').flatMap(
    (format) => integerRange(format)?.[sign > 0 ? 0 : 1] ?? [],
  );
  const closed = tightest([...stated<number>(variant, closedKeyword), ...ranges.map(Number)]);
  const excluded = tightest(stated(variant, openKeyword));
  const open = excluded >= closed && excluded > -Infinity;
  if (type !== 'integer') return { value: open ? excluded : closed, open };
  // No client has an integer past 64 bits, so `int64` says nothing new.
  return {
    value: Math.max(-LARGEST_INTEGER, open ? Math.floor(excluded) + 1 : Math.ceil(closed)),
    open: false,
  };
}
