/** A file that only this user can read, in the system's folder for temporary files. */
export interface TempFile {
  append(chunks: readonly Uint8Array[]): Promise<void>;
  /** Fills an array with the bytes from a position on. */
  read(into: Uint8Array, position: number): Promise<void>;
  readAll(): Uint8Array;
  /** A `Blob` that reads from the file. Nothing may be appended after it is made. */
  blob(): Promise<Blob>;
  remove(): Promise<void>;
}

/** Whether this is Node, and so has temporary files. Workers, Bun and Deno imitate it. A lean bundle does without. */
export function hasTempFiles(): boolean {
  return (
    !(globalThis as { SCAFFOLD_LEAN?: boolean }).SCAFFOLD_LEAN &&
    (globalThis as { process?: Partial<NodeJS.Process> }).process?.getBuiltinModule !== undefined &&
    !['Bun', 'Deno', 'WebSocketPair'].some((name) => name in globalThis)
  );
}

/** Creates a temporary file. */
export async function openTempFile(): Promise<TempFile> {
  // The modules are looked up, since an import would break hosts that lack them.
  const node = globalThis.process;
  const fs = node.getBuiltinModule('node:fs');
  const folder = node.getBuiltinModule('node:os').tmpdir();
  const path = node.getBuiltinModule('node:path').join(folder, `openapi-upload-${crypto.randomUUID()}`);
  const handle = await fs.promises.open(path, 'wx+', 0o600);
  let size = 0;
  return {
    async append(chunks) {
      const length = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
      const { bytesWritten } = await handle.writev(chunks, size);
      if (bytesWritten < length) throw new Error(`The disk is full at ${path}.`);
      size += length;
    },
    async read(into, position) {
      const { bytesRead } = await handle.read(into, 0, into.length, position);
      if (bytesRead < into.length) throw new Error(`${path} has been cut short.`);
    },
    readAll: () => fs.readFileSync(path),
    async blob() {
      const blob = await fs.openAsBlob(path);
      if (blob.size !== size) throw new Error(`This release of Node cannot hold ${size} bytes in a Blob.`);
      return blob;
    },
    async remove() {
      await handle.close();
      await fs.promises.rm(path, { force: true });
    },
  };
}
