// Written by `scaffold sync`. Edits here are lost: change the document.
/* eslint-disable */
import type { Principal, RequestContext, ResponseCookies, ResponseHeaders } from 'openapi-scaffold';

/** Anything that PostgreSQL can store, which rules out the NUL character. */
export type Text = string;

/** It appears in paths, so it has no slash or control character, and is more than dots. */
export type Username = string;

export type Email = string;

export type Password = string;

export type Title = Text;

export type Summary = Text;

export type Prose = Text;

/** Stored in alphabetical order, each once. */
export type Tags = Text[];

export interface Registration {
  username: Username;
  email: Email;
  password: Password;
}

export interface Login {
  email: Text;
  password: Password;
}

/** What is left out stays as it is. */
export interface UserChanges {
  username?: Username;
  email?: Email;
  password?: Password;
  bio?: Summary;
  image?: Text;
}

export interface User {
  username: string;
  email: string;
  bio: string;
  image: string;
  token: string;
}

export interface Profile {
  username: string;
  bio: string;
  image: string;
  following: boolean;
}

export interface Draft {
  title: Title;
  description: Summary;
  body: Prose;
  tagList?: Tags;
}

/** What is left out stays as it is. */
export interface ArticleChanges {
  title?: Title;
  description?: Summary;
  body?: Prose;
}

export interface Article {
  slug: string;
  title: string;
  description: string;
  body: string;
  tagList: string[];
  createdAt: string;
  updatedAt: string;
  favorited: boolean;
  favoritesCount: number;
  author: Profile;
}

export interface Remark {
  body: Prose;
}

export interface Comment {
  id: number;
  body: string;
  createdAt: string;
  updatedAt: string;
  author: Profile;
}

export interface Errors {
  errors: { body: string[] };
}

/**
 * A request to `POST /users`, decoded and checked.
 *
 * Open an account
 */
export interface RegisterRequest {
  path: {};
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<undefined>;
  body: { user: Registration };
  contentType: 'application/json';
}

