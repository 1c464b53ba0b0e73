const json = (name) => ({ 'application/json': { schema: { $ref: `#/components/schemas/${name}` } } });

const invoiceSchema = () => ({
  type: 'object',
  required: ['email', 'items'],
  properties: {
    id: { type: 'integer' },
    email: { type: 'string', format: 'email' },
    state: { type: 'string', enum: ['draft', 'open', 'paid'] },
    memo: { type: 'string', maxLength: 500 },
    items: {
      type: 'array',
      minItems: 1,
      items: {
        type: 'object',
        required: ['code', 'quantity'],
        properties: {
          code: { type: 'string', pattern: '^[A-Z0-9-]+$' },
          quantity: { type: 'integer', minimum: 1 },
          price: { type: 'number' },
        },
      },
    },
  },
});

/** A document of `count` operations, in pairs that create and read an invoice. The last three are the measured ones. */
export function loadDocument(count) {
  const paths = {};
  const schemas = {};
  const read = (name, operationId, tags) => ({
    operationId,
    tags,
    parameters: [
      { name: 'id', in: 'path', required: true, schema: { type: 'integer', minimum: 1 } },
      { name: 'limit', in: 'query', schema: { type: 'integer', maximum: 100, default: 20 } },
    ],
    responses: { 200: { description: 'The invoice', content: json(name) } },
  });
  const create = (name, tags) => ({
    operationId: `create${name}`,
    tags,
    requestBody: { required: true, content: json(name) },
    responses: { 201: { description: 'The new invoice', content: json(name) } },
  });
  for (let index = 0; index < count - 3; index++) {
    const pair = Math.floor(index / 2);
    const [name, tags] = [`Filler${pair}`, [`group${Math.floor(pair / 10)}`]];
    schemas[name] = invoiceSchema();
    if (index % 2 === 0) paths[`/filler${pair}`] = { post: create(name, tags) };
    else paths[`/filler${pair}/{id}`] = { get: read(name, `get${name}`, tags) };
  }
  schemas.Invoice = invoiceSchema();
  const page = { type: 'array', items: { $ref: '#/components/schemas/Invoice' } };
  paths['/invoices'] = {
    post: create('Invoice', ['invoices']),
    get: {
      operationId: 'listInvoices',
      tags: ['invoices'],
      responses: { 200: { description: 'A page', content: { 'application/json': { schema: page } } } },
    },
  };
  paths['/invoices/{id}'] = { get: read('Invoice', 'getInvoice', ['invoices']) };
  return { openapi: '3.0.3', info: { title: 'Invoices', version: '1' }, paths, components: { schemas } };
}
