// Written by `scaffold sync`. Edits here are lost: change the document.
/* eslint-disable */
import { Controller, Delete, Get, Post, type Awaitable } from 'openapi-scaffold';
import type {
  ListCommentsRequest,
  ListCommentsResponse,
  CreateCommentRequest,
  CreateCommentResponse,
  DeleteCommentRequest,
  DeleteCommentResponse,
} from '../types.js';

@Controller({
  listComments: Get('/articles/{slug}/comments'),
  createComment: Post('/articles/{slug}/comments'),
  deleteComment: Delete('/articles/{slug}/comments/{id}'),
})
export abstract class CommentsControllerBase {
  /**
   * Read the discussion under an article, oldest first
   *
   * `GET /articles/{slug}/comments`
   */
  abstract listComments(request: ListCommentsRequest): Awaitable<ListCommentsResponse>;

  /**
   * Join the discussion under an article
   *
   * `POST /articles/{slug}/comments`
   */
  abstract createComment(request: CreateCommentRequest): Awaitable<CreateCommentResponse>;

  /**
   * Withdraw a comment of yours
   *
   * `DELETE /articles/{slug}/comments/{id}`
   */
  abstract deleteComment(request: DeleteCommentRequest): Awaitable<DeleteCommentResponse>;
}