/** What `POST /users` may answer. */
export type RegisterResponse =
  | {
      /** The account, with a fresh token. */
      status: 201;
      body: { user: User };
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** A value is invalid, or belongs to another account. */
      status: 422;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `POST /users/login`, decoded and checked.
 *
 * Trade an email address and a password for a token
 */
export interface LogInRequest {
  path: {};
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<undefined>;
  body: { user: Login };
  contentType: 'application/json';
}

/** What `POST /users/login` may answer. */
export type LogInResponse =
  | {
      /** The account, with a fresh token. */
      status: 200;
      body: { user: User };
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** The credentials are missing or wrong. */
      status: 401;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** A value is invalid, or belongs to another account. */
      status: 422;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `GET /user`, decoded and checked.
 *
 * Read your own account
 */
export interface GetAccountRequest {
  path: {};
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<Principal<'token'>>;
  body: undefined;
  contentType: undefined;
}

/** What `GET /user` may answer. */
export type GetAccountResponse =
  | {
      /** The account, with a fresh token. */
      status: 200;
      body: { user: User };
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** The credentials are missing or wrong. */
      status: 401;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** A value is invalid, or belongs to another account. */
      status: 422;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `PUT /user`, decoded and checked.
 *
 * Change your own account
 */
export interface UpdateAccountRequest {
  path: {};
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<Principal<'token'>>;
  body: { user: UserChanges };
  contentType: 'application/json';
}

/** What `PUT /user` may answer. */
export type UpdateAccountResponse =
  | {
      /** The account, with a fresh token. */
      status: 200;
      body: { user: User };
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** The credentials are missing or wrong. */
      status: 401;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** A value is invalid, or belongs to another account. */
      status: 422;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `GET /profiles/{username}`, decoded and checked.
 *
 * Read what is public about someone
 */
export interface GetProfileRequest {
  path: { username: Text };
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<Principal<'token'> | undefined>;
  body: undefined;
  contentType: undefined;
}

/** What `GET /profiles/{username}` may answer. */
export type GetProfileResponse =
  | {
      /** The profile, as the caller sees it. */
      status: 200;
      body: { profile: Profile };
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** Nothing has that name. */
      status: 404;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** A value is invalid, or belongs to another account. */
      status: 422;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `POST /profiles/{username}/follow`, decoded and checked.
 *
 * Add someone's articles to your feed
 */
export interface FollowRequest {
  path: { username: Text };
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<Principal<'token'>>;
  body: undefined;
  contentType: undefined;
}

/** What `POST /profiles/{username}/follow` may answer. */
export type FollowResponse =
  | {
      /** The profile, as the caller sees it. */
      status: 200;
      body: { profile: Profile };
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** The credentials are missing or wrong. */
      status: 401;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** Nothing has that name. */
      status: 404;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** A value is invalid, or belongs to another account. */
      status: 422;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `DELETE /profiles/{username}/follow`, decoded and checked.
 *
 * Take someone's articles out of your feed
 */
export interface UnfollowRequest {
  path: { username: Text };
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<Principal<'token'>>;
  body: undefined;
  contentType: undefined;
}

/** What `DELETE /profiles/{username}/follow` may answer. */
export type UnfollowResponse =
  | {
      /** The profile, as the caller sees it. */
      status: 200;
      body: { profile: Profile };
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** The credentials are missing or wrong. */
      status: 401;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** Nothing has that name. */
      status: 404;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** A value is invalid, or belongs to another account. */
      status: 422;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `GET /articles`, decoded and checked.
 *
 * Browse all articles, newest first
 */
export interface ListArticlesRequest {
  path: {};
  query: {
    /** Keeps those that carry this tag. */
    tag?: Text;
    /** Keeps those that this username wrote. */
    author?: Text;
    /** Keeps those among this username's favourites. */
    favorited?: Text;
    /**
     * How many articles come before this page.
     * @default 0
     */
    offset: number;
    /**
     * The size of the page. Anything above 100 counts as 100.
     * @default 20
     */
    limit: number;
  };
  headers: {};
  cookies: {};
  context: RequestContext<Principal<'token'> | undefined>;
  body: undefined;
  contentType: undefined;
}

/** What `GET /articles` may answer. */
export type ListArticlesResponse =
  | {
      /** One page, and the number of articles on all pages. */
      status: 200;
      body: { articles: Article[]; articlesCount: number };
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** A value is invalid, or belongs to another account. */
      status: 422;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `POST /articles`, decoded and checked.
 *
 * Publish an article
 */
export interface CreateArticleRequest {
  path: {};
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<Principal<'token'>>;
  body: { article: Draft };
  contentType: 'application/json';
}

/** What `POST /articles` may answer. */
export type CreateArticleResponse =
  | {
      /** The article, as the caller sees it. */
      status: 201;
      body: { article: Article };
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** The credentials are missing or wrong. */
      status: 401;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** A value is invalid, or belongs to another account. */
      status: 422;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `GET /articles/feed`, decoded and checked.
 *
 * Browse the authors whom you follow, newest first
 */
export interface GetFeedRequest {
  path: {};
  query: {
    /**
     * How many articles come before this page.
     * @default 0
     */
    offset: number;
    /**
     * The size of the page. Anything above 100 counts as 100.
     * @default 20
     */
    limit: number;
  };
  headers: {};
  cookies: {};
  context: RequestContext<Principal<'token'>>;
  body: undefined;
  contentType: undefined;
}

/** What `GET /articles/feed` may answer. */
export type GetFeedResponse =
  | {
      /** One page, and the number of articles on all pages. */
      status: 200;
      body: { articles: Article[]; articlesCount: number };
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** The credentials are missing or wrong. */
      status: 401;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** A value is invalid, or belongs to another account. */
      status: 422;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `GET /articles/{slug}`, decoded and checked.
 *
 * Read one article
 */
export interface GetArticleRequest {
  path: { slug: Text };
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<Principal<'token'> | undefined>;
  body: undefined;
  contentType: undefined;
}

/** What `GET /articles/{slug}` may answer. */
export type GetArticleResponse =
  | {
      /** The article, as the caller sees it. */
      status: 200;
      body: { article: Article };
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** Nothing has that name. */
      status: 404;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** A value is invalid, or belongs to another account. */
      status: 422;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `PUT /articles/{slug}`, decoded and checked.
 *
 * Edit an article of yours
 */
export interface UpdateArticleRequest {
  path: { slug: Text };
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<Principal<'token'>>;
  body: { article: ArticleChanges };
  contentType: 'application/json';
}

/** What `PUT /articles/{slug}` may answer. */
export type UpdateArticleResponse =
  | {
      /** The article, as the caller sees it. */
      status: 200;
      body: { article: Article };
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** The credentials are missing or wrong. */
      status: 401;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** Only its author may do that. */
      status: 403;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** Nothing has that name. */
      status: 404;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** A value is invalid, or belongs to another account. */
      status: 422;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `DELETE /articles/{slug}`, decoded and checked.
 *
 * Withdraw an article of yours, with its comments
 */
export interface DeleteArticleRequest {
  path: { slug: Text };
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<Principal<'token'>>;
  body: undefined;
  contentType: undefined;
}

/** What `DELETE /articles/{slug}` may answer. */
export type DeleteArticleResponse =
  | {
      /** It is gone. */
      status: 204;
      body?: undefined;
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** The credentials are missing or wrong. */
      status: 401;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** Only its author may do that. */
      status: 403;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** Nothing has that name. */
      status: 404;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** A value is invalid, or belongs to another account. */
      status: 422;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `POST /articles/{slug}/favorite`, decoded and checked.
 *
 * Put an article among your favourites
 */
export interface FavoriteRequest {
  path: { slug: Text };
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<Principal<'token'>>;
  body: undefined;
  contentType: undefined;
}

/** What `POST /articles/{slug}/favorite` may answer. */
export type FavoriteResponse =
  | {
      /** The article, as the caller sees it. */
      status: 200;
      body: { article: Article };
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** The credentials are missing or wrong. */
      status: 401;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** Nothing has that name. */
      status: 404;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** A value is invalid, or belongs to another account. */
      status: 422;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `DELETE /articles/{slug}/favorite`, decoded and checked.
 *
 * Take an article out of your favourites
 */
export interface UnfavoriteRequest {
  path: { slug: Text };
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<Principal<'token'>>;
  body: undefined;
  contentType: undefined;
}

/** What `DELETE /articles/{slug}/favorite` may answer. */
export type UnfavoriteResponse =
  | {
      /** The article, as the caller sees it. */
      status: 200;
      body: { article: Article };
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** The credentials are missing or wrong. */
      status: 401;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** Nothing has that name. */
      status: 404;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** A value is invalid, or belongs to another account. */
      status: 422;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `GET /articles/{slug}/comments`, decoded and checked.
 *
 * Read the discussion under an article, oldest first
 */
export interface ListCommentsRequest {
  path: { slug: Text };
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<Principal<'token'> | undefined>;
  body: undefined;
  contentType: undefined;
}

/** What `GET /articles/{slug}/comments` may answer. */
export type ListCommentsResponse =
  | {
      /** Every comment on the article. */
      status: 200;
      body: { comments: Comment[] };
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** Nothing has that name. */
      status: 404;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** A value is invalid, or belongs to another account. */
      status: 422;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `POST /articles/{slug}/comments`, decoded and checked.
 *
 * Join the discussion under an article
 */
export interface CreateCommentRequest {
  path: { slug: Text };
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<Principal<'token'>>;
  body: { comment: Remark };
  contentType: 'application/json';
}

/** What `POST /articles/{slug}/comments` may answer. */
export type CreateCommentResponse =
  | {
      /** The comment as it was stored. */
      status: 200;
      body: { comment: Comment };
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** The credentials are missing or wrong. */
      status: 401;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** Nothing has that name. */
      status: 404;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** A value is invalid, or belongs to another account. */
      status: 422;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `DELETE /articles/{slug}/comments/{id}`, decoded and checked.
 *
 * Withdraw a comment of yours
 */
export interface DeleteCommentRequest {
  path: { slug: Text; id: number };
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<Principal<'token'>>;
  body: undefined;
  contentType: undefined;
}

/** What `DELETE /articles/{slug}/comments/{id}` may answer. */
export type DeleteCommentResponse =
  | {
      /** It is gone. */
      status: 204;
      body?: undefined;
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** The credentials are missing or wrong. */
      status: 401;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** Only its author may do that. */
      status: 403;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** Nothing has that name. */
      status: 404;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** A value is invalid, or belongs to another account. */
      status: 422;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };

/**
 * A request to `GET /tags`, decoded and checked.
 *
 * List the 100 most used tags
 */
export interface ListTagsRequest {
  path: {};
  query: {};
  headers: {};
  cookies: {};
  context: RequestContext<undefined>;
  body: undefined;
  contentType: undefined;
}

/** What `GET /tags` may answer. */
export type ListTagsResponse =
  | {
      /** The most used come first. */
      status: 200;
      body: { tags: string[] };
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    }
  | {
      /** A value is invalid, or belongs to another account. */
      status: 422;
      body: Errors;
      contentType?: 'application/json';
      headers?: ResponseHeaders;
      cookies?: ResponseCookies;
    };
