import { subshapesOf, type Shape, type ShapeObject, type Shapes } from '../../spec/index.js';

interface Node {
  hides: boolean;
  users: Node[];
}

/** Knows which schemas lose a property in one direction, at any depth, and so need a type of their own. */
export class HiddenProperties {
  readonly #nodes = new Map<Shape, Node>();

  constructor(private readonly shapes: Shapes) {}

  /** Whether what a `$ref` stands for differs from the schema as it is written. */
  affects(use: Pick<ShapeObject, '$ref' | '$variant'>): boolean {
    if (this.shapes.direction === 'both') return false;
    if (use.$variant?.hidden) return true;
    // Lists in place of recursion: chains of references can be thousands long.
    const unread: [Shape, Node][] = [];
    const nodeOf = (target: Shape): Node => {
      let node = this.#nodes.get(target);
      if (!node) {
        this.#nodes.set(target, (node = { hides: false, users: [] }));
        unread.push([target, node]);
      }
      return node;
    };
    const root = nodeOf(this.shapes.target(use));
    for (let next = unread.pop(); next; next = unread.pop()) {
      const [shape, node] = next;
      if (typeof shape === 'boolean') continue;
      if (shape.$hidden ?? shape.$variant?.hidden) mark(node);
      if (shape.$ref !== undefined) {
        const used = nodeOf(this.shapes.target(shape));
        if (used.hides) mark(node);
        else used.users.push(node);
      }
      for (const sub of subshapesOf(shape)) unread.push([sub, node]);
    }
    return root.hides;
  }
}

function mark(start: Node): void {
  const pending = [start];
  for (const node of pending) {
    if (node.hides) continue;
    node.hides = true;
    for (const user of node.users) pending.push(user);
  }
}
