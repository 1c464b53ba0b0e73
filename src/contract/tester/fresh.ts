import { createHash, randomUUID } from 'node:crypto';
import { parametersOf, type Operation } from '../../spec/index.js';
import type { RequestValues } from '../../wire/index.js';
import { normalizedName } from '../sequences/id-names.js';
import { actionOf } from './actions.js';
import { onReservedHosts } from './addresses.js';
import type { Ledger } from './ledger.js';
import { farFrom, isNear } from './numbers.js';
import { isSafe } from './options.js';
import { periodEdits } from './periods.js';
import { edited, isListed, placesIn, type Edit, type Place } from './places.js';
import { putResourceOf } from './put-resources.js';
import { referencesIn, UNIQUE } from './references.js';
import { isTerm } from './terms.js';
import { isUpsert, takesOver } from './upserts.js';
import { succeeded, type Call } from './call.js';
import type { RunContext } from './run-context.js';

/** A place whose value a server may keep unique, perhaps as the key in a resource's path. */
type Unique = Place & { isKey: boolean };

/** How a server says that it has a value already. */
export const DUPLICATE = /already|duplicate|unique|taken|exists/i;

// A serial number or a URL from an example, such as MRN-000001, may well be that of a real row.
const SERIAL = /^(?=.*[a-z])(?=(?:\D*\d){3})[\w-]{4,64}$/i;
const WEB_URL = /^https?:\/\/[^?#]*/;
const MOST_LETTERS = 10;
// How many values a text could have had: as many as four letters give, and five.
const [SELDOM_TAKEN, UNGUESSABLE] = [26 ** 4, 26 ** 5];

/** Makes a sample fit to send: values that no server has had, periods in order, and hosts that are kept for examples. */
export class Fresh {
  readonly #made = new Set<string>();
  /** The variants that were sent in place of a sample's texts, short ones too. */
  readonly #varied = new Set<string>();
  /** The unique values that the server has accepted. */
  readonly #spent = new Set<string>();
  /** By operation: how many requests were refused before one succeeded. */
  readonly #tries = new Map<Operation, { refused: number; settled: boolean }>();
  /** The names of properties that the server has called duplicates. */
  readonly #unique = new Set<string>();
  /** Operations that refuse new texts, such as for a time zone. */
  readonly #plain = new Set<Operation>();
  readonly #salt: string;
  #count = 0;

  constructor(private readonly testRun: RunContext & { ledger: Ledger }) {
    // A server may still have the values of an earlier run with the same seed.
    this.#salt = testRun.transport.inProcess ? String(testRun.plan.seed) : randomUUID();
  }

  /** Whether a value was made here, at random, so that it names nothing. */
  made(value: unknown): boolean {
    return this.#made.has(String(value));
  }

  /** Ids that name nothing, of which a schema may take one. */
  ids(): unknown[] {
    const hex = this.#random().toString('hex');
    const uuid = hex.replace(/(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-4$3-9$4-$5');
    const ids = [this.#letters(12), hex.slice(0, 24), uuid];
    for (const id of ids) this.#made.add(id);
    return ids;
  }

  /** A random value that a path parameter takes, if there is one. */
  keyFor(operation: Operation, name: string): unknown {
    const { samples, tables } = this.testRun;
    const least = samples.requestWith(operation, undefined, undefined);
    const usual = least?.path?.[name];
    const number = farFrom(tables) + (this.#random().readUInt32BE() % 1e8);
    const keys =
      typeof usual === 'string'
        ? [...this.ids(), this.#variantOf(usual, false), this.#otherDigits(usual, /\d/g)]
        : [number];
    const key = keys.find(
      (one) =>
        least && one !== usual && edited(this.testRun, operation, least, [[['path', name], one]]) !== least,
    );
    // It may be short, but the gate asks the server whether it is free.
    if (key !== undefined) this.#made.add(String(key));
    return key;
  }

  /** The values to send. What a fixture gives, and what is `broken` on purpose, stays as it is. */
  async of(operation: Operation, values: RequestValues, broken?: string[]): Promise<RequestValues> {
    const { testRun } = this;
    const isFree = (keys: string[]): boolean =>
      !testRun.ledger.isFixed(operation, keys) && !broken?.every((key, at) => keys[at] === key);
    const places = placesIn(testRun, operation, values).filter(({ keys }) => isFree(keys));
    const edits = new Map<string, Edit>();
    const add = (edit: Edit): unknown => edits.set(JSON.stringify(edit[0]), edit);
    for (const place of places) {
      const text = onReservedHosts(place) as string;
      if (text !== place.value) add([place.keys, (place.value = text)]);
    }
    periodEdits(
      places,
      !isSafe(operation.method) && Math.floor((this.#tries.get(operation)?.refused ?? 0) / 3) % 2 === 0,
    ).forEach(add);
    if (!isSafe(operation.method)) {
      // Where the data matters, even the first value could be someone's.
      for (const place of this.#uniqueAmong(places, operation, values)) {
        const isDue = this.#spent.has(keyOf(place)) || !(await testRun.isDisposable());
        const value = isDue ? this.#newValue(operation, values, place) : undefined;
        if (value === undefined) continue;
        this.#varied.add(value);
        add([place.keys, value]);
      }
      const near = places.filter((place) => isNear(testRun.tables, place));
      const references = near.length > 0 ? referencesIn(testRun, operation, values) : [];
      for (const { keys } of near)
        if (!references.some((one) => String(one.keys) === String(keys)))
          add([keys, farFrom(testRun.tables) + this.#random().readUInt16BE()]);
      const { parameter = '' } = putResourceOf(testRun.resources, operation) ?? {};
      for (const { keys, names } of places)
        if (parameter && names.length === 1 && normalizedName(names.join()) === normalizedName(parameter))
          add([keys, values.path?.[parameter]]);
      for (const { keys } of places.filter((one) => takesOver(testRun.tables, one)))
        if (!(await testRun.isDisposable())) add([keys, false]);
      for (const { in: location, key } of parametersOf(testRun.document, operation))
        if (location === 'header' && /idempoten/.test(key) && isFree(['headers', key]))
          add([['headers', key], this.ids().at(-1)]);
    }
    return edited(testRun, operation, values, [...edits.values()]);
  }

  /** Takes note of how a valid request fared. */
  note({ operation, values, status, reply }: Call): void {
    const text = [400, 409, 422].includes(status)
      ? new TextDecoder().decode(reply.bytes.subarray(0, 2000))
      : '';
    for (const word of DUPLICATE.test(text) ? text.split(/[^\w-]+/) : [])
      this.#unique.add(normalizedName(word));
    const tries = this.#tries.get(operation) ?? { refused: 0, settled: false };
    this.#tries.set(operation, tries);
    if (status >= 400 && !tries.settled) tries.refused++;
    if (status >= 400 || isSafe(operation.method)) return;
    tries.settled = true;
    for (const place of placesIn(this.testRun, operation, values))
      if (typeof place.value === 'string' && place.value.length < 300) this.#spent.add(keyOf(place));
  }

  /** Whether a call had, under some keys, a unique value that the server has accepted before. A short one cannot be made new. */
  repeats({ operation, values }: Call, keys: string[]): boolean {
    const places = this.#uniqueAmong(placesIn(this.testRun, operation, values), operation, values);
    return places.some((place) => String(place.keys) === String(keys) && this.#spent.has(keyOf(place)));
  }

  /** The random texts of a call that a server may keep unique. */
  uniqueTextsOf({ operation, values }: Call): string[] {
    return placesIn(this.testRun, operation, values).flatMap((place) => {
      const { keys, names, value } = place;
      const name = normalizedName(names.at(-1) ?? '');
      const isUnique = UNIQUE.test(name) || this.#unique.has(name) || SERIAL.test(String(value));
      return keys[0] === 'body' &&
        typeof value === 'string' &&
        isUnique &&
        this.#spent.has(keyOf(place)) &&
        this.#varied.has(value)
        ? value
        : [];
    });
  }

  /** After a refusal, sends a request again with the terms of its sample, and keeps to those if that succeeds. */
  async retried(call: Call, send: () => Promise<Call | undefined>): Promise<Call> {
    const { operation, status } = call;
    if (![400, 422].includes(status) || !this.#variesAllText(operation) || isUpsert(operation)) return call;
    if (this.#tries.get(operation)?.settled || this.#plain.has(operation)) return call;
    const hasTerm = placesIn(this.testRun, operation, call.values).some(({ names, value }) =>
      isTerm(normalizedName(names.at(-1) ?? ''), String(value)),
    );
    if (!hasTerm) return call;
    this.#plain.add(operation);
    const again = await send();
    if (again && succeeded(again)) return again;
    this.#plain.delete(operation);
    return call;
  }

  /** A server may find an existing row by any text, and an example may be a real row's. */
  #variesAllText(operation: Operation): boolean {
    return !isSafe(operation.method) && !this.testRun.disposable;
  }

  #uniqueAmong(places: Place[], operation: Operation, values: RequestValues): Unique[] {
    if (['reads', 'signs in'].includes(actionOf(operation))) return [];
    const references = new Map(
      referencesIn(this.testRun, operation, values).map((one) => [String(one.keys), one]),
    );
    const anyText = isUpsert(operation) || this.#variesAllText(operation);
    const unique = places.filter(({ keys, names, value, outline }) => {
      const role = references.get(String(keys))?.role;
      const name = normalizedName(names.at(-1) ?? '');
      const isNew = role === 'key' || (role === 'id' && this.made(value));
      return (
        keys[0] === 'body' &&
        typeof value === 'string' &&
        !isListed(outline) &&
        !/^\d{4}-\d\d-\d\d(?:T|$)/.test(value) &&
        (role
          ? isNew
          : (anyText &&
              !/password|secret/.test(name) &&
              !(this.#plain.has(operation) && isTerm(name, value))) ||
            SERIAL.test(value) ||
            WEB_URL.test(value) ||
            UNIQUE.test(name) ||
            this.#unique.has(name))
      );
    });
    return unique.map((place) => ({ ...place, isKey: references.get(String(place.keys))?.role === 'key' }));
  }

  /** A variant that the schema takes, if there is one. Where a pattern fixes the letters, only the digits change. */
  #newValue(operation: Operation, values: RequestValues, place: Unique): string | undefined {
    const text = place.value as string;
    // Even a short variant is less likely than an example to be someone's, and the gate looks at it.
    const mayBeKey =
      place.isKey ||
      (this.#variesAllText(operation) &&
        /^[\w -]*[a-z][\w -]*$/i.test(text) &&
        !isTerm(normalizedName(place.names.at(-1) ?? ''), text));
    const draw = (): string => this.#variantOf(text, mayBeKey && text.length > 1);
    let variant = draw();
    // A short one may come out the same.
    for (let tries = 0; variant === text && tries < 3; tries++) variant = draw();
    if (variant === text) return undefined;
    if (edited(this.testRun, operation, values, [[place.keys, variant]]) !== values) return variant;
    if (SERIAL.test(text)) return this.#otherDigits(text, /\d/g);
    // A number such as an ISBN may have a check digit, so it stays until the server has had it.
    return /\d{6}$/.test(text) && this.#spent.has(keyOf(place))
      ? this.#otherDigits(text, /\d(?=\d{0,5}$)/g)
      : undefined;
  }

  #otherDigits(text: string, digit: RegExp): string {
    const random = this.#random();
    const other = text.replace(digit, (_, at: number) => String(1 + ((random[at % 32] as number) % 9)));
    if (9 ** (text.match(digit)?.length ?? 0) >= SELDOM_TAKEN) this.#made.add(other);
    return other;
  }

  /** The same text with other letters at its start, so that its length and its odd characters are still tried. A code with few letters gets other digits too. */
  #variantOf(text: string, evenIfShort: boolean): string {
    if (/^[\da-f]{8}-[\da-f-]{27}$/.test(text)) return this.ids().at(-1) as string;
    if (/^[\da-f]{2}(?:[:-][\da-f]{2}){5}$/i.test(text)) return this.#otherDigits(text, /[\da-f]/gi);
    const letters = this.#letters(MOST_LETTERS);
    if (WEB_URL.test(text)) {
      const url = text.replace(WEB_URL, (start) => start.replace(/(\/\/[^/]*)\/?/, `$1/${letters}/`));
      this.#made.add(url);
      return url;
    }
    if (/^example\.\w+\.?$/.test(text)) return `${letters}.${text}`;
    const [, head = '', tail = ''] = /^([^@.:]*)(.*)$/s.exec(text) ?? [];
    let [used, choices] = [0, 1];
    const other = (old: string): string => {
      if (used === MOST_LETTERS) return old;
      const letter = letters.charAt(used++);
      choices *= old <= '9' ? 9 : 26;
      return old <= '9' ? String(1 + (letter.charCodeAt(0) % 9)) : old < 'a' ? letter.toUpperCase() : letter;
    };
    const lettered = head.replace(/[a-z]/gi, other);
    const variant = (choices < UNGUESSABLE ? lettered.replace(/\d/g, other) : lettered) + tail;
    if (choices < SELDOM_TAKEN && !evenIfShort) return text;
    if (choices >= UNGUESSABLE) this.#made.add(variant);
    return variant;
  }

  #letters(count: number): string {
    return Array.from(this.#random().subarray(0, count), (byte) =>
      String.fromCharCode(97 + (byte % 26)),
    ).join('');
  }

  #random(): Buffer {
    return createHash('sha256').update(`${this.#salt} ${this.#count++}`).digest();
  }
}

function keyOf({ names, value }: Place): string {
  return `${names.at(-1)} ${value}`;
}
