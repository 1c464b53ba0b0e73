import { inject } from 'openapi-scaffold';
import {
  CommentsControllerBase,
  type ListCommentsRequest,
  type ListCommentsResponse,
  type CreateCommentRequest,
  type CreateCommentResponse,
  type DeleteCommentRequest,
  type DeleteCommentResponse,
} from '../generated/index.js';
import { Comments } from '../stores/comments.js';

export class CommentsController extends CommentsControllerBase {
  private readonly comments = inject(Comments);

  /** `GET /articles/{slug}/comments` */
  async listComments({ path, context }: ListCommentsRequest): Promise<ListCommentsResponse> {
    const comments = await this.comments.list(context.principal?.id, path.slug);
    return { status: 200, body: { comments } };
  }

  /** `POST /articles/{slug}/comments` */
  async createComment({ path, body, context }: CreateCommentRequest): Promise<CreateCommentResponse> {
    const comment = await this.comments.create(context.principal.id, path.slug, body.comment.body);
    return { status: 200, body: { comment } };
  }

  /** `DELETE /articles/{slug}/comments/{id}` */
  async deleteComment({ path, context }: DeleteCommentRequest): Promise<DeleteCommentResponse> {
    await this.comments.delete(context.principal.id, path.slug, path.id);
    return { status: 204 };
  }
}
