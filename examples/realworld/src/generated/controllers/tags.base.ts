// Written by `scaffold sync`. Edits here are lost: change the document.
/* eslint-disable */
import { Controller, Get, type Awaitable } from 'openapi-scaffold';
import type { ListTagsRequest, ListTagsResponse } from '../types.js';

@Controller({
  listTags: Get('/tags'),
})
export abstract class TagsControllerBase {
  /**
   * List the 100 most used tags
   *
   * `GET /tags`
   */
  abstract listTags(request: ListTagsRequest): Awaitable<ListTagsResponse>;
}
