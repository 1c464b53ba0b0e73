import { isUtf8 } from 'node:buffer';

/** Text to put in at an offset, or with `until`, in place of a range. */
export interface Edit {
  at: number;
  until?: number;
  text: string;
}

/** The text of a file, which can be edited without changing any other byte. */
export class FileText {
  /** Without a byte-order mark. */
  readonly text: string;
  /** `latin1` stands for any code page: it keeps each byte, and is right about ASCII. */
  readonly encoding: 'utf8' | 'utf16le' | 'utf16be' | 'latin1';
  readonly #start: number;

  constructor(readonly bytes: Buffer) {
    const head = bytes.toString('hex', 0, 3);
    if (/^(?:fffe|(?!00)..00)/.test(head)) this.encoding = 'utf16le';
    else if (/^(?:feff|00(?!00))/.test(head)) this.encoding = 'utf16be';
    else this.encoding = isUtf8(bytes) ? 'utf8' : 'latin1';
    this.#start = head === 'efbbbf' ? 3 : /^(?:fffe|feff)/.test(head) ? 2 : 0;
    const body = bytes.subarray(this.#start);
    this.text =
      this.encoding === 'utf16be'
        ? Buffer.from(body.subarray(0, body.length & ~1))
            .swap16()
            .toString('utf16le')
        : body.toString(this.encoding);
  }

  /** The file's bytes after some edits, which do not overlap. New text takes the file's own line ending. */
  with(edits: readonly Edit[]): Buffer {
    const ending = /\r\n|\n|\r/.exec(this.text)?.[0] ?? '\n';
    const byteAt = (offset: number): number =>
      this.#start + (this.encoding === 'latin1' ? offset : this.#encode(this.text.slice(0, offset)).length);
    const pieces: Buffer[] = [];
    let done = 0;
    for (const { at, until = at, text } of edits.toSorted((a, b) => a.at - b.at)) {
      pieces.push(
        this.bytes.subarray(done, Math.max(done, byteAt(at))),
        this.#encode(text.replace(/\r?\n/g, ending)),
      );
      done = Math.max(done, byteAt(until));
    }
    return Buffer.concat([...pieces, this.bytes.subarray(done)]);
  }

  #encode(text: string): Buffer {
    if (this.encoding === 'utf16be') return Buffer.from(text, 'utf16le').swap16();
    // A compiler reads a file in a code page as UTF-8, so new text is written that way.
    return Buffer.from(text, this.encoding === 'utf16le' ? 'utf16le' : 'utf8');
  }
}

/** The line and column of an offset, both counted from 1. */
export function positionAt(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split(/\r\n|\n|\r/);
  return { line: lines.length, column: (lines.at(-1) ?? '').length + 1 };
}
