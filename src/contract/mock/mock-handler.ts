import type { Handler } from '../../runtime/index.js';
import { anything, checkOptions, type Spec } from '../../spec/index.js';
import { VOCABULARY_RULES } from '../../validate/index.js';
import { Mock, type MockOptions } from './mock.js';

/**
 * A handler that answers any operation from the document, and remembers what was created, changed and deleted.
 * @example
 * const api = createApi({ spec, controllers, security, unimplemented: mock(spec) });
 */
export function mock(spec: Spec, options: MockOptions = {}): Handler {
  const instance = new Mock(spec, checkOptions(options, { ...VOCABULARY_RULES, seed: anything }, 'mock()'));
  return (request) => instance.answer(request);
}
