import { describe, expect, it } from 'vitest';
import { createMockApi } from '../../src/contract/mock/mock-api.js';
import { Tester } from '../../src/contract/tester/tester.js';
import { inProcess } from '../../src/contract/tester/transport.js';
import { loadSpec } from '../../src/parse/index.js';
import { hasShared, sharedPath } from '../shared-folder.js';
import { corpusDocuments, REFUSED } from './documents.js';

const documents = corpusDocuments().filter((name) => !REFUSED.some(([pattern]) => pattern.test(name)));

describe.skipIf(!hasShared)('the tester against the mock', () => {
  it.each(hasShared ? documents : ['the corpus'])(
    '%s has a valid request and a valid answer for 99 in 100 operations',
    async (name) => {
      const spec = await loadSpec(sharedPath(`corpus/${name}`), { allowOutside: true });
      const report = await new Tester(spec, inProcess(createMockApi(spec, {})), {
        runs: 1,
        timeout: 60_000,
      }).run();
      const rest = report.operations
        .filter(({ outcome }) => outcome !== 'passed')
        .map(({ id, outcome, reason, failures }) => {
          const faults = failures.map(({ expected, got }) => `expected ${expected}, got ${got}`);
          return `${id}: ${outcome}: ${reason ?? faults.join('; ')}`;
        });
      const { length } = report.operations;
      console.info([`${name}: ${length - rest.length} of ${length} operations`, ...rest].join('\n  '));
      expect(report.error).toBeUndefined();
      expect(rest.length).toBeLessThanOrEqual(length / 100);
    },
    900_000,
  );
});
