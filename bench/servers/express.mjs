import { newApp, withRoutes } from './express-app.mjs';
import { listen, readDocument } from './listen.mjs';

listen(withRoutes(newApp(), readDocument()));
