import { schemaName, Shapes, type OpenApiDocument, type Schema } from '../../spec/index.js';
import { isTypeName, pascalCase } from '../names/identifier.js';
import { jsonText } from '../source-text.js';
import { BodyWriter } from './body.js';
import { errorSchemasOf, type ErrorSchema } from './error-schemas.js';
import { Field } from './field.js';

const MESSAGE_OF = `/** One sentence that names every bad value. */
function messageOf(problem: Problem): string {
  return faultsOf(problem).map((fault) => fault.message).join('; ');
}`;

const FAULTS_OF = `/** Each bad value, as in "query/limit must be at most 100", or else what the problem says. */
function faultsOf({ errors, detail, title }: Problem): { place: string; message: string }[] {
  if (!errors?.length) return [{ place: 'request', message: detail ?? title }];
  return errors.map((error) => {
    const place = error.in + error.pointer;
    return { place, message: \`\${place} \${error.message}\` };
  });
}`;

/** Names that the file uses for other things, so that an imported type must take another. */
const IN_USE = ['Error', 'ErrorFormatter', 'Problem', 'Partial', 'Record', 'Date', 'Object', 'String'];

/** The text of `src/errors.ts`, or `undefined` for a document with no error schema of its own. */
export function errorsFile(document: OpenApiDocument): string | undefined {
  const shapes = new Shapes(document, 'response');
  const fieldOf = (schema: Schema): Field => new Field(shapes, [shapes.of(schema)]);
  const [general, ...special] = errorSchemasOf(document, (schema) => saysSomething(fieldOf(schema)));
  if (!general) return undefined;

  const writer = new BodyWriter();
  const imports = new Set<string>();
  const typeOf = (schema: Schema): string => {
    const name =
      typeof schema === 'object' && schema.$ref !== undefined ? schemaName(schema.$ref) : undefined;
    const type = name === undefined ? undefined : typeNameOf(document, name);
    if (type === undefined) return '';
    const local = IN_USE.includes(type) ? `${type}Schema` : type;
    imports.add(local === type ? type : `${type} as ${local}`);
    return `: ${local}`;
  };
  const answer = ({ schema, contentType }: ErrorSchema): string => {
    const { expression, extra } = writer.body(fieldOf(schema));
    const body = extra ? 'body: { ...body, message: messageOf(problem) }' : 'body';
    return `const body${typeOf(schema)} = ${expression};
      return { ${body}, contentType: ${jsonText(contentType)} };`;
  };
  const statements = [
    ...special.map((one) => {
      const [only, ...more] = one.statuses;
      const test =
        more.length > 0 ? `${jsonText(one.statuses)}.includes(problem.status)` : `problem.status === ${only}`;
      return `if (${test}) {\n${answer(one)}\n}`;
    }),
    answer(general),
  ].join('\n');

  const joins = statements.includes('messageOf(problem)');
  const lists = joins || statements.includes('faultsOf(problem)');
  return [
    `import type { ErrorFormatter${lists ? ', Problem' : ''} } from 'openapi-scaffold';` +
      (imports.size > 0 ? `\nimport type { ${[...imports].join(', ')} } from './generated/index.js';` : ''),
    ...[...writer.constants].map(([name, rest]) => `const ${name}${rest};`),
    `/** Gives refusals and thrown \`HttpError\`s the shape that the document has for errors. The status stays. */
    export const formatError: ErrorFormatter = (problem${statements.includes('request.url') ? ', { request }' : ''}) => {
      ${statements}
    };`,
    ...(joins ? [MESSAGE_OF] : []),
    ...(lists ? [FAULTS_OF] : []),
  ].join('\n\n');
}

/** The generated type of a schema under `components`, unless several schemas compete for its name. */
function typeNameOf(document: OpenApiDocument, name: string): string | undefined {
  if (isTypeName(name)) return name;
  const wanted = pascalCase(name);
  const rivals = Object.keys(document.components?.schemas ?? {}).filter(
    (other) => pascalCase(other) === wanted,
  );
  return wanted !== '' && rivals.length === 1 ? wanted : undefined;
}

/** Whether a schema asks for more than a problem gives as it is. */
function saysSomething(field: Field): boolean {
  if (field.type !== 'object') return field.type !== undefined;
  return field.properties.size > 0 || field.other?.type !== undefined;
}
