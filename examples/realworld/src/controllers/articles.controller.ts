import { inject } from 'openapi-scaffold';
import {
  ArticlesControllerBase,
  type ListArticlesRequest,
  type ListArticlesResponse,
  type CreateArticleRequest,
  type CreateArticleResponse,
  type GetFeedRequest,
  type GetFeedResponse,
  type GetArticleRequest,
  type GetArticleResponse,
  type UpdateArticleRequest,
  type UpdateArticleResponse,
  type DeleteArticleRequest,
  type DeleteArticleResponse,
  type FavoriteRequest,
  type FavoriteResponse,
  type UnfavoriteRequest,
  type UnfavoriteResponse,
} from '../generated/index.js';
import { Articles } from '../stores/articles.js';

export class ArticlesController extends ArticlesControllerBase {
  private readonly articles = inject(Articles);

  /** `GET /articles` */
  async listArticles({ query, context }: ListArticlesRequest): Promise<ListArticlesResponse> {
    return { status: 200, body: await this.articles.list(context.principal?.id, query) };
  }

  /** `POST /articles` */
  async createArticle({ body, context }: CreateArticleRequest): Promise<CreateArticleResponse> {
    const article = await this.articles.create(context.principal.id, body.article);
    return { status: 201, body: { article } };
  }

  /** `GET /articles/feed` */
  async getFeed({ query, context }: GetFeedRequest): Promise<GetFeedResponse> {
    const { id } = context.principal;
    return { status: 200, body: await this.articles.list(id, { ...query, followedBy: id }) };
  }

  /** `GET /articles/{slug}` */
  async getArticle({ path, context }: GetArticleRequest): Promise<GetArticleResponse> {
    const article = await this.articles.get(context.principal?.id, path.slug);
    return { status: 200, body: { article } };
  }

  /** `PUT /articles/{slug}` */
  async updateArticle({ path, body, context }: UpdateArticleRequest): Promise<UpdateArticleResponse> {
    const article = await this.articles.update(context.principal.id, path.slug, body.article);
    return { status: 200, body: { article } };
  }

  /** `DELETE /articles/{slug}` */
  async deleteArticle({ path, context }: DeleteArticleRequest): Promise<DeleteArticleResponse> {
    await this.articles.delete(context.principal.id, path.slug);
    return { status: 204 };
  }

  /** `POST /articles/{slug}/favorite` */
  async favorite({ path, context }: FavoriteRequest): Promise<FavoriteResponse> {
    const article = await this.articles.setFavorited(context.principal.id, path.slug, true);
    return { status: 200, body: { article } };
  }

  /** `DELETE /articles/{slug}/favorite` */
  async unfavorite({ path, context }: UnfavoriteRequest): Promise<UnfavoriteResponse> {
    const article = await this.articles.setFavorited(context.principal.id, path.slug, false);
    return { status: 200, body: { article } };
  }
}
