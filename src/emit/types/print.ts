import type Ts from 'typescript';
import { isIdentifier } from '../names/identifier.js';
import { docComment, indent, quote, type Doc } from '../source-text.js';
import { ts } from './libraries.js';
import { SyntaxTree } from './syntax-tree.js';
import type { TypeNode } from './type-node.js';

const WIDTH = 80;

/** Prints a declaration much as prettier would, which is too slow for the types of a large document. */
export function printDeclaration(name: string, type: TypeNode, doc: Doc): string {
  const tree = new SyntaxTree();
  const node = tree.of(type);
  const printer = new Printer(tree.docs);
  const text = ts.isTypeLiteralNode(node)
    ? `interface ${name} ${block(printer.members(node))}`
    : `type ${name} =${spaced(printer.type(node))};`;
  return `${docComment(doc)}export ${text}\n`;
}

/** Prints at the left margin. A union that takes several lines starts with a line break. */
class Printer {
  constructor(private readonly docs: ReadonlyMap<Ts.Node, Doc>) {}

  type(node: Ts.Node): string {
    if (ts.isTypeReferenceNode(node)) {
      const name = (node.typeName as Ts.Identifier).text;
      const args = node.typeArguments?.map((arg) => this.type(arg)) ?? [];
      return args.length === 0 ? name : `${name}<${closed(args.join(', '))}>`;
    }
    if (ts.isTypeLiteralNode(node)) {
      const members = this.members(node);
      return fits(members) ? `{ ${members.join('; ')} }` : block(members);
    }
    if (ts.isUnionTypeNode(node)) return this.#union(node.types.map((one) => this.#operand(one)));
    if (ts.isIntersectionTypeNode(node)) return node.types.map((one) => this.#operand(one)).join(' & ');
    if (ts.isParenthesizedTypeNode(node)) return this.type(node.type);
    if (ts.isArrayTypeNode(node)) return `${this.#operand(node.elementType)}[]`;
    if (ts.isTupleTypeNode(node)) return `[${node.elements.map((one) => this.type(one)).join(', ')}]`;
    if (ts.isOptionalTypeNode(node)) return `${this.#operand(node.type)}?`;
    if (ts.isRestTypeNode(node)) return `...${this.type(node.type)}`;
    if (ts.isLiteralTypeNode(node)) return this.type(node.literal);
    if (ts.isPrefixUnaryExpression(node)) return `-${this.type(node.operand)}`;
    if (ts.isNumericLiteral(node)) return node.text;
    // openapi-typescript passes a string literal off as an identifier that holds its JSON.
    if (ts.isIdentifier(node)) return quote(JSON.parse(node.text) as string);
    const keyword = ts.tokenToString(node.kind);
    if (keyword === undefined) throw new Error(`Cannot print a ${ts.SyntaxKind[node.kind]} as a type.`);
    return keyword;
  }

  members(node: Ts.TypeLiteralNode): string[] {
    return node.members.map((member) => {
      const { name, questionToken, type } = member as Ts.PropertySignature;
      const value = spaced(this.type(type as Ts.TypeNode));
      if (ts.isIndexSignatureDeclaration(member)) return `[key: string]:${value}`;
      const { text } = name as Ts.Identifier | Ts.StringLiteral | Ts.NumericLiteral;
      const doc = this.docs.get(member);
      return `${doc ? docComment(doc) : ''}${isIdentifier(text) ? text : quote(text)}${questionToken ? '?' : ''}:${value}`;
    });
  }

  #operand(node: Ts.TypeNode): string {
    if (ts.isParenthesizedTypeNode(node)) return this.#operand(node.type);
    const text = this.type(node);
    return ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node) ? `(${closed(text)})` : text;
  }

  #union(members: string[]): string {
    const [first = '', ...rest] = members;
    const hugs = first.startsWith('{\n') && rest.every((one) => /^\w+$/.test(one));
    if (fits(members) || (hugs && fits(rest))) return members.join(' | ');
    return members.map((member) => `\n  | ${indent(indent(member))}`).join('');
  }
}

function fits(texts: string[]): boolean {
  return (
    texts.reduce((sum, text) => sum + text.length + 3, 0) <= WIDTH &&
    !texts.some((text) => text.includes('\n'))
  );
}

function block(members: string[]): string {
  return `{\n${members.map((member) => `  ${indent(member)};\n`).join('')}}`;
}

function spaced(text: string): string {
  return text.startsWith('\n') ? text : ` ${text}`;
}

function closed(text: string): string {
  return text.startsWith('\n') ? `${text}\n` : text;
}
