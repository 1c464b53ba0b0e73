import { afterAll, describe, expect, test } from 'vitest';
import { Tokens } from '../src/accounts/tokens.js';
import { api } from '../src/api.js';
import { Database } from '../src/database/database.js';
import { migrate } from '../src/database/migrate.js';
import { migrations } from '../src/database/migrations.js';
import { createClient } from '../src/generated/client.js';
import { bodyOf, newUser, signUp, visitor } from './people.js';

const [ada, bob] = await Promise.all([signUp(), signUp()]);
const database = await api.resolve(Database);
afterAll(() => api.close());

describe('accounts', () => {
  test('a new password replaces the old, and only its hash is stored', async () => {
    const { client, email, password } = await signUp();
    const logIn = async (password: string) =>
      (await visitor.logIn({ body: { user: { email: email.toUpperCase(), password } } })).status;
    await bodyOf(200, client.updateAccount({ body: { user: { password: 'a new password' } } }));
    expect([await logIn(password), await logIn('a new password')]).toEqual([401, 200]);
    const rows = await database.query('select password_hash from users where email = $1', [email]);
    expect(rows).toEqual([{ password_hash: expect.stringMatching(/^scrypt(:[\da-f]+){5}$/) }]);
  });

  test.each(['username', 'email'] as const)('of those who race for one %s, one wins', async (field) => {
    const wanted = newUser()[field];
    const answers = await Promise.all(
      [1, 2, 3].map(() => visitor.register({ body: { user: { ...newUser(), [field]: wanted } } })),
    );
    expect(answers.map(({ status }) => status).sort()).toEqual([201, 422, 422]);
    expect(await bodyOf(422, ada.client.updateAccount({ body: { user: { [field]: wanted } } }))).toEqual({
      errors: { body: [`body/user/${field} is taken`] },
    });
  });

  test('a token needs its prefix, our signature and an account', async () => {
    const [{ id }] = await database.query<{ id: string }>('select id from users where email = $1', [
      ada.email,
    ]);
    const ours = await Tokens.open(database);
    const headers = [
      `Token ${await ours.sign(id)}`,
      await ours.sign(id),
      `Token ${await new Tokens(Buffer.alloc(32)).sign(id)}`,
      `Token ${await ours.sign(crypto.randomUUID())}`,
    ];
    const answers = await Promise.all(
      headers.map((token) => createClient({ api, credentials: { token } }).getAccount()),
    );
    expect(answers.map(({ status }) => status)).toEqual([200, 401, 401, 401]);
  });
});

