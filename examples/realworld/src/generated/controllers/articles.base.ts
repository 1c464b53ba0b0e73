// Written by `scaffold sync`. Edits here are lost: change the document.
/* eslint-disable */
import { Controller, Delete, Get, Post, Put, type Awaitable } from 'openapi-scaffold';
import type {
  ListArticlesRequest,
  ListArticlesResponse,
  CreateArticleRequest,
  CreateArticleResponse,
  GetFeedRequest,
  GetFeedResponse,
  GetArticleRequest,
  GetArticleResponse,
  UpdateArticleRequest,
  UpdateArticleResponse,
  DeleteArticleRequest,
  DeleteArticleResponse,
  FavoriteRequest,
  FavoriteResponse,
  UnfavoriteRequest,
  UnfavoriteResponse,
} from '../types.js';

@Controller({
  listArticles: Get('/articles'),
  createArticle: Post('/articles'),
  getFeed: Get('/articles/feed'),
  getArticle: Get('/articles/{slug}'),
  updateArticle: Put('/articles/{slug}'),
  deleteArticle: Delete('/articles/{slug}'),
  favorite: Post('/articles/{slug}/favorite'),
  unfavorite: Delete('/articles/{slug}/favorite'),
})
export abstract class ArticlesControllerBase {
  /**
   * Browse all articles, newest first
   *
   * An article must pass every filter that is given.
   *
   * `GET /articles`
   */
  abstract listArticles(request: ListArticlesRequest): Awaitable<ListArticlesResponse>;

  /**
   * Publish an article
   *
   * `POST /articles`
   */
  abstract createArticle(request: CreateArticleRequest): Awaitable<CreateArticleResponse>;

  /**
   * Browse the authors whom you follow, newest first
   *
   * `GET /articles/feed`
   */
  abstract getFeed(request: GetFeedRequest): Awaitable<GetFeedResponse>;

  /**
   * Read one article
   *
   * `GET /articles/{slug}`
   */
  abstract getArticle(request: GetArticleRequest): Awaitable<GetArticleResponse>;

  /**
   * Edit an article of yours
   *
   * A new title gives a new slug. Earlier slugs still lead to the article.
   *
   * `PUT /articles/{slug}`
   */
  abstract updateArticle(request: UpdateArticleRequest): Awaitable<UpdateArticleResponse>;

  /**
   * Withdraw an article of yours, with its comments
   *
   * `DELETE /articles/{slug}`
   */
  abstract deleteArticle(request: DeleteArticleRequest): Awaitable<DeleteArticleResponse>;

  /**
   * Put an article among your favourites
   *
   * `POST /articles/{slug}/favorite`
   */
  abstract favorite(request: FavoriteRequest): Awaitable<FavoriteResponse>;

  /**
   * Take an article out of your favourites
   *
   * `DELETE /articles/{slug}/favorite`
   */
  abstract unfavorite(request: UnfavoriteRequest): Awaitable<UnfavoriteResponse>;
}
