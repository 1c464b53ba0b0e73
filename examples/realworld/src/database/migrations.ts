/** The statements of each version, from 1. Add to the end, and never edit one that has been deployed. */
export const migrations: string[][] = [
  [
    `create table secrets (name text primary key, value text not null)`,
    `create table users (
      id uuid primary key default gen_random_uuid(),
      username text not null constraint users_username unique,
      email text not null,
      password_hash text not null,
      bio text not null default '',
      image text not null default ''
    )`,
    `create unique index users_email on users (lower(email))`,
    `create table follows (
      follower_id uuid references users on delete cascade,
      followed_id uuid references users on delete cascade,
      primary key (follower_id, followed_id)
    )`,
  ],
  [
    `create table articles (
      id bigint primary key generated always as identity,
      key text not null unique,
      author_id uuid not null references users on delete cascade,
      title text not null,
      description text not null,
      body text not null,
      created_at timestamptz not null default now(),
      updated_at timestamptz not null default now()
    )`,
    `create index on articles (author_id, id)`,
    `create table tags (
      article_id bigint references articles on delete cascade,
      tag text collate "C",
      primary key (article_id, tag)
    )`,
    `create index on tags (tag)`,
    `create table favorites (
      article_id bigint references articles on delete cascade,
      user_id uuid references users on delete cascade,
      primary key (article_id, user_id)
    )`,
    `create index on favorites (user_id)`,
    `create table comments (
      id bigint primary key generated always as identity,
      article_id bigint not null references articles on delete cascade,
      author_id uuid not null references users on delete cascade,
      body text not null,
      created_at timestamptz not null default now()
    )`,
    `create index on comments (article_id, id)`,
  ],
];
