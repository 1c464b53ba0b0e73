import { HttpError } from '../http-error.js';

/** Bytes that all the uploads of one API share. */
export class Quota {
  #used = 0;

  constructor(
    private readonly name: string,
    private readonly most: number,
  ) {}

  /** Takes some bytes, if they are left. */
  take(bytes: number): boolean {
    if (this.#used + bytes > this.most) return false;
    this.#used += bytes;
    return true;
  }

  give(bytes: number): void {
    this.#used -= bytes;
  }

  /** The refusal of an upload that would hold this many bytes. It is worth trying again only if they could ever fit. */
  refusal(bytes: number, cause?: unknown): HttpError {
    const limit = `the limit (${this.name}) is ${this.most}`;
    if (bytes > this.most && cause === undefined)
      return new HttpError(413, `The body has too many bytes: ${limit}`);
    return new HttpError(503, `Too much is being uploaded at once: ${limit}`, {
      headers: { 'retry-after': 1 },
      ...(cause !== undefined && { cause }),
    });
  }
}

/** The room that an API has for multipart bodies. */
export interface UploadRoom {
  memory: Quota;
  disk: Quota;
  /** How many bytes of one body's files stay in memory, where there is a disk for the rest. */
  uploadMemoryBytes: number;
}
