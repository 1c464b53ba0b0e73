import { isObject, schemaName, type Outline } from '../../spec/index.js';

/** OpenAPI's XML Object. */
interface Xml {
  name?: string;
  namespace?: string;
  prefix?: string;
  attribute?: boolean;
  wrapped?: boolean;
  nodeType?: string;
}

/** A value as an XML document, laid out as the `xml` keywords of its schema say. */
export function xmlOf(outline: Outline, value: unknown): string {
  const name = (one: Outline): string | undefined =>
    schemaName(one.parts.find((part) => part.$ref)?.$ref ?? '');
  const root = name(outline) ?? 'root';
  if (!Array.isArray(value)) return element(outline, root, value);
  const items = value.map((item) => element(outline.item(), name(outline.item()) ?? 'item', item));
  return tagged(hintsOf(outline), root, '', items.join(''));
}

function element(outline: Outline, name: string, value: unknown): string {
  const xml = hintsOf(outline);
  if (Array.isArray(value)) {
    const wrapped = xml.wrapped ?? xml.nodeType === 'element';
    const itemName = (wrapped && xml.name) || name;
    const items = value.map((item, index) => element(outline.item(index), itemName, item)).join('');
    return wrapped ? tagged(xml, name, '', items) : items;
  }
  if (!isObject(value))
    return xml.nodeType === 'text' || xml.nodeType === 'cdata'
      ? escaped(value)
      : tagged(xml, name, '', escaped(value));
  let [attributes, content] = ['', ''];
  for (const [key, member] of Object.entries(value)) {
    const own = hintsOf(outline.property(key));
    if (own.attribute || own.nodeType === 'attribute')
      attributes += ` ${nameOf(own, key)}="${escaped(member)}"`;
    else content += element(outline.property(key), key, member);
  }
  return tagged(xml, name, attributes, content);
}

function tagged(xml: Xml, name: string, attributes: string, content: string): string {
  const tag = nameOf(xml, name);
  const namespace = xml.namespace
    ? ` xmlns${xml.prefix ? `:${safe(xml.prefix)}` : ''}="${escaped(xml.namespace)}"`
    : '';
  return `<${tag}${namespace}${attributes}>${content}</${tag}>`;
}

function hintsOf(outline: Outline): Xml {
  return Object.assign({}, ...outline.parts.map((part) => part.xml).reverse()) as Xml;
}

function nameOf({ prefix, name }: Xml, otherwise: string): string {
  return `${prefix ? `${safe(prefix)}:` : ''}${safe(name ?? otherwise)}`;
}

function safe(name: string): string {
  return String(name)
    .replace(/[^\p{L}\d_.-]/gu, '_')
    .replace(/^(?![\p{L}_])/u, '_');
}

function escaped(value: unknown): string {
  return String(value ?? '').replace(/[<>&"]/g, (char) => `&#${char.charCodeAt(0)};`);
}
