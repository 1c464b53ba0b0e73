import type { RequestContext } from '../handler.js';
import type { NamedToken } from './token.js';

/** The request's context, for providers whose scope is `request`. */
export const CurrentRequest: NamedToken<RequestContext> = { name: 'CurrentRequest' };
