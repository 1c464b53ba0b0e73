import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

/** A program that this run started. */
export interface Program {
  /** Resolves once it has printed `text` more than `seen` times. */
  printed(text: string, seen?: number): Promise<void>;
  /** Resolves to its exit code, or to the signal that ended it. */
  ended: Promise<number | string>;
  signal(name: NodeJS.Signals): void;
  output(): string;
}

const running = new Map<Program, NodeJS.Signals>();
let closing = false;

/** Starts a program. `stopWith` is the signal that makes it leave at once, with its children. */
export function start(
  command: string,
  args: string[],
  options: SpawnOptions,
  stopWith: NodeJS.Signals,
): Program {
  if (closing) throw new Error('The run is over.');
  const child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const program: Program = {
    ended: new Promise<number | string>((resolve) => {
      child.on('error', (error) => (output += error.message));
      child.on('close', (code, signal) => resolve(code ?? String(signal)));
    }).finally(() => running.delete(program)),
    async printed(text, seen = 0) {
      const deadline = Date.now() + 60_000;
      while (output.split(text).length - 1 <= seen) {
        if (!running.has(program) || Date.now() > deadline)
          throw new Error(`${command} did not print "${text}":\n${output.slice(-2000)}`);
        await sleep(20);
      }
    },
    signal: (name) => void child.kill(name),
    output: () => output,
  };
  running.set(program, stopWith);
  return program;
}

/** Stops what is still running, the latest first. */
export async function stopAll(): Promise<void> {
  closing = true;
  for (const [program, signal] of [...running].reverse()) {
    program.signal(signal);
    await program.ended;
  }
}

/** Loopback ports that nothing listens on. */
export async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}
