import express, { type Express } from 'express';
import { toExpress } from 'openapi-scaffold/express';
import { api } from './api.js';

export const app: Express = express();

app.disable('x-powered-by');
// Middleware goes above this line. Paths that the document does not have go on to what is below it.
app.use(toExpress(api));
