// Written by `scaffold sync`. Edits here are lost: change the document.
/* eslint-disable */
import type * as api from './types.js';

/** What `createApi` knows of the document. */
export interface Wiring {
  /** The request and the response, by operationId and by route. */
  operations: {
    listArticles: [api.ListArticlesRequest, api.ListArticlesResponse];
    "GET /articles": [api.ListArticlesRequest, api.ListArticlesResponse];
    createArticle: [api.CreateArticleRequest, api.CreateArticleResponse];
    "POST /articles": [api.CreateArticleRequest, api.CreateArticleResponse];
    getFeed: [api.GetFeedRequest, api.GetFeedResponse];
    "GET /articles/feed": [api.GetFeedRequest, api.GetFeedResponse];
    getArticle: [api.GetArticleRequest, api.GetArticleResponse];
    "GET /articles/{slug}": [api.GetArticleRequest, api.GetArticleResponse];
    updateArticle: [api.UpdateArticleRequest, api.UpdateArticleResponse];
    "PUT /articles/{slug}": [api.UpdateArticleRequest, api.UpdateArticleResponse];
    deleteArticle: [api.DeleteArticleRequest, api.DeleteArticleResponse];
    "DELETE /articles/{slug}": [api.DeleteArticleRequest, api.DeleteArticleResponse];
    favorite: [api.FavoriteRequest, api.FavoriteResponse];
    "POST /articles/{slug}/favorite": [api.FavoriteRequest, api.FavoriteResponse];
    unfavorite: [api.UnfavoriteRequest, api.UnfavoriteResponse];
    "DELETE /articles/{slug}/favorite": [api.UnfavoriteRequest, api.UnfavoriteResponse];
    listComments: [api.ListCommentsRequest, api.ListCommentsResponse];
    "GET /articles/{slug}/comments": [api.ListCommentsRequest, api.ListCommentsResponse];
    createComment: [api.CreateCommentRequest, api.CreateCommentResponse];
    "POST /articles/{slug}/comments": [api.CreateCommentRequest, api.CreateCommentResponse];
    deleteComment: [api.DeleteCommentRequest, api.DeleteCommentResponse];
    "DELETE /articles/{slug}/comments/{id}": [api.DeleteCommentRequest, api.DeleteCommentResponse];
    getProfile: [api.GetProfileRequest, api.GetProfileResponse];
    "GET /profiles/{username}": [api.GetProfileRequest, api.GetProfileResponse];
    follow: [api.FollowRequest, api.FollowResponse];
    "POST /profiles/{username}/follow": [api.FollowRequest, api.FollowResponse];
    unfollow: [api.UnfollowRequest, api.UnfollowResponse];
    "DELETE /profiles/{username}/follow": [api.UnfollowRequest, api.UnfollowResponse];
    listTags: [api.ListTagsRequest, api.ListTagsResponse];
    "GET /tags": [api.ListTagsRequest, api.ListTagsResponse];
    register: [api.RegisterRequest, api.RegisterResponse];
    "POST /users": [api.RegisterRequest, api.RegisterResponse];
    logIn: [api.LogInRequest, api.LogInResponse];
    "POST /users/login": [api.LogInRequest, api.LogInResponse];
    getAccount: [api.GetAccountRequest, api.GetAccountResponse];
    "GET /user": [api.GetAccountRequest, api.GetAccountResponse];
    updateAccount: [api.UpdateAccountRequest, api.UpdateAccountResponse];
    "PUT /user": [api.UpdateAccountRequest, api.UpdateAccountResponse];
  };
  /** What the handler of each security scheme is given. */
  credentials: {
    token: string;
  };
}
