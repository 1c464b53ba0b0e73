import { middleware } from 'express-openapi-validator';
import { newApp, withRoutes } from './express-app.mjs';
import { listen, readDocument } from './listen.mjs';

const apiSpec = readDocument();
listen(withRoutes(newApp().use(middleware({ apiSpec })), apiSpec));
