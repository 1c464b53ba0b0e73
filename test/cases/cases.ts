import { readFileSync } from 'node:fs';

const read = (name: string): any[] => JSON.parse(readFileSync(new URL(name, import.meta.url), 'utf8'));

/**
 * Each has a `document` and `exchanges`: a `request`, what the handler `returns`, and what to `expect` of the
 * client's response and of what the handler `receives`. The expected results are model-labelled.
 */
export const httpCases = read('http.json');

/**
 * Each has a `document`, and values that `fits` and `misfits` its types by name, or the word with which it is
 * `refused`. The expected results are model-labelled.
 */
export const documentCases = read('documents.json');
