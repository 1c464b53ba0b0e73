// Written by `scaffold sync`. Edits here are lost: change the document.
/* eslint-disable */
import { bindClient } from 'openapi-scaffold/client';
import type { CallOptions, ClientOptions, ClientRequest, ClientResponse } from 'openapi-scaffold/client';
import { spec } from './spec.js';
import type * as api from './types.js';

/** One method for each operation. */
export interface Client {
  /**
   * Open an account
   *
   * `POST /users`
   */
  register: (
    request: ClientRequest<api.RegisterRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.RegisterResponse>>;

  /**
   * Trade an email address and a password for a token
   *
   * `POST /users/login`
   */
  logIn: (
    request: ClientRequest<api.LogInRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.LogInResponse>>;

  /**
   * Read your own account
   *
   * `GET /user`
   */
  getAccount: (
    request?: ClientRequest<api.GetAccountRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.GetAccountResponse>>;

  /**
   * Change your own account
   *
   * `PUT /user`
   */
  updateAccount: (
    request: ClientRequest<api.UpdateAccountRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.UpdateAccountResponse>>;

  /**
   * Read what is public about someone
   *
   * `GET /profiles/{username}`
   */
  getProfile: (
    request: ClientRequest<api.GetProfileRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.GetProfileResponse>>;

  /**
   * Add someone's articles to your feed
   *
   * `POST /profiles/{username}/follow`
   */
  follow: (
    request: ClientRequest<api.FollowRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.FollowResponse>>;

  /**
   * Take someone's articles out of your feed
   *
   * `DELETE /profiles/{username}/follow`
   */
  unfollow: (
    request: ClientRequest<api.UnfollowRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.UnfollowResponse>>;

  /**
   * Browse all articles, newest first
   *
   * `GET /articles`
   */
  listArticles: (
    request?: ClientRequest<api.ListArticlesRequest, { query: 'offset' | 'limit' }>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.ListArticlesResponse>>;

  /**
   * Publish an article
   *
   * `POST /articles`
   */
  createArticle: (
    request: ClientRequest<api.CreateArticleRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.CreateArticleResponse>>;

  /**
   * Browse the authors whom you follow, newest first
   *
   * `GET /articles/feed`
   */
  getFeed: (
    request?: ClientRequest<api.GetFeedRequest, { query: 'offset' | 'limit' }>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.GetFeedResponse>>;

  /**
   * Read one article
   *
   * `GET /articles/{slug}`
   */
  getArticle: (
    request: ClientRequest<api.GetArticleRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.GetArticleResponse>>;

  /**
   * Edit an article of yours
   *
   * `PUT /articles/{slug}`
   */
  updateArticle: (
    request: ClientRequest<api.UpdateArticleRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.UpdateArticleResponse>>;

  /**
   * Withdraw an article of yours, with its comments
   *
   * `DELETE /articles/{slug}`
   */
  deleteArticle: (
    request: ClientRequest<api.DeleteArticleRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.DeleteArticleResponse>>;

  /**
   * Put an article among your favourites
   *
   * `POST /articles/{slug}/favorite`
   */
  favorite: (
    request: ClientRequest<api.FavoriteRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.FavoriteResponse>>;

  /**
   * Take an article out of your favourites
   *
   * `DELETE /articles/{slug}/favorite`
   */
  unfavorite: (
    request: ClientRequest<api.UnfavoriteRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.UnfavoriteResponse>>;

  /**
   * Read the discussion under an article, oldest first
   *
   * `GET /articles/{slug}/comments`
   */
  listComments: (
    request: ClientRequest<api.ListCommentsRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.ListCommentsResponse>>;

  /**
   * Join the discussion under an article
   *
   * `POST /articles/{slug}/comments`
   */
  createComment: (
    request: ClientRequest<api.CreateCommentRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.CreateCommentResponse>>;

  /**
   * Withdraw a comment of yours
   *
   * `DELETE /articles/{slug}/comments/{id}`
   */
  deleteComment: (
    request: ClientRequest<api.DeleteCommentRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.DeleteCommentResponse>>;

  /**
   * List the 100 most used tags
   *
   * `GET /tags`
   */
  listTags: (
    request?: ClientRequest<api.ListTagsRequest>,
    options?: CallOptions,
  ) => Promise<ClientResponse<api.ListTagsResponse>>;
}

const routes = {
  register: 'POST /users',
  logIn: 'POST /users/login',
  getAccount: 'GET /user',
  updateAccount: 'PUT /user',
  getProfile: 'GET /profiles/{username}',
  follow: 'POST /profiles/{username}/follow',
  unfollow: 'DELETE /profiles/{username}/follow',
  listArticles: 'GET /articles',
  createArticle: 'POST /articles',
  getFeed: 'GET /articles/feed',
  getArticle: 'GET /articles/{slug}',
  updateArticle: 'PUT /articles/{slug}',
  deleteArticle: 'DELETE /articles/{slug}',
  favorite: 'POST /articles/{slug}/favorite',
  unfavorite: 'DELETE /articles/{slug}/favorite',
  listComments: 'GET /articles/{slug}/comments',
  createComment: 'POST /articles/{slug}/comments',
  deleteComment: 'DELETE /articles/{slug}/comments/{id}',
  listTags: 'GET /tags',
};

/** A client of the server at `baseUrl`, or of an `api` in this process. */
export function createClient(options: ClientOptions): Client {
  return bindClient<Client>(spec, routes, options);
}
