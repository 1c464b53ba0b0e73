import { refTo } from '../../spec/index.js';
import type { DynamicScope, Link, Visit } from '../build.js';
import { SourceNode } from '../source-node.js';
import { eachObject, hasId } from './identifiers.js';
import type { Resolver } from './resolver.js';

/** Works out, before any value is validated, what each `$dynamicRef` means on each way to it. */
export class DynamicScopes {
  readonly #anchors = new Map<SourceNode, [string, SourceNode][]>();
  readonly #dependent = new Map<SourceNode, boolean>();

  constructor(private readonly resolver: Resolver) {}

  /** The real target of a link, and the scope that it is read in. */
  enter({ ref, target, visit }: Link): Visit {
    const scope = this.at(ref, visit);
    const name = target.get('$dynamicAnchor');
    const dynamic =
      ref.key === '$dynamicRef' && typeof name === 'string' && String(ref.value).endsWith(`#${name}`);
    const root = (dynamic && scope.get(name)) || target;
    return { root, scope: this.#with(scope, root.closest(isResource) ?? root) };
  }

  /** The scope at a node that a visit came to. */
  at(node: SourceNode, visit: Visit): DynamicScope {
    const outer = node === visit.root || !node.parent ? visit.scope : this.at(node.parent, visit);
    return isResource(node) ? this.#with(outer, node) : outer;
  }

  /** A text that is equal for two scopes in which a schema means the same. */
  keyOf(schema: SourceNode, scope: DynamicScope): string {
    if (scope.size === 0 || !this.#dependsOnScope(schema)) return '';
    return [...scope]
      .map(([name, node]) => `${name} ${node.file.url}${refTo(node.keys)}`)
      .sort()
      .join('\n');
  }

  #with(scope: DynamicScope, resource: SourceNode): DynamicScope {
    if (resource.isDocument) return scope;
    let own = this.#anchors.get(resource);
    if (!own) {
      own = [...this.resolver.identifiersOf(resource.file).anchors].flatMap(([name, nodes]) =>
        nodes
          .filter((node) => node.get('$dynamicAnchor') === name && node.closest(isResource) === resource)
          .map((node): [string, SourceNode] => [name, node]),
      );
      this.#anchors.set(resource, own);
    }
    return own.length === 0 ? scope : new Map([...own, ...scope]);
  }

  #dependsOnScope(schema: SourceNode): boolean {
    let depends = this.#dependent.get(schema);
    if (depends !== undefined) return depends;
    depends = false;
    const reached = new Set([schema]);
    for (const one of reached) {
      eachObject(one, ({ $ref, $dynamicRef }, node) => {
        if (typeof $dynamicRef === 'string') depends = true;
        const target = typeof $ref === 'string' && this.resolver.find(node().at('$ref'));
        if (target instanceof SourceNode) reached.add(target);
      });
      if (depends) break;
    }
    this.#dependent.set(schema, depends);
    return depends;
  }
}

function isResource(node: SourceNode): boolean {
  return node.isRootSchema || !node.parent || hasId(node);
}
