import addFormats from 'ajv-formats';
import { OpenAPIBackend } from 'openapi-backend';
import { TOKEN } from '../invoice.mjs';
import { json, newApp } from './express-app.mjs';
import { created, found, handlersOf, listen, readDocument } from './listen.mjs';

const definition = readDocument();
const api = new OpenAPIBackend({
  definition,
  quick: true,
  coerceTypes: true,
  customizeAjv: (ajv) => addFormats(ajv),
});
api.register({
  ...handlersOf(
    definition,
    ({ request }, res) => res.json(found(Number(request.params.id))),
    ({ request }, res) => res.status(201).json(created(request.requestBody)),
  ),
  validationFail: ({ validation }, res) => res.status(400).json(validation.errors),
  unauthorizedHandler: (_, res) => res.status(401).json({}),
});
api.registerSecurityHandler('bearer', ({ request }) => request.headers.authorization === `Bearer ${TOKEN}`);
await api.init();
// It copies the request when it coerces, which would lose the getters of Express's.
const plain = ({ method, path, query, headers, body }) => ({ method, path, query, headers, body });
listen(newApp().use(json(), (req, res) => api.handleRequest(plain(req), res)));
