import { allocate, type GivenNames, type NameRequest } from '../names/allocate.js';
import { importLine, RUNTIME, type Doc } from '../source-text.js';
import { named, type Target, type TypeNode } from './type-node.js';

/** One exported type. */
export interface Declaration extends NameRequest, Target {
  name: string;
  type: TypeNode;
  doc: Doc;
}

/** The names of one module. Its declarations come first: a global or an import gives way to them. */
export class Scope {
  readonly declarations: Declaration[] = [];
  readonly #globals = new Map<string, { name: string }>();
  readonly #imports = new Map<string, { name: string }>();
  #taken = new Set<string>();

  /** A global type, such as `Date`. */
  global(name: string, ...args: TypeNode[]): TypeNode {
    return named(targetIn(this.#globals, name), ...args);
  }

  /** A type that the runtime exports. */
  runtime(name: string, ...args: TypeNode[]): TypeNode {
    return named(targetIn(this.#imports, name), ...args);
  }

  /** Names everything. `others` are exported beside the types, and so need names of their own too. */
  settle(others: NameRequest[], previous: GivenNames | undefined): GivenNames {
    const given = allocate([...this.declarations, ...others], previous);
    this.#taken = new Set(this.declarations.map(({ name }) => name));
    for (const [name, target] of this.#globals) if (this.has(name)) target.name = `globalThis.${name}`;
    for (const target of this.#imports.values()) while (this.has(target.name)) target.name += '$';
    return given;
  }

  /** Whether a declaration has this name. */
  has(name: string): boolean {
    return this.#taken.has(name);
  }

  /** The import of what is used from the runtime. */
  imports(): string {
    const names = [...this.#imports].map(([name, local]) =>
      local.name === name ? name : `${name} as ${local.name}`,
    );
    return importLine('import type', names.sort(), RUNTIME);
  }
}

function targetIn(targets: Map<string, { name: string }>, name: string): Target {
  const target = targets.get(name) ?? { name };
  targets.set(name, target);
  return target;
}
