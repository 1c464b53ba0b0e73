// Written by `scaffold sync`. Edits here are lost: change the document.
/* eslint-disable */
import type { Spec } from 'openapi-scaffold';
import { spec as value } from './spec.js';
import type { Wiring } from './wiring.js';

export const spec = value as Spec<Wiring>;
export { ArticlesControllerBase } from './controllers/articles.base.js';
export { CommentsControllerBase } from './controllers/comments.base.js';
export { ProfilesControllerBase } from './controllers/profiles.base.js';
export { TagsControllerBase } from './controllers/tags.base.js';
export { UsersControllerBase } from './controllers/users.base.js';
export type * from './types.js';
