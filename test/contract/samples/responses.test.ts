import { describe, expect, it } from 'vitest';
import { arrayOf, documentWith, integer, json, object, string } from '../../serve.js';
import { sampling } from './sampling.js';

async function answering(response) {
  const made = await sampling(documentWith({ responses: { 200: { description: '', ...response } } }));
  const { content, headers } = made.response;
  return (options?) => made.samples.response(content[0] ?? headers[0], options) as any;
}
const user = object({
  id: integer,
  contactEmail: string,
  password: { ...string, writeOnly: true },
  links: arrayOf(object({ url: string })),
});

describe('response samples', () => {
  it('look plausible, and hold nothing that is write-only', async () => {
    expect((await answering(json(user)))()).toEqual({
      id: 1,
      contactEmail: 'maple@example.com',
      links: [{ url: 'https://example.com/maple' }],
    });
  });

  it('are the first valid example, or the named one', async () => {
    const examples = {
      bad: { value: { id: 'x' } },
      a: { value: { id: 7, password: 'p' } },
      b: { value: { id: 8 } },
    };
    const sample = await answering({ content: { 'application/json': { schema: user, examples } } });
    sample().id = 0;
    expect([sample(), sample({ example: 'b' })]).toEqual([{ id: 7 }, { id: 8 }]);
    expect(() => sample({ example: 'bad' })).toThrow('is not valid: /id must be an integer');
    expect(() => sample({ example: 'c' })).toThrow('There are: bad, a, b.');
  });

  it('depend on the salt alone when random', async () => {
    const sample = await answering(json({ ...user, example: { id: 7 } }));
    const [a, b, again] = [1, 2, 1].map((salt) => sample({ random: true, salt }));
    expect(a).toEqual(again);
    expect(a).not.toEqual(b);
  });

  it.each([
    [{ content: { 'application/x-ndjson': { schema: integer, example: '4\n5\n' } } }, [4, 5]],
    [{ content: { 'text/event-stream': { schema: object({ n: integer }) } } }, [{ n: 1 }]],
    [
      { content: { 'application/xml': { schema: user } } },
      '<root><id>1</id><contactEmail>maple@example.com</contactEmail><links><url>https://example.com/maple</url></links></root>',
    ],
    [
      {
        content: {
          'application/xml': {
            schema: object(
              {
                id: { ...string, xml: { attribute: true } },
                tags: arrayOf({ ...string, xml: { name: 'tag' } }, { xml: { wrapped: true } }),
              },
              { xml: { name: 'pet' } },
            ),
            example: { id: '"', tags: ['<'] },
          },
        },
      },
      '<pet id="&#34;"><tags><tag>&#60;</tag></tags></pet>',
    ],
    [{ content: { 'image/*': {} } }, expect.objectContaining({ type: 'image/png', size: 5 })],
    [{ headers: { Location: { schema: string, example: 'two\nlines' } } }, 'https://example.com/maple'],
  ])('suit %j', async (response, expected) => {
    expect((await answering(response))()).toEqual(expected);
  });
});
