// Written by `scaffold sync`. Edits here are lost: change the document.
/* eslint-disable */
import { bindClient } from 'openapi-scaffold/client';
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
    "paths": {
      "/users": {"post":{"operationId":"register","security":[],"requestBody":{"required":true,"content":{"application/json":{"schema":{"type":"object","required":["user"],"properties":{"user":{"$ref":"#/components/schemas/Registration"}}}}}},"responses":{"201":{"$ref":"#/components/responses/OneUser"},"422":{"$ref":"#/components/responses/Refused"}}}},
      "/users/login": {"post":{"operationId":"logIn","security":[],"requestBody":{"required":true,"content":{"application/json":{"schema":{"type":"object","required":["user"],"properties":{"user":{"$ref":"#/components/schemas/Login"}}}}}},"responses":{"200":{"$ref":"#/components/responses/OneUser"},"401":{"$ref":"#/components/responses/NotSignedIn"},"422":{"$ref":"#/components/responses/Refused"}}}},
      "/user": {"get":{"operationId":"getAccount","security":[{"token":[]}],"responses":{"200":{"$ref":"#/components/responses/OneUser"},"401":{"$ref":"#/components/responses/NotSignedIn"},"422":{"$ref":"#/components/responses/Refused"}}},"put":{"operationId":"updateAccount","security":[{"token":[]}],"requestBody":{"required":true,"content":{"application/json":{"schema":{"type":"object","required":["user"],"properties":{"user":{"$ref":"#/components/schemas/UserChanges"}}}}}},"responses":{"200":{"$ref":"#/components/responses/OneUser"},"401":{"$ref":"#/components/responses/NotSignedIn"},"422":{"$ref":"#/components/responses/Refused"}}}},
      "/profiles/{username}": {"parameters":[{"$ref":"#/components/parameters/username"}],"get":{"operationId":"getProfile","security":[{"token":[]},{}],"responses":{"200":{"$ref":"#/components/responses/OneProfile"},"404":{"$ref":"#/components/responses/Missing"},"422":{"$ref":"#/components/responses/Refused"}}}},
      "/profiles/{username}/follow": {"parameters":[{"$ref":"#/components/parameters/username"}],"post":{"operationId":"follow","security":[{"token":[]}],"responses":{"200":{"$ref":"#/components/responses/OneProfile"},"401":{"$ref":"#/components/responses/NotSignedIn"},"404":{"$ref":"#/components/responses/Missing"},"422":{"$ref":"#/components/responses/Refused"}}},"delete":{"operationId":"unfollow","security":[{"token":[]}],"responses":{"200":{"$ref":"#/components/responses/OneProfile"},"401":{"$ref":"#/components/responses/NotSignedIn"},"404":{"$ref":"#/components/responses/Missing"},"422":{"$ref":"#/components/responses/Refused"}}}},
      "/articles": {"get":{"operationId":"listArticles","security":[{"token":[]},{}],"parameters":[{"name":"tag","in":"query","schema":{"$ref":"#/components/schemas/Text"}},{"name":"author","in":"query","schema":{"$ref":"#/components/schemas/Text"}},{"name":"favorited","in":"query","schema":{"$ref":"#/components/schemas/Text"}},{"$ref":"#/components/parameters/offset"},{"$ref":"#/components/parameters/limit"}],"responses":{"200":{"$ref":"#/components/responses/ArticlePage"},"422":{"$ref":"#/components/responses/Refused"}}},"post":{"operationId":"createArticle","security":[{"token":[]}],"requestBody":{"required":true,"content":{"application/json":{"schema":{"type":"object","required":["article"],"properties":{"article":{"$ref":"#/components/schemas/Draft"}}}}}},"responses":{"201":{"$ref":"#/components/responses/OneArticle"},"401":{"$ref":"#/components/responses/NotSignedIn"},"422":{"$ref":"#/components/responses/Refused"}}}},
      "/articles/feed": {"get":{"operationId":"getFeed","security":[{"token":[]}],"parameters":[{"$ref":"#/components/parameters/offset"},{"$ref":"#/components/parameters/limit"}],"responses":{"200":{"$ref":"#/components/responses/ArticlePage"},"401":{"$ref":"#/components/responses/NotSignedIn"},"422":{"$ref":"#/components/responses/Refused"}}}},
      "/articles/{slug}": {"parameters":[{"$ref":"#/components/parameters/slug"}],"get":{"operationId":"getArticle","security":[{"token":[]},{}],"responses":{"200":{"$ref":"#/components/responses/OneArticle"},"404":{"$ref":"#/components/responses/Missing"},"422":{"$ref":"#/components/responses/Refused"}}},"put":{"operationId":"updateArticle","security":[{"token":[]}],"requestBody":{"required":true,"content":{"application/json":{"schema":{"type":"object","required":["article"],"properties":{"article":{"$ref":"#/components/schemas/ArticleChanges"}}}}}},"responses":{"200":{"$ref":"#/components/responses/OneArticle"},"401":{"$ref":"#/components/responses/NotSignedIn"},"403":{"$ref":"#/components/responses/NotYours"},"404":{"$ref":"#/components/responses/Missing"},"422":{"$ref":"#/components/responses/Refused"}}},"delete":{"operationId":"deleteArticle","security":[{"token":[]}],"responses":{"204":{},"401":{"$ref":"#/components/responses/NotSignedIn"},"403":{"$ref":"#/components/responses/NotYours"},"404":{"$ref":"#/components/responses/Missing"},"422":{"$ref":"#/components/responses/Refused"}}}},
      "/articles/{slug}/favorite": {"parameters":[{"$ref":"#/components/parameters/slug"}],"post":{"operationId":"favorite","security":[{"token":[]}],"responses":{"200":{"$ref":"#/components/responses/OneArticle"},"401":{"$ref":"#/components/responses/NotSignedIn"},"404":{"$ref":"#/components/responses/Missing"},"422":{"$ref":"#/components/responses/Refused"}}},"delete":{"operationId":"unfavorite","security":[{"token":[]}],"responses":{"200":{"$ref":"#/components/responses/OneArticle"},"401":{"$ref":"#/components/responses/NotSignedIn"},"404":{"$ref":"#/components/responses/Missing"},"422":{"$ref":"#/components/responses/Refused"}}}},
      "/articles/{slug}/comments": {"parameters":[{"$ref":"#/components/parameters/slug"}],"get":{"operationId":"listComments","security":[{"token":[]},{}],"responses":{"200":{"$ref":"#/components/responses/AllComments"},"404":{"$ref":"#/components/responses/Missing"},"422":{"$ref":"#/components/responses/Refused"}}},"post":{"operationId":"createComment","security":[{"token":[]}],"requestBody":{"required":true,"content":{"application/json":{"schema":{"type":"object","required":["comment"],"properties":{"comment":{"$ref":"#/components/schemas/Remark"}}}}}},"responses":{"200":{"$ref":"#/components/responses/OneComment"},"401":{"$ref":"#/components/responses/NotSignedIn"},"404":{"$ref":"#/components/responses/Missing"},"422":{"$ref":"#/components/responses/Refused"}}}},
      "/articles/{slug}/comments/{id}": {"parameters":[{"$ref":"#/components/parameters/slug"},{"$ref":"#/components/parameters/commentId"}],"delete":{"operationId":"deleteComment","security":[{"token":[]}],"responses":{"204":{},"401":{"$ref":"#/components/responses/NotSignedIn"},"403":{"$ref":"#/components/responses/NotYours"},"404":{"$ref":"#/components/responses/Missing"},"422":{"$ref":"#/components/responses/Refused"}}}},
      "/tags": {"get":{"operationId":"listTags","security":[],"responses":{"200":{"$ref":"#/components/responses/PopularTags"},"422":{"$ref":"#/components/responses/Refused"}}}}
    },
    "components": {
      "securitySchemes": {
        "token": {"type":"apiKey","in":"header","name":"Authorization"}
      },
      "parameters": {
        "username": {"name":"username","in":"path","required":true,"schema":{"$ref":"#/components/schemas/Text"}},
        "slug": {"name":"slug","in":"path","required":true,"schema":{"$ref":"#/components/schemas/Text"}},
        "commentId": {"name":"id","in":"path","required":true,"schema":{"type":"integer","format":"int64"}},
        "offset": {"name":"offset","in":"query","schema":{"type":"integer","format":"int64"}},
        "limit": {"name":"limit","in":"query","schema":{"type":"integer"}}
      },
      "responses": {
        "OneUser": {"content":{"application/json":{"schema":{"type":"object","required":["user"],"properties":{"user":{"$ref":"#/components/schemas/User"}}}}}},
        "OneProfile": {"content":{"application/json":{"schema":{"type":"object","required":["profile"],"properties":{"profile":{"$ref":"#/components/schemas/Profile"}}}}}},
        "OneArticle": {"content":{"application/json":{"schema":{"type":"object","required":["article"],"properties":{"article":{"$ref":"#/components/schemas/Article"}}}}}},
        "ArticlePage": {"content":{"application/json":{"schema":{"type":"object","required":["articles","articlesCount"],"properties":{"articles":{"type":"array","items":{"$ref":"#/components/schemas/Article"}},"articlesCount":{"type":"integer"}}}}}},
        "OneComment": {"content":{"application/json":{"schema":{"type":"object","required":["comment"],"properties":{"comment":{"$ref":"#/components/schemas/Comment"}}}}}},
        "AllComments": {"content":{"application/json":{"schema":{"type":"object","required":["comments"],"properties":{"comments":{"type":"array","items":{"$ref":"#/components/schemas/Comment"}}}}}}},
        "PopularTags": {"content":{"application/json":{"schema":{"type":"object","required":["tags"],"properties":{"tags":{"type":"array","items":{"type":"string"}}}}}}},
        "NotSignedIn": {"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},
        "NotYours": {"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},
        "Missing": {"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}},
        "Refused": {"content":{"application/json":{"schema":{"$ref":"#/components/schemas/Errors"}}}}
      },
      "schemas": {
        "Text": {"type":"string"},
        "Username": {"type":"string"},
        "Email": {"type":"string","format":"email"},
        "Password": {"type":"string","format":"password"},
        "Title": {"$ref":"#/components/schemas/Text"},
        "Summary": {"$ref":"#/components/schemas/Text"},
        "Prose": {"$ref":"#/components/schemas/Text"},
        "Tags": {"type":"array","items":{"$ref":"#/components/schemas/Text"}},
        "Registration": {"type":"object","required":["username","email","password"],"properties":{"username":{"$ref":"#/components/schemas/Username"},"email":{"$ref":"#/components/schemas/Email"},"password":{"$ref":"#/components/schemas/Password"}}},
        "Login": {"type":"object","required":["email","password"],"properties":{"email":{"$ref":"#/components/schemas/Text"},"password":{"$ref":"#/components/schemas/Password"}}},
        "UserChanges": {"type":"object","properties":{"username":{"$ref":"#/components/schemas/Username"},"email":{"$ref":"#/components/schemas/Email"},"password":{"$ref":"#/components/schemas/Password"},"bio":{"$ref":"#/components/schemas/Summary"},"image":{"$ref":"#/components/schemas/Text"}}},
        "User": {"type":"object","required":["username","email","bio","image","token"],"additionalProperties":false,"properties":{"username":{"type":"string"},"email":{"type":"string"},"bio":{"type":"string"},"image":{"type":"string"},"token":{"type":"string"}}},
        "Profile": {"type":"object","required":["username","bio","image","following"],"additionalProperties":false,"properties":{"username":{"type":"string"},"bio":{"type":"string"},"image":{"type":"string"},"following":{"type":"boolean"}}},
        "Draft": {"type":"object","required":["title","description","body"],"properties":{"title":{"$ref":"#/components/schemas/Title"},"description":{"$ref":"#/components/schemas/Summary"},"body":{"$ref":"#/components/schemas/Prose"},"tagList":{"$ref":"#/components/schemas/Tags"}}},
        "ArticleChanges": {"type":"object","properties":{"title":{"$ref":"#/components/schemas/Title"},"description":{"$ref":"#/components/schemas/Summary"},"body":{"$ref":"#/components/schemas/Prose"}}},
        "Article": {"type":"object","required":["slug","title","description","body","tagList","createdAt","updatedAt","favorited","favoritesCount","author"],"properties":{"slug":{"type":"string"},"title":{"type":"string"},"description":{"type":"string"},"body":{"type":"string"},"tagList":{"type":"array","items":{"type":"string"}},"createdAt":{"type":"string","format":"date-time"},"updatedAt":{"type":"string","format":"date-time"},"favorited":{"type":"boolean"},"favoritesCount":{"type":"integer"},"author":{"$ref":"#/components/schemas/Profile"}}},
        "Remark": {"type":"object","required":["body"],"properties":{"body":{"$ref":"#/components/schemas/Prose"}}},
        "Comment": {"type":"object","required":["id","body","createdAt","updatedAt","author"],"properties":{"id":{"type":"integer","format":"int64"},"body":{"type":"string"},"createdAt":{"type":"string","format":"date-time"},"updatedAt":{"type":"string","format":"date-time"},"author":{"$ref":"#/components/schemas/Profile"}}},
        "Errors": {"type":"object","required":["errors"],"properties":{"errors":{"type":"object","required":["body"],"properties":{"body":{"type":"array","items":{"type":"string"}}}}}}
      }
    },
    "info": {"title":"","version":""}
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
  return bindClient<Client>(spec, routes, options);
}
