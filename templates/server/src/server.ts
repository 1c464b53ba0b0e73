import { serve } from 'openapi-scaffold/node';
import { api } from './api.js';

// Listens on PORT, and shuts down cleanly on SIGTERM.
void serve(api);
