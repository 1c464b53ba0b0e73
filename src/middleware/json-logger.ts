import type { Logger } from '../runtime/index.js';
import { requireNoOptions } from './no-options.js';

const LEVELS = ['info', 'warn', 'error', 'silent'];

/** A logger for hosts that collect the console: one line of JSON, then any error with its stack. It heeds `LOG_LEVEL`. */
export function jsonLogger(): Required<Logger>;
export function jsonLogger(...none: unknown[]): Required<Logger> {
  if (!(globalThis as { SCAFFOLD_LEAN?: boolean }).SCAFFOLD_LEAN) requireNoOptions('jsonLogger', none);
  // Not every host has a `process`.
  const env = (globalThis as { process?: NodeJS.Process }).process?.env ?? {};
  const lowest = LEVELS.indexOf(
    env.LOG_LEVEL?.toLowerCase().replace(/ing$/, '') || (env.NODE_ENV === 'test' ? 'warn' : 'info'),
  );
  const at =
    (level: keyof Logger) =>
    ({ err, ...fields }: { err?: unknown }, message: string): void => {
      if (LEVELS.indexOf(level) < lowest) return;
      const line = JSON.stringify({ level, message, ...fields });
      console[level](...(err === undefined ? [line] : ['%s', line, err]));
    };
  return { info: at('info'), warn: at('warn'), error: at('error') };
}
