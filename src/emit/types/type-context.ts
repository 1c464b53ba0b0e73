import type { Shape, ShapeObject, Shapes, Spec } from '../../spec/index.js';
import type { Doc } from '../source-text.js';
import type { Scope } from './scope.js';
import type { TypeNode } from './type-node.js';

/** What it takes to turn the shapes of one direction into types. */
export interface TypeContext {
  spec: Spec;
  scope: Scope;
  shapes: Shapes;
  /** Whether types allow all that a handler may give for a value, such as a `Date` for a day. */
  wide?: boolean;
  /** How many merged properties the shape stands in. */
  merges?: number;
  /** The named type that a `$ref` stands for. */
  refer(use: Pick<ShapeObject, '$ref' | '$variant'>): TypeNode;
}

/** Where a shape stands. */
export interface ShapePosition {
  /** The shapes around it that apply to the same value, outermost first. */
  around: ShapeObject[];
  /** Gives another type to a property of the value, or with no name, to its undeclared properties. */
  retype?: (name: string | undefined, shape: Shape) => TypeNode | undefined;
}

/** What a shape says about itself to a reader. */
export function docOf(shape: Shape): Doc {
  if (typeof shape === 'boolean') return {};
  return { text: [shape.description ?? shape.title], default: shape.default, deprecated: shape.deprecated };
}

/** Some shapes and all that they take in through `$ref` and `allOf`. */
export function conjunctsOf(shapes: Shapes, roots: Shape[]): ShapeObject[] {
  const found = new Set<Shape>(roots);
  for (const shape of found) {
    if (typeof shape === 'object')
      for (const part of [shapes.target(shape), ...(shape.allOf ?? [])]) found.add(part);
  }
  return [...found].filter((shape) => typeof shape === 'object');
}
