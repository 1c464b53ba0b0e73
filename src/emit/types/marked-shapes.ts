import { subshapesOf, type Shape, type ShapeObject, type Shapes } from '../../spec/index.js';

interface Node {
  marked: boolean;
  users: Node[];
}

/** Knows which schemas hold a shape that passes a test, at any depth, and so need a type of their own. */
export class MarkedShapes {
  readonly #nodes = new Map<Shape, Node>();

  constructor(
    private readonly shapes: Shapes,
    private readonly test: (shape: ShapeObject) => unknown,
  ) {}

  /** Whether what a `$ref` stands for holds one. */
  affects(use: Pick<ShapeObject, '$ref' | '$variant'>): boolean {
    if (this.test(use)) return true;
    // Lists in place of recursion: chains of references can be thousands long.
    const unread: [Shape, Node][] = [];
    const nodeOf = (target: Shape): Node => {
      let node = this.#nodes.get(target);
      if (!node) {
        this.#nodes.set(target, (node = { marked: false, users: [] }));
        unread.push([target, node]);
      }
      return node;
    };
    const root = nodeOf(this.shapes.target(use));
    for (let next = unread.pop(); next; next = unread.pop()) {
      const [shape, node] = next;
      if (typeof shape === 'boolean') continue;
      if (this.test(shape)) mark(node);
      if (shape.$ref !== undefined) {
        const used = nodeOf(this.shapes.target(shape));
        if (used.marked) mark(node);
        else used.users.push(node);
      }
      for (const sub of subshapesOf(shape)) unread.push([sub, node]);
    }
    return root.marked;
  }
}

function mark(start: Node): void {
  const pending = [start];
  for (const node of pending) {
    if (node.marked) continue;
    node.marked = true;
    for (const user of node.users) pending.push(user);
  }
}
