import { middleware } from 'express-openapi-validator';
import { TOKEN } from '../invoice.mjs';
import { json, newApp, withRoutes } from './express-app.mjs';
import { listen, readDocument } from './listen.mjs';

const apiSpec = readDocument();
const validateSecurity = { handlers: { bearer: (req) => req.headers.authorization === `Bearer ${TOKEN}` } };
listen(withRoutes(newApp().use(json(), middleware({ apiSpec, validateSecurity })), apiSpec));
