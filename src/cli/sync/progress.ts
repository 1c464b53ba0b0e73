import { printable } from '../../spec/index.js';

const QUIET_MILLISECONDS = 700;

/** Shows the steps of a run on stderr: in place on a terminal, and elsewhere only once the run is long. */
export function startProgress(stream: NodeJS.WriteStream = process.stderr): {
  step(text: string): void;
  end(): void;
} {
  const started = performance.now();
  const inPlace = stream.isTTY && process.env.TERM !== 'dumb';
  let shown = false;
  return {
    step(text): void {
      const line = `${printable(text)}…`;
      if (inPlace) stream.write(`\r\x1b[K${line.slice(0, (stream.columns || 80) - 1)}`);
      else if (performance.now() - started > QUIET_MILLISECONDS) stream.write(`${line}\n`);
      shown = true;
    },
    end(): void {
      if (inPlace && shown) stream.write('\r\x1b[K');
    },
  };
}
