/** The first items of a lazy sequence. */
export function* take<T>(items: Iterable<T>, count: number): Generator<T> {
  if (count <= 0) return;
  for (const item of items) {
    yield item;
    if (--count <= 0) return;
  }
}

/** The first item that passes a test. */
export function first<T>(items: Iterable<T>, test: (item: T) => boolean = () => true): T | undefined {
  for (const item of items) if (test(item)) return item;
  return undefined;
}

/** One item from each sequence in turn, so that a long one does not hold up the others. */
export function* inTurns<T>(sequences: Iterable<T>[]): Generator<T> {
  const running = new Set(sequences.map((sequence) => sequence[Symbol.iterator]()));
  while (running.size > 0) {
    for (const iterator of running) {
      const next = iterator.next();
      if (next.done) running.delete(iterator);
      else yield next.value;
    }
  }
}

/** Makes a test that passes each value once. */
export function once(): (value: unknown) => boolean {
  const seen = new Set<string>();
  return (value) => seen.size < seen.add(fingerprint(value)).size;
}

/** A text that is the same for equal values, files among them. */
export function fingerprint(value: unknown): string {
  return JSON.stringify([value], (_, one: unknown) => (one instanceof Blob ? [one.type, one.size] : one));
}

/** The items that pass a test, lazily. */
export function* where<T>(items: Iterable<T>, test: (item: T) => boolean): Generator<T> {
  for (const item of items) if (test(item)) yield item;
}
