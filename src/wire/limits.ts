import { anObject } from '../spec/index.js';
import { HttpError } from './http-error.js';
import { hasTempFiles } from './uploads/node-temp-file.js';
import { Quota, type UploadRoom } from './uploads/quota.js';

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

/** The `limits` of an API. */
export interface LimitOptions extends Partial<Limits> {
  /** By `operationId`: limits that take the place of the API's. */
  operations?: Record<string, Partial<Limits>>;
  /** On Node, how many bytes of one request's files are kept in memory. The rest stay on disk. Default: 16 MiB. */
  uploadMemoryBytes?: number;
  /** Bytes of all multipart bodies in memory at once. Default: 256 MiB, or more where one body could need it. */
  totalMemoryBytes?: number;
  /** Bytes of all multipart bodies on disk at once. Default: 4 GiB, or twice the largest `uploadBytes`. */
  totalDiskBytes?: number;
}

/** The limits of an API, with their defaults filled in. */
export interface ApiLimits {
  common: Limits;
  operations: ReadonlyMap<string, Limits>;
  room: UploadRoom;
}

const MIB = 1024 * 1024;

// Validation recurses once or more for each level, so this much must fit on the stack.
const DEEPEST = 256;

/** Checks the `limits` of an API, and fills in their defaults. */
export function apiLimitsOf(given: LimitOptions = {}): ApiLimits {
  const {
    operations: byId = {},
    uploadMemoryBytes = 16 * MIB,
    totalMemoryBytes,
    totalDiskBytes,
    ...shared
  } = given;
  const common = limitsOf(shared);
  anObject(byId, 'limits.operations');
  const operations = new Map(
    Object.entries(byId).map(([id, own]) => {
      const name = `limits.operations.${id}`;
      anObject(own, name);
      const alone = limitsOf(own, name);
      const isUploadSet = (own.uploadBytes ?? own.bodyBytes ?? own.fileBytes) !== undefined;
      // What an operation says of its uploads is not undercut by what the API says of them.
      const uploads = isUploadSet && {
        uploadBytes: alone.uploadBytes,
        fileBytes: own.fileBytes ?? (own.uploadBytes === undefined ? shared.fileBytes : undefined),
      };
      const set = Object.entries(own).filter(([, value]) => value !== undefined);
      return [id, limitsOf({ ...shared, ...Object.fromEntries(set), ...uploads })];
    }),
  );
  for (const [name, value] of Object.entries({ uploadMemoryBytes, totalMemoryBytes, totalDiskBytes }))
    if (value !== undefined) requirePositive(value, `limits.${name}`);
  const largest = Math.max(...[common, ...operations.values()].map(({ uploadBytes }) => uploadBytes));
  const memory = totalMemoryBytes ?? Math.max(256 * MIB, 2 * (hasTempFiles() ? uploadMemoryBytes : largest));
  const disk = totalDiskBytes ?? Math.max(4096 * MIB, 2 * largest);
  return {
    common,
    operations,
    room: {
      memory: new Quota('totalMemoryBytes', memory),
      disk: new Quota('totalDiskBytes', disk),
      uploadMemoryBytes,
    },
  };
}

/** The limits of one request, with their defaults filled in. */
export function limitsOf(given: Partial<Limits> = {}, option = 'limits'): Limits {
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
        `There is no limit named ${name}. The limits are ${Object.keys(limits).join(', ')}, and for the whole API, operations, uploadMemoryBytes, totalMemoryBytes, totalDiskBytes.`,
      );
    }
    if (value === undefined) continue;
    limits[name] = requirePositive(value, `${option}.${name}`);
  }
  if (limits.depth > DEEPEST) throw new TypeError(`${option}.depth must be at most ${DEEPEST}.`);
  return limits;
}

/** The refusal of a request that is past a limit. */
export function pastLimit<Name extends keyof Limits>(
  status: 400 | 413,
  what: string,
  limits: Pick<Limits, Name>,
  name: Name,
): HttpError {
  return new HttpError(status, `${what}: the limit (${name}) is ${limits[name]}`);
}

function requirePositive(value: unknown, name: string): number {
  if (typeof value !== 'number' || !(value >= 1))
    throw new TypeError(`${name} must be a number of 1 or more.`);
  return value;
}
