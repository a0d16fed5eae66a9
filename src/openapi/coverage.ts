import { type Operation, responseKey } from "./operations.js";

interface Share {
  covered: number;
  total: number;
}

export interface Coverage {
  operations: Share;
  responses: Share;
  details: { method: string; path: string; calls: number; responses: Record<string, number> }[];
}

/** Counts the calls of a run. */
export class Tally {
  private readonly counts = new Map<Operation, { calls: number; readonly responses: Record<string, number> }>();

  constructor(operations: readonly Operation[]) {
    for (const operation of operations) {
      const statuses = [...operation.responses.keys()].filter((key) => key !== "default");
      this.counts.set(operation, { calls: 0, responses: Object.fromEntries(statuses.map((key) => [key, 0])) });
    }
  }

  count(operation: Operation, status: number): void {
    const count = this.counts.get(operation);
    if (!count) return;
    count.calls++;
    const key = responseKey(operation, status);
    if (key !== undefined && key !== "default") count.responses[key] = (count.responses[key] ?? 0) + 1;
  }

  coverage(): Coverage {
    const details = Array.from(this.counts, ([{ method, path }, { calls, responses }]) => ({
      method,
      path,
      calls,
      responses: { ...responses },
    }));
    const shareOf = (counts: number[]): Share => ({ covered: counts.filter(Boolean).length, total: counts.length });
    return {
      operations: shareOf(details.map(({ calls }) => calls)),
      responses: shareOf(details.flatMap(({ responses }) => Object.values(responses))),
      details,
    };
  }
}
