import { inject } from 'openapi-scaffold';
import { TagsControllerBase, type ListTagsRequest, type ListTagsResponse } from '../generated/index.js';
import { Articles } from '../stores/articles.js';

export class TagsController extends TagsControllerBase {
  private readonly articles = inject(Articles);

  /** `GET /tags` */
  async listTags(_request: ListTagsRequest): Promise<ListTagsResponse> {
    const tags = await this.articles.popularTags();
    return { status: 200, body: { tags } };
  }
}
