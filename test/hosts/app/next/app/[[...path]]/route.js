import { toFetch } from 'openapi-scaffold/fetch';
import { api } from '../../../api.js';

const handler = toFetch(api);

export { handler as DELETE, handler as GET, handler as HEAD, handler as OPTIONS };
export { handler as PATCH, handler as POST, handler as PUT };
