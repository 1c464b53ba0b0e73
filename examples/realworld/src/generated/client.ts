// Written by `scaffold sync`. Edits here are lost: change the document.
/* eslint-disable */
import { bindShapedClient } from 'openapi-scaffold/client';
import type { CallOptions, ClientOptions, ClientRequest, ClientResponse } from 'openapi-scaffold/client';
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

const spec = JSON.parse(`{
  "format": 1,
  "document": {
    "openapi": "3.1.0",
    "info": {"title":"","version":""},
    "paths": {
      "/users": {"post":{"operationId":"register","requestBody":{"content":{"application/json":{"schema":{"type":["object"]}}}},"responses":{"201":{"content":{"application/json":{"schema":{"type":"object","properties":{"user":{"$ref":"#/components/schemas/User"}}}}}},"422":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}}}}},
      "/users/login": {"post":{"operationId":"logIn","requestBody":{"content":{"application/json":{"schema":{"type":["object"]}}}},"responses":{"200":{"content":{"application/json":{"schema":{"type":"object","properties":{"user":{"$ref":"#/components/schemas/User"}}}}}},"401":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"422":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}}}}},
      "/user": {"get":{"operationId":"getAccount","security":[{"token":[]}],"responses":{"200":{"content":{"application/json":{"schema":{"type":"object","properties":{"user":{"$ref":"#/components/schemas/User"}}}}}},"401":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"422":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}}}},"put":{"operationId":"updateAccount","security":[{"token":[]}],"requestBody":{"content":{"application/json":{"schema":{"type":["object"]}}}},"responses":{"200":{"content":{"application/json":{"schema":{"type":"object","properties":{"user":{"$ref":"#/components/schemas/User"}}}}}},"401":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"422":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}}}}},
      "/profiles/{username}": {"get":{"operationId":"getProfile","security":[{"token":[]},{}],"parameters":[{"name":"username","in":"path","required":true}],"responses":{"200":{"content":{"application/json":{"schema":{"type":"object","properties":{"profile":{"$ref":"#/components/schemas/Profile"}}}}}},"404":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"422":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}}}}},
      "/profiles/{username}/follow": {"post":{"operationId":"follow","security":[{"token":[]}],"parameters":[{"name":"username","in":"path","required":true}],"responses":{"200":{"content":{"application/json":{"schema":{"type":"object","properties":{"profile":{"$ref":"#/components/schemas/Profile"}}}}}},"401":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"404":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"422":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}}}},"delete":{"operationId":"unfollow","security":[{"token":[]}],"parameters":[{"name":"username","in":"path","required":true}],"responses":{"200":{"content":{"application/json":{"schema":{"type":"object","properties":{"profile":{"$ref":"#/components/schemas/Profile"}}}}}},"401":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"404":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"422":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}}}}},
      "/articles": {"get":{"operationId":"listArticles","security":[{"token":[]},{}],"parameters":[{"name":"tag","in":"query"},{"name":"author","in":"query"},{"name":"favorited","in":"query"},{"name":"offset","in":"query"},{"name":"limit","in":"query"}],"responses":{"200":{"content":{"application/json":{"schema":{"type":"object","properties":{"articles":{"type":"array","items":{"$ref":"#/components/schemas/Article"}},"articlesCount":{"type":"integer"}}}}}},"422":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}}}},"post":{"operationId":"createArticle","security":[{"token":[]}],"requestBody":{"content":{"application/json":{"schema":{"type":["object"]}}}},"responses":{"201":{"content":{"application/json":{"schema":{"type":"object","properties":{"article":{"$ref":"#/components/schemas/Article"}}}}}},"401":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"422":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}}}}},
      "/articles/feed": {"get":{"operationId":"getFeed","security":[{"token":[]}],"parameters":[{"name":"offset","in":"query"},{"name":"limit","in":"query"}],"responses":{"200":{"content":{"application/json":{"schema":{"type":"object","properties":{"articles":{"type":"array","items":{"$ref":"#/components/schemas/Article"}},"articlesCount":{"type":"integer"}}}}}},"401":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"422":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}}}}},
      "/articles/{slug}": {"get":{"operationId":"getArticle","security":[{"token":[]},{}],"parameters":[{"name":"slug","in":"path","required":true}],"responses":{"200":{"content":{"application/json":{"schema":{"type":"object","properties":{"article":{"$ref":"#/components/schemas/Article"}}}}}},"404":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"422":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}}}},"put":{"operationId":"updateArticle","security":[{"token":[]}],"parameters":[{"name":"slug","in":"path","required":true}],"requestBody":{"content":{"application/json":{"schema":{"type":["object"]}}}},"responses":{"200":{"content":{"application/json":{"schema":{"type":"object","properties":{"article":{"$ref":"#/components/schemas/Article"}}}}}},"401":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"403":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"404":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"422":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}}}},"delete":{"operationId":"deleteArticle","security":[{"token":[]}],"parameters":[{"name":"slug","in":"path","required":true}],"responses":{"204":{},"401":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"403":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"404":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"422":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}}}}},
      "/articles/{slug}/favorite": {"post":{"operationId":"favorite","security":[{"token":[]}],"parameters":[{"name":"slug","in":"path","required":true}],"responses":{"200":{"content":{"application/json":{"schema":{"type":"object","properties":{"article":{"$ref":"#/components/schemas/Article"}}}}}},"401":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"404":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"422":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}}}},"delete":{"operationId":"unfavorite","security":[{"token":[]}],"parameters":[{"name":"slug","in":"path","required":true}],"responses":{"200":{"content":{"application/json":{"schema":{"type":"object","properties":{"article":{"$ref":"#/components/schemas/Article"}}}}}},"401":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"404":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"422":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}}}}},
      "/articles/{slug}/comments": {"get":{"operationId":"listComments","security":[{"token":[]},{}],"parameters":[{"name":"slug","in":"path","required":true}],"responses":{"200":{"content":{"application/json":{"schema":{"type":"object","properties":{"comments":{"type":"array","items":{"$ref":"#/components/schemas/Comment"}}}}}}},"404":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"422":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}}}},"post":{"operationId":"createComment","security":[{"token":[]}],"parameters":[{"name":"slug","in":"path","required":true}],"requestBody":{"content":{"application/json":{"schema":{"type":["object"]}}}},"responses":{"200":{"content":{"application/json":{"schema":{"type":"object","properties":{"comment":{"$ref":"#/components/schemas/Comment"}}}}}},"401":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"404":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"422":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}}}}},
      "/articles/{slug}/comments/{id}": {"delete":{"operationId":"deleteComment","security":[{"token":[]}],"parameters":[{"name":"slug","in":"path","required":true},{"name":"id","in":"path","required":true}],"responses":{"204":{},"401":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"403":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"404":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},"422":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}}}}},
      "/tags": {"get":{"operationId":"listTags","responses":{"200":{"content":{"application/json":{"schema":{"type":"object","properties":{"tags":{"type":"array","items":{"type":"string"}}}}}}},"422":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}}}}}
    },
    "components": {
      "securitySchemes": {
        "token": {"type":"apiKey","name":"Authorization","in":"header"}
      },
      "schemas": {
        "User": {"type":"object","additionalProperties":false,"properties":{"username":{"type":"string"},"email":{"type":"string"},"bio":{"type":"string"},"image":{"type":"string"},"token":{"type":"string"}}},
        "Errors": {"type":"object","properties":{"errors":{"type":"object","properties":{"body":{"type":"array","items":{"type":"string"}}}}}},
        "Profile": {"type":"object","additionalProperties":false,"properties":{"username":{"type":"string"},"bio":{"type":"string"},"image":{"type":"string"},"following":{"type":"boolean"}}},
        "Article": {"type":"object","properties":{"slug":{"type":"string"},"title":{"type":"string"},"description":{"type":"string"},"body":{"type":"string"},"tagList":{"type":"array","items":{"type":"string"}},"createdAt":{"type":"string","format":"date-time"},"updatedAt":{"type":"string","format":"date-time"},"favorited":{"type":"boolean"},"favoritesCount":{"type":"integer"},"author":{"$ref":"#/components/schemas/Profile"}}},
        "Comment": {"type":"object","properties":{"id":{"type":"integer","format":"int64"},"body":{"type":"string"},"createdAt":{"type":"string","format":"date-time"},"updatedAt":{"type":"string","format":"date-time"},"author":{"$ref":"#/components/schemas/Profile"}}}
      }
    }
  },
  "int64": "number",
  "dateTime": "string"
}`);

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
  return bindShapedClient<Client>(spec, routes, options);
}
