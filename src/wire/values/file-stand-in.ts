import { Outline, pointerStep, valueAt, type Shape } from '../../spec/index.js';
import { applicableTo, shapesOfChild, type Finding, type Validators } from '../../validate/index.js';

const LONGEST = 65_536;

/**
 * A string that gets the verdicts that a file would: unlike that of any other `number`, and on the same side of each
 * `minLength` and `maxLength`. It is as short as that allows. Where it would have to be long, `message` says why.
 */
export function standInFor(
  file: File,
  number: number,
  { parts }: Outline,
): { text: string; message?: string } {
  const { size } = file;
  const maxima = parts.flatMap((part) => part.maxLength ?? []);
  const most = Math.max(...maxima);
  const isOversized = most >= LONGEST && size > most;
  const reached = [
    ...parts.flatMap((part) => part.minLength ?? []),
    ...(isOversized ? [] : maxima.map((maximum) => maximum + 1)),
  ].filter((length) => length <= size);
  const length = Math.max(Math.min(size, 1), ...reached);
  return {
    text: length === 0 ? '' : String.fromCharCode(0x100 + number).padEnd(length),
    message: isOversized ? `must have at most ${most} bytes` : undefined,
  };
}

/** Findings as they hold for the files themselves, whose lengths are in bytes. */
export function inBytes(
  findings: Finding[],
  files: readonly { keys: readonly (string | number)[] }[],
): Finding[] {
  const pointers = new Set(files.map(({ keys }) => keys.map(pointerStep).join('')));
  return findings.map((one) =>
    pointers.has(one.pointer) ? { ...one, message: one.message.replace(/character(?=s?$)/, 'byte') } : one,
  );
}

/** The files that stand where the branch which a valid value took asks for text. A stand-in says nothing of that text. */
export function misplacedFiles(
  validators: Validators,
  shape: Shape,
  value: unknown,
  files: readonly { keys: readonly (string | number)[] }[],
): Finding[] {
  return files.flatMap(({ keys }) => {
    const parts = keys.reduce(
      (above, key, at) =>
        applicableTo(validators, shapesOfChild(above, key), valueAt(value, keys.slice(0, at + 1))),
      applicableTo(validators, shape, value),
    );
    const isText =
      parts.some((part) => part.type) && !new Outline(validators.shapes, { allOf: parts }).binary;
    return isText ? { pointer: keys.map(pointerStep).join(''), message: 'must be text, not a file' } : [];
  });
}
