import { HttpError } from './http-error.js';

/** Bounds on what a request may cost. */
export interface Limits {
  /** Bytes of a body after decompression. Default: 1 MiB. */
  bodyBytes: number;
  /** Bytes of a multipart, binary or line-by-line body. Default: `bodyBytes` where that is set, else 32 MiB. */
  uploadBytes: number;
  /** Bytes of one file in a multipart body. Default: `uploadBytes`. */
  fileBytes: number;
  /** Parts of a multipart body. Default: 1,000. */
  parts: number;
  /** Pairs in a query or a form. Default: 1,000. */
  parameters: number;
  /** Levels of nesting in a value. Default: 64. */
  depth: number;
  /** Bad values listed in one refusal. Default: 100. */
  errors: number;
}

const MIB = 1024 * 1024;

// Validation recurses once or more for each level, so this much must fit on the stack.
const DEEPEST = 256;

/** The limits with their defaults filled in. */
export function limitsOf(given: Partial<Limits> = {}): Limits {
  const uploadBytes =
    given.uploadBytes ?? given.bodyBytes ?? Math.max(32 * MIB, (given.fileBytes ?? 0) + MIB);
  const limits = {
    bodyBytes: MIB,
    uploadBytes,
    fileBytes: uploadBytes,
    parts: 1000,
    parameters: 1000,
    depth: 64,
    errors: 100,
  };
  for (const [name, value] of Object.entries(given) as [keyof Limits, unknown][]) {
    if (!Object.hasOwn(limits, name)) {
      throw new TypeError(
        `There is no limit named ${name}. The limits are ${Object.keys(limits).join(', ')}.`,
      );
    }
    if (value === undefined) continue;
    if (typeof value !== 'number' || !(value >= 1))
      throw new TypeError(`limits.${name} must be a number of 1 or more.`);
    limits[name] = value;
  }
  if (limits.depth > DEEPEST) throw new TypeError(`limits.depth must be at most ${DEEPEST}.`);
  return limits;
}

/** The refusal of a request that is past a limit. */
export function pastLimit(status: 400 | 413, what: string, limits: Limits, name: keyof Limits): HttpError {
  return new HttpError(status, `${what}: the limit (${name}) is ${limits[name]}`);
}
