import { isObject, printableLines } from '../../spec/index.js';

const LEVELS: Record<string, string> = {
  10: 'trace',
  20: 'debug',
  30: 'info',
  40: 'warn',
  50: 'error',
  60: 'fatal',
};

/** A line of a JSON log as a person would want it. Any other line stays as it is. */
export function forPeople(line: string): string {
  const entry = line.startsWith('{"level":') ? parsed(line) : undefined;
  if (!isObject(entry)) return line;
  const { level, time, pid, hostname, msg, message = msg, err, requestId, ...fields } = entry;
  const { method, route = '(no route)', status, milliseconds, operation = '' } = fields;
  const pairs = Object.entries(fields).map(([key, value]) => `${key}=${JSON.stringify(value)}`);
  const text =
    message === 'Answered'
      ? `${status} ${method} ${route} ${operation} ${milliseconds} ms`
      : [`${LEVELS[String(level)] ?? level}:`, message, ...pairs].join(' ');
  const stack = isObject(err)
    ? `\n${String(err.stack ?? err.message).replace(/\n +at .*(?:node:|node_modules).*/g, '')}`
    : '';
  return printableLines(`${new Date().toTimeString().slice(0, 8)} ${text}${stack}`);
}

function parsed(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}
