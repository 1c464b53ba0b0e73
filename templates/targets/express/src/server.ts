import { serve } from 'openapi-scaffold/node';
import { api } from './api.js';
import { app } from './app.js';

// Listens on PORT, and shuts down cleanly on SIGTERM.
void serve(api, { app });
