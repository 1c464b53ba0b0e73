import { relative } from 'node:path';
import { operationsOf } from '../../spec/index.js';
import type { Plan } from './project.js';

/** What `init` did to the folder. */
export interface Outcome {
  added: string[];
  skipped: string[];
  /** What an existing package.json was given. */
  keys: string[];
  byHand: string[];
  installed: boolean;
}

/** Folders that are listed as one entry. */
const FOLDED = /^(src\/[^/]+|openapi[^/]*)\/.*/;

/** The closing words of `init`: what it did, and what to type. */
export function summaryOf(plan: Plan, outcome: Outcome): string {
  const { answers, layout, copy, existing } = plan;
  const count = operationsOf(copy.document).length;
  const operations = `${count} operation${count === 1 ? '' : 's'}`;
  const folded = (paths: string[]): string[] => [
    ...new Set(paths.map((path) => path.replace(FOLDED, '$1/'))),
  ];
  const section = (title: string, entries: string[]): string[] =>
    entries.length === 0 ? [] : [[title, ...entries].join('\n').replaceAll('\n', '\n  ')];
  const guarded = operationsOf(copy.document).some(({ security }) => security.length > 0);
  return [
    existing
      ? `Added an API with ${operations} to ${answers.dir}.`
      : `Made ${answers.name}, with ${operations}, in ${answers.dir}.`,
    ...section('Added:', folded(outcome.added)),
    ...section('Added to package.json:', outcome.keys),
    ...section('Skipped, since you have them:', folded(outcome.skipped)),
    ...section(
      'Left for you to do:',
      outcome.byHand.map((step) => `- ${step.replaceAll('\n', '\n  ')}`),
    ),
    `Each stub in ${layout.rename('src/controllers/')} answers 501 until you fill it in.` +
      (layout.ownServer
        ? ''
        : '\nUnder the dev script, the mock answers in its place. /docs shows the API.') +
      (guarded
        ? `\nGuarded operations refuse everyone until you fill in ${layout.rename('src/security.ts')}.`
        : ''),
    ...section('Next:', nextCommands(plan, outcome.installed)),
  ].join('\n\n');
}

function nextCommands(
  { answers: { dir, packageManager }, layout, existing }: Plan,
  installed: boolean,
): string[] {
  const near = relative('.', dir);
  const path = near.startsWith('..') || near.startsWith('-') ? dir : near;
  const script = layout.ownServer ? 'typecheck' : existing?.scripts?.dev === undefined ? 'dev' : 'start';
  return [
    ...(path === '' ? [] : [`cd ${quoted(path)}`]),
    ...(installed ? [] : [`${packageManager} install`]),
    `${packageManager} run ${script}`,
  ];
}

function quoted(path: string): string {
  if (process.platform === 'win32') return /^[\w.:\\-]+$/.test(path) ? path : `"${path}"`;
  return /^[\w./@-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}