describe('articles', () => {
  test('titles may repeat, and a link outlives a change of title', async () => {
    const [first, second] = [await ada.publish({ title: 'Café!' }), await ada.publish({ title: 'Café!' })];
    expect(first.slug).toMatch(/^cafe-\w+$/);
    expect(second.slug).not.toBe(first.slug);
    const path = { slug: first.slug };
    await bodyOf(200, ada.client.updateArticle({ path, body: { article: { title: 'Tea' } } }));
    expect((await bodyOf(200, visitor.getArticle({ path }))).article).toMatchObject({
      slug: expect.stringMatching(/^tea-/),
      body: first.body,
      createdAt: first.createdAt,
    });
  });

  test('tags come back sorted, once each, and as they were written', async () => {
    const { tagList } = await ada.publish({ tagList: ['b', 'a', 'b', 'NULL', `{"'\\,}`] });
    expect(tagList).toEqual(['NULL', 'a', 'b', `{"'\\,}`]);
    expect((await bodyOf(200, visitor.listTags())).tags).toEqual(expect.arrayContaining(tagList));
  });

  test('filters combine, and the count covers every page', async () => {
    const tag = crypto.randomUUID();
    const slugs: string[] = [];
    for (const who of [ada, bob, ada, ada]) slugs.push((await who.publish({ tagList: [tag] })).slug);
    await bob.client.favorite({ path: { slug: slugs[2] } });
    const list = async (query: object) => {
      const page = await bodyOf(200, visitor.listArticles({ query: { tag, ...query } }));
      return [page.articles.map(({ slug }) => slugs.indexOf(slug)), page.articlesCount];
    };
    expect(await list({ limit: 2, offset: 1 })).toEqual([[2, 1], 4]);
    expect(await list({ author: ada.username })).toEqual([[3, 2, 0], 3]);
    expect(await list({ author: ada.username, favorited: bob.username })).toEqual([[2], 1]);
    expect(await list({ author: "' or true --" })).toEqual([[], 0]);
    expect(await list({ limit: 2 ** 53 - 1, offset: 2 ** 53 - 1 })).toEqual([[], 4]);
  });

  test("following and favourites are the caller's own, and count once", async () => {
    const [author, { client }] = await Promise.all([signUp(), signUp()]);
    const { slug } = await author.publish();
    const [path, profile] = [{ slug }, { path: { username: author.username } }];
    await Promise.all([1, 2].flatMap(() => [client.follow(profile), client.favorite({ path })]));
    expect((await bodyOf(200, client.getFeed())).articles).toMatchObject([
      { slug, favorited: true, favoritesCount: 1, author: { following: true } },
    ]);
    expect((await bodyOf(200, client.getArticle({ path }))).article.favorited).toBe(true);
    expect(await bodyOf(200, visitor.getArticle({ path }))).toMatchObject({
      article: { favorited: false, favoritesCount: 1, author: { following: false } },
    });
    expect((await bodyOf(200, client.unfavorite({ path }))).article.favoritesCount).toBe(0);
    await client.unfollow(profile);
    expect(await bodyOf(200, client.getFeed())).toEqual({ articles: [], articlesCount: 0 });
  });

  test('only authors change what they wrote', async () => {
    const path = { slug: (await ada.publish()).slug };
    const { comment } = await bodyOf(
      200,
      bob.client.createComment({ path, body: { comment: { body: 'Hm' } } }),
    );
    const { id } = comment;
    await bodyOf(403, bob.client.updateArticle({ path, body: { article: { body: 'Mine' } } }));
    await bodyOf(403, bob.client.deleteArticle({ path }));
    await bodyOf(403, ada.client.deleteComment({ path: { ...path, id } }));
    await bodyOf(404, bob.client.deleteComment({ path: { slug: (await bob.publish()).slug, id } }));
    await bodyOf(404, bob.client.deleteComment({ path: { ...path, id: 2 ** 53 - 1 } }));
    expect(await bodyOf(200, visitor.listComments({ path }))).toEqual({ comments: [comment] });
    await bodyOf(204, ada.client.deleteArticle({ path }));
    await bodyOf(404, visitor.listComments({ path }));
  });

  test('a write that races with the deletion of its article lands or gets a 404', async () => {
    const path = { slug: (await ada.publish()).slug };
    const answers = await Promise.all([
      bob.client.favorite({ path }),
      ada.client.deleteArticle({ path }),
      ada.client.updateArticle({ path, body: { article: { body: 'Late' } } }),
      bob.client.createComment({ path, body: { comment: { body: 'Late' } } }),
    ]);
    expect(answers.map(({ status }) => status).join()).toMatch(/^(200|404),204,(200|404),(200|404)$/);
  });
});

test.each<[string, () => Promise<{ status: number }>]>([
  ['a NUL in a path', () => visitor.getProfile({ path: { username: 'a\0' } })],
  ['a NUL in a filter', () => visitor.listArticles({ query: { tag: '\0' } })],
  ['a NUL in a login', () => visitor.logIn({ body: { user: { email: '\0', password: 'x' } } })],
  ['a NUL in a body', () => ada.client.updateAccount({ body: { user: { bio: '\0' } } })],
  ['a name that no path can hold', () => ada.client.updateAccount({ body: { user: { username: '..' } } })],
  ['a huge offset', () => visitor.listArticles({ query: { offset: 1e20 } })],
  ['a huge id', () => ada.client.deleteComment({ path: { slug: 'a', id: 1e20 } })],
])('%s gets a 422', async (_, send) => {
  expect((await send()).status).toBe(422);
});

test('migrations run once, and one that fails leaves nothing behind', async () => {
  const broken = [...migrations, ['create table drafts ()'], ['select 1 / 0']];
  await expect(migrate(database, broken)).rejects.toThrow('division by zero');
  await migrate(database);
  expect(
    await database.query(
      `select max(version) as version, to_regclass('drafts')::text as drafts from migrations`,
    ),
  ).toEqual([{ version: migrations.length, drafts: null }]);
});
