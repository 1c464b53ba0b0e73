import { concatenate } from '../media-types/bytes.js';
import { hasTempFiles, openTempFile, type TempFile } from './node-temp-file.js';
import type { UploadRoom } from './quota.js';

const BATCH_BYTES = 1024 * 1024;
const BATCH_CHUNKS = 1024;

/**
 * The bytes of one multipart body, until its request ends. On Node, a body past one batch goes to a temporary file
 * as it arrives, so a slow client holds little memory. Files are then copied out of it, or read from it in place.
 */
export class Upload {
  size = 0;
  #chunks: Uint8Array[] = [];
  /** Where each of those chunks ends. */
  #ends: number[] = [];
  #file: TempFile | undefined;
  #wholeFile: Promise<Blob> | undefined;
  #diskError: unknown;
  #memory = 0;
  #disk = 0;
  #copied = 0;

  constructor(
    private readonly room: UploadRoom,
    /** Whether the host holds the whole body in memory already, so that there is nothing to save. */
    private readonly isHeld: boolean,
  ) {}

  async append(chunk: Uint8Array): Promise<void> {
    const fits = this.#take(chunk.length);
    this.#chunks.push(chunk);
    this.#ends.push((this.size += chunk.length));
    if (fits && this.size - this.#disk <= BATCH_BYTES && this.#chunks.length < BATCH_CHUNKS) return;
    if (await this.#hasFile()) await this.#flush(fits ? 0 : chunk.length);
    else if (!fits) throw this.room.memory.refusal(this.size, this.#diskError);
  }

  /** Counts memory that reading the body takes besides its bytes. */
  reserve(bytes: number): void {
    if (!this.#take(bytes)) throw this.room.memory.refusal(this.#memory + bytes);
  }

  /** Call it after the last `append`. */
  async finish(): Promise<void> {
    if (this.#file) await this.#flush(0);
  }

  async bytes(start: number, end: number): Promise<Uint8Array> {
    const length = Math.max(0, Math.min(end, this.size) - start);
    if (!this.#file) return concatenate(this.#slices(start, end), length);
    const bytes = new Uint8Array(length);
    await this.#file.read(bytes, start);
    return bytes;
  }

  /** What a `File` of some of the bytes is made from. */
  async blobParts(start: number, end: number): Promise<(Blob | Uint8Array)[]> {
    const length = end - start;
    const file = this.#file;
    if (!file && this.#take(length)) return this.#slices(start, end);
    if (!file) {
      if (!(await this.#hasFile())) throw this.room.memory.refusal(this.#memory + length, this.#diskError);
      await this.#flush(0);
      return this.blobParts(start, end);
    }
    if (this.#copied + length > this.room.uploadMemoryBytes || !this.#take(length))
      return [(await (this.#wholeFile ??= file.blob())).slice(start, end)];
    this.#copied += length;
    // A batch at a time, so that no copy holds up the event loop.
    const batch = new Uint8Array(Math.min(length, BATCH_BYTES));
    const pieces: Blob[] = [];
    for (let at = start; at < end; at += batch.length) {
      const piece = batch.subarray(0, end - at);
      await file.read(piece, at);
      pieces.push(new Blob([piece]));
    }
    return pieces;
  }

  /** All the bytes at once. */
  whole(): Uint8Array {
    return this.#file ? this.#file.readAll() : concatenate(this.#chunks, this.size);
  }

  /** Gives back the room that the body took, and removes its temporary file. */
  async release(): Promise<void> {
    try {
      await this.#file?.remove();
    } finally {
      this.room.memory.give(this.#memory);
      this.room.disk.give(this.#disk);
      this.#memory = this.#disk = 0;
    }
  }

  #take(bytes: number): boolean {
    if (this.isHeld) return true;
    const taken = this.room.memory.take(bytes);
    if (taken) this.#memory += bytes;
    return taken;
  }

  /** Where no file can be made, as on a read-only disk, the body stays in memory. */
  async #hasFile(): Promise<boolean> {
    if (
      !(globalThis as { SCAFFOLD_LEAN?: boolean }).SCAFFOLD_LEAN &&
      hasTempFiles() &&
      !this.isHeld &&
      !this.#file &&
      this.#diskError === undefined
    )
      this.#file = await openTempFile().catch((error: unknown) => void (this.#diskError = error));
    return this.#file !== undefined;
  }

  /** `uncounted` bytes among the chunks were not taken from the quota of memory. */
  async #flush(uncounted: number): Promise<void> {
    const length = this.size - this.#disk;
    if (length === 0) return;
    if (!this.room.disk.take(length)) throw this.room.disk.refusal(this.size);
    this.#disk += length;
    await this.#file?.append(this.#chunks);
    [this.#chunks, this.#ends] = [[], []];
    this.room.memory.give(length - uncounted);
    this.#memory -= length - uncounted;
  }

  #slices(start: number, end: number): Uint8Array[] {
    const ends = this.#ends;
    let [index, past] = [0, ends.length];
    while (index < past) {
      const middle = (index + past) >> 1;
      if ((ends[middle] as number) <= start) index = middle + 1;
      else past = middle;
    }
    const slices: Uint8Array[] = [];
    for (let from = ends[index - 1] ?? 0; from < end && index < ends.length; from = ends[index++] as number)
      slices.push((this.#chunks[index] as Uint8Array).subarray(Math.max(0, start - from), end - from));
    return slices;
  }
}
