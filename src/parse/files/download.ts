const TIMEOUT_SECONDS = 30;
const MAX_MEGABYTES = 64;

/** The body at a URL, and the URL that redirects ended at. Throws an error that says why not. */
export async function download(url: string): Promise<{ url: string; bytes: Uint8Array }> {
  try {
    const response = await fetch(url, {
      headers: { accept: 'application/json, application/yaml, */*;q=0.5' },
      signal: AbortSignal.timeout(TIMEOUT_SECONDS * 1000),
    });
    if (!response.ok) {
      await response.body?.cancel();
      throw new Error(`the server answered ${response.status}`);
    }
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      size += chunk.length;
      if (size > MAX_MEGABYTES * 2 ** 20) throw new Error(`it is larger than ${MAX_MEGABYTES} MB`);
      chunks.push(chunk);
    }
    return { url: response.url || url, bytes: Buffer.concat(chunks) };
  } catch (error) {
    const { name, cause } = error as Error;
    if (name === 'TimeoutError') throw new Error(`no answer in ${TIMEOUT_SECONDS} seconds`, { cause: error });
    // fetch says only "fetch failed"; its cause says why.
    throw cause instanceof Error && cause.message ? cause : error;
  }
}
