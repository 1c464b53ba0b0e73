import { setImmediate } from 'node:timers';

const LONGEST_WAIT_MILLISECONDS = 2;

// Held from the start, so that a test's fake timers do not stop its answers.
const atEndOfTurn = setImmediate;

/**
 * Makes a function whose promise says when to write an answer: once the other requests of this turn of the event
 * loop have theirs. Under load, writes that follow each other cost far less than writes between handlers
 * (docs/reference/performance.md). A lone request waits for no other.
 */
export function writeBatch(): () => Promise<void> {
  let batch: Promise<void> | undefined;
  let write = (): void => {};
  let since = 0;
  const close = (): void => {
    batch = undefined;
    write();
  };
  return () => {
    const joined = batch;
    if (!joined) {
      since = performance.now();
      atEndOfTurn(close);
      return (batch = new Promise((resolve) => (write = resolve)));
    }
    // Slow handlers must not hold back answers that are ready.
    if (performance.now() - since > LONGEST_WAIT_MILLISECONDS) close();
    return joined;
  };
}
