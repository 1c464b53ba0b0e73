const PROBE =
  /\/_*(?:health(?:[-_]?check)?z?(?:\/|$)|(?:ready|readiness|a?live|liveness|startup|ping)z?\/?$)/i;

/** Whether a path is one that an orchestrator or a load balancer asks, such as `/healthz` or `/status/ready`. */
export function isHealthPath(path: string): boolean {
  return PROBE.test(path);
}
