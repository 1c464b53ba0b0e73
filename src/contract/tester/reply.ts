import { bodyKindOf, essenceOf, isJson, Shapes } from '../../spec/index.js';
import { concatenate, iteratorOf } from '../../wire/index.js';

/** An answer, read within bounds. */
export interface Reply {
  status: number;
  /** By lower-case name. */
  headers: Record<string, string>;
  bytes: Uint8Array;
  /** Set where reading stopped before the body's end. */
  dropped?: boolean;
  /** In process: what was thrown. */
  exception?: string;
}

/** An answer whose body is still to come. */
export interface Head {
  status: number;
  headers: Record<string, string | string[] | undefined>;
  body: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** A request that got no whole answer. The message says what came instead. */
export class NoAnswer extends Error {
  constructor(
    message: string,
    readonly hung = false,
  ) {
    super(message);
  }
}

const BODY_BYTES = 32 * 2 ** 20;
const STREAM_BYTES = 2 ** 18;
const STREAM_MILLISECONDS = 1000;
const NO_SHAPES = new Shapes({ openapi: '3.1.0', info: { title: '', version: '' } }, 'response');

/** Starts an exchange and reads its answer, all within one time-out. The signal aborts when it is over. */
export async function replyTo(
  start: (signal: AbortSignal) => Promise<Head>,
  timeout: number,
): Promise<Reply> {
  const controller = new AbortController();
  const timers: NodeJS.Timeout[] = [];
  const after = (time: number): Promise<undefined> =>
    new Promise((done) => timers.push(setTimeout(() => done(undefined), time)));
  const deadline = after(timeout);
  let chunks: AsyncIterableIterator<Uint8Array> | undefined;
  try {
    const head = await Promise.race([start(controller.signal), deadline]);
    if (!head) throw new NoAnswer(`nothing in ${timeout} ms`, true);
    const { status } = head;
    const headers = Object.fromEntries(
      Object.entries(head.headers).flatMap(([name, value]) =>
        value === undefined ? [] : [[name.toLowerCase(), [value].flat().join(', ')]],
      ),
    );
    const mediaType = headers['content-type'] ?? '';
    const hasItems = ['events', 'lines'].includes(bodyKindOf(NO_SHAPES, { mediaType }));
    const end = hasItems ? Promise.race([deadline, after(STREAM_MILLISECONDS)]) : deadline;
    const read: Uint8Array[] = [];
    let size = 0;
    const reply = (dropped: boolean): Reply => ({ status, headers, bytes: concatenate(read, size), dropped });
    chunks = iteratorOf(head.body);
    while (size < (hasItems ? STREAM_BYTES : BODY_BYTES)) {
      const next = await Promise.race([end, chunks.next()]).catch((error: Error) => {
        throw new NoAnswer(`${status}, and then the body broke off (${error.message})`);
      });
      if (next?.done) return reply(false);
      if (next) size += (read[read.push(next.value) - 1] as Uint8Array).length;
      // A log or a video may go on for ever; a JSON value or a body with a length may not.
      else if (hasItems || (size > 0 && !headers['content-length'] && !isJson(essenceOf(mediaType)))) break;
      else throw new NoAnswer(`${status}, but not the end of its body in ${timeout} ms`, true);
    }
    return reply(true);
  } finally {
    timers.forEach(clearTimeout);
    void chunks?.return?.();
    controller.abort();
  }
}
