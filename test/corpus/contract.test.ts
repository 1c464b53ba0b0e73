import { describe, expect, it } from 'vitest';
import { createMockApi } from '../../src/contract/mock/mock-api.js';
import { Tester } from '../../src/contract/tester/tester.js';
import { inProcess } from '../../src/contract/tester/transport.js';
import { loadSpec } from '../../src/entries/parse.js';
import { hasShared, sharedPath } from '../shared-folder.js';
import { corpusDocuments, REFUSED } from './documents.js';

const documents = corpusDocuments().filter((name) => !REFUSED.some(([pattern]) => pattern.test(name)));

/** Documents that fall short of 99%, by exactly how many operations, and why. */
const GAPS: [RegExp, number, string][] = [
  [/circular-request-bodies/, 1, 'each node must have a parent, so no finite answer fits'],
  [/http-status-codes/, 5, 'the only answer is a 1xx, or a 501, which means todo'],
  [/readme-legacy/, 21, 'the errors are a oneOf of branches that match the same values, so none fits'],
  [/readme-oas-examples\/3.[01]\/schema-types/, 2, 'the allOf of a request contradicts itself'],
];

describe.skipIf(!hasShared)('the tester against the mock', () => {
  it.each(hasShared ? documents : ['the corpus'])(
    '%s has a valid request and a valid answer for 99 in 100 operations',
    async (name) => {
      const spec = await loadSpec(sharedPath(`corpus/${name}`), { allowOutside: true });
      const tester = new Tester(spec, inProcess(createMockApi(spec)), { runs: 1, timeout: 60_000 });
      const { operations, error } = await tester.run();
      // Where a document has only errors, one of those is the valid answer, though it is no pass.
      const errorsOnly = operations.filter(({ reason }) => reason?.includes('no success for the mock'));
      const rest = operations
        .filter((result) => result.outcome !== 'passed' && !errorsOnly.includes(result))
        .map(({ id, outcome, reason, failures }) => {
          const faults = failures.map(({ expected, got }) => `expected ${expected}, got ${got}`);
          return `${id}: ${outcome}: ${reason ?? faults.join('; ')}`;
        });
      const [, gap, why = []] = GAPS.find(([pattern]) => pattern.test(name)) ?? [];
      const valid = `${operations.length - rest.length} of ${operations.length} operations`;
      console.info(
        [`${name}: ${valid}, ${errorsOnly.length} with only errors`, why, rest].flat().join('\n  '),
      );
      expect(error).toBeUndefined();
      if (gap) expect(rest).toHaveLength(gap);
      else expect(rest.length).toBeLessThanOrEqual(operations.length / 100);
    },
    900_000,
  );
});
