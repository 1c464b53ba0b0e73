// A response's type has `name?: undefined` for each `writeOnly` property, and the compiler cannot say why.
const NOT_UNDEFINED = /is not assignable to type 'undefined'/;

/** What the document has to do with some of the compiler's errors, where their words do not say. */
export function adviceOnTypeErrors(output: string): string | undefined {
  return NOT_UNDEFINED.test(output)
    ? 'note: In the type of a response, a property that is `writeOnly` in the document must be undefined. Leave it out, as in: const { password, ...shown } = user.'
    : undefined;
}
