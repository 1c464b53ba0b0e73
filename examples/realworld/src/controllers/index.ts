import { ArticlesController } from './articles.controller.js';
import { CommentsController } from './comments.controller.js';
import { ProfilesController } from './profiles.controller.js';
import { TagsController } from './tags.controller.js';
import { UsersController } from './users.controller.js';

/** The controllers that the app serves. `scaffold sync` adds each new one. */
export const controllers = [
  ArticlesController,
  CommentsController,
  ProfilesController,
  TagsController,
  UsersController,
];
