import express from 'express';

export const shopCredentials = { staff: 'staff/secret+1', key: 'key&secret' };

const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const within = (value, least, most) => Number.isInteger(value) && value >= least && value <= most;
const text = (value, least = 0, most = Infinity) =>
  typeof value === 'string' && within([...value].length, least, most);
const whole = (value) => (/^\d+$/.test(value) ? Number(value) : NaN);

/** A shop that keeps its contract by hand, except for the one fault that is named. */
export function shopServer(fault = '') {
  const has = (name) => fault === name;
  const books = new Map();
  const notes = new Map();
  const taken = new Set();
  let lastId = 100;
  const refuse = (res, status, message = 'No') =>
    res.status(status).json(has('error of the wrong shape') && status === 400 ? { error: 1 } : { message });

  const isAuthor = (author) =>
    isObject(author) && within(author.age, 0, has('unchecked nested maximum') ? Infinity : 120);
  const rules = {
    title: (one) => text(one, has('unchecked minLength') ? 0 : 1, has('maxLength off by one') ? 29 : 30),
    price: (one) =>
      within(
        has('unchecked type') ? Number(one) : one,
        has('minimum off by one') ? 1 : 0,
        has('unchecked maximum') ? Infinity : 1000,
      ) ||
      (has('unchecked required') && one === undefined),
    genre: (one) =>
      has('unchecked enum')
        ? text(one)
        : one === 'poetry' || (one === 'prose' && !has('refused enum member')),
    code: (one) => text(one) && (has('unchecked pattern') || /^[A-Z]{3}$/.test(one)),
    blurb: text,
    cost: (one) => within(one, 0, 9),
    authors: (one) =>
      Array.isArray(one) && (one.length <= 3 || has('unchecked maxItems')) && one.every(isAuthor),
  };
  const isBook = (book) =>
    isObject(book) &&
    ['title', 'price', ...(has('optional field required') ? ['genre'] : []), ...Object.keys(book)].every(
      (key) => (Object.hasOwn(rules, key) ? rules[key](book[key]) : has('unknown property accepted')),
    );
  const shown = ({ cost, ...book }) => ({
    ...book,
    ...(has('wrong type') && { price: String(book.price) }),
    ...(has('missing field') && { title: undefined }),
    ...(has('null for a string') && { blurb: book.blurb ?? null }),
    ...(has('wrong format') && { added: 'yesterday' }),
    ...(has('extra field') && { internal: true }),
    ...(has('writeOnly sent back') && { cost }),
  });
  const staff = (req, res, next) => {
    const { authorization } = req.headers;
    if (has('ignored credentials') || (has('any token accepted') && authorization)) return next();
    if (has('500 without credentials') && !authorization) return refuse(res, 500);
    return authorization === `Bearer ${shopCredentials.staff}` ? next() : refuse(res, 401);
  };
  const book = (req, res, next) => {
    const id = whole(req.params.id);
    if (!(id >= 1)) return refuse(res, has('500 on a malformed id') ? 500 : 400);
    if (!books.has(id))
      return refuse(
        res,
        has('500 on an unknown id') || (has('500 on a deleted parent') && id > 100) ? 500 : 404,
      );
    req.book = books.get(id);
    next();
  };
  const only = (allow) => (_req, res) => {
    if (has('404 for a method')) return refuse(res, 404);
    if (!has('no Allow')) res.set('allow', has('false Allow') ? `${allow}, PUT` : allow);
    refuse(res, 405);
  };

  const app = express().use(express.json());
  app
    .route('/books')
    .get((req, res) => {
      const limit = whole(req.query.limit ?? '5');
      if (!within(limit, 1, has('unchecked query maximum') ? Infinity : 50)) return refuse(res, 400);
      if (has('hang')) return;
      if (has('dropped connection')) return req.socket.destroy();
      if (!has('missing header'))
        res.set('x-total', has('header of the wrong type') ? 'many' : `${books.size}`);
      if (has('wrong media type')) return res.type('html').send('[]');
      if (has('malformed JSON')) return res.type('json').send('[{');
      res.json([...books.values()].slice(0, limit).map(shown));
    })
    .post(staff, (req, res) => {
      if (!isBook(req.body)) return refuse(res, 400);
      if (has('500 on an empty string') && req.body.blurb === '')
        return refuse(res, 500, req.headers.authorization);
      const added = { ...req.body, id: ++lastId, added: new Date().toISOString() };
      if (!has('created resource not stored')) books.set(added.id, added);
      res.status(has('undocumented status') ? 200 : 201).json(shown(added));
    })
    .all(only('GET, HEAD, POST'));
  app
    .route('/books/:id')
    .get(book, (req, res) => res.json(shown(req.book)))
    .delete(staff, book, (req, res) => {
      if (!has('deleted resource still there')) books.delete(req.book.id);
      res.status(204).end();
    })
    .put((_req, res, next) => (has('undocumented method') ? res.json({}) : next()))
    .all(only('GET, DELETE'));
  app
    .route('/books/:id/notes')
    .post(book, (req, res) => {
      if (!within(req.body?.stars, 1, 5)) return refuse(res, 400);
      notes.set(`${req.book.id} ${++lastId}`, { id: lastId, stars: req.body.stars });
      res.status(201).json({ id: lastId, stars: req.body.stars });
    })
    .all(only('POST'));
  app
    .route('/books/:id/notes/:note')
    .get(book, (req, res) => {
      const note = notes.get(`${req.book.id} ${req.params.note}`);
      if (!note) return refuse(res, whole(req.params.note) >= 1 ? 404 : 400);
      res.json(has('wrong value in a nested resource') ? { ...note, stars: 6 } : note);
    })
    .all(only('GET'));
  app
    .route('/users')
    .post((req, res) => {
      const { email, name, password } = req.body ?? {};
      const isEmail = text(email) && (has('unchecked format') || /^[^@\s]+@[^@\s]+\.[^@\s]+$/.test(email));
      if (
        !isEmail ||
        !text(name, 1) ||
        !text(password, has('unchecked minLength beside a unique field') ? 0 : 8)
      )
        return refuse(res, 422);
      if (has('undocumented rejection') && name.length > 1) return refuse(res, 400);
      if (taken.has(email) || (taken.has(name) && !has('unchecked format'))) return refuse(res, 422, 'Taken');
      taken.add(email).add(name);
      res.status(201).json(has('password echoed') ? req.body : { email });
    })
    .all(only('POST'));
  app
    .route('/stock')
    .get(staff, (req, res) => {
      if (req.query.key !== shopCredentials.key && !has('second scheme ignored')) return refuse(res, 401);
      if (!['eu', 'us'].includes(req.get('x-region') ?? (has('unchecked header') && 'eu')))
        return refuse(res, 400);
      res.type('application/jsonl').write('{"count":1}\n{"count":2}\n');
      res.end(has('bad item in a stream') ? '{"count":-1}\n' : '');
    })
    .all(only('GET'));
  return app.use((_error, _req, res, _next) => refuse(res, 400));
}
