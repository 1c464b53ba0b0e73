import addFormats from 'ajv-formats';
import { OpenAPIBackend } from 'openapi-backend';
import { PAGE } from '../invoice.mjs';
import { newApp } from './express-app.mjs';
import { created, found, handlersOf, listen, readDocument } from './listen.mjs';

const definition = readDocument();
const api = new OpenAPIBackend({
  definition,
  quick: true,
  coerceTypes: true,
  customizeAjv: (ajv) => addFormats(ajv),
});
api.register({
  ...handlersOf(definition, {
    get: async ({ request }, res) => res.json(found(Number(request.params.id))),
    create: async ({ request }, res) => res.status(201).json(created(request.requestBody)),
    list: async (_, res) => res.json(PAGE),
  }),
  validationFail: ({ validation }, res) => res.status(400).json(validation.errors),
});
await api.init();
// It copies the request when it coerces, which would lose the getters of Express's.
const plain = ({ method, path, query, headers, body }) => ({ method, path, query, headers, body });
listen(newApp().use((req, res) => api.handleRequest(plain(req), res)));
