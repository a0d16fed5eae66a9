// An OpenAPI document as a draft, with a request for each operation.
import { LangError } from "../../lang/error.js";
import { listed } from "../../lang/wording.js";
import { loadDocument } from "../../openapi/load.js";
import { type Api, apiOf, nameOf, type Operation } from "../../openapi/operations.js";
import { type Problem, ProblemError, problem } from "../../source/problem.js";
import { child, entriesOf, spellingOf } from "../../source/tree.js";
import type { Draft, Note, Request, Step, Todo } from "../draft.js";
import type { Input } from "../input.js";
import { concat, startOf, type Text, variable, variableName } from "../text.js";
import { Carrier, type Origins, originsOf } from "./carrier.js";
import { Chain, namesInPath } from "./chain.js";
import { type Inputs, inputsOf } from "./inputs.js";
import { inOrder } from "./order.js";
import { requestOf } from "./request.js";
import { Security } from "./security.js";
import { serverOf } from "./servers.js";

interface Plan {
  readonly inputs: Inputs;
  readonly origins: Origins;
  readonly server: Text;
}

export async function readOpenApi({ file, encoding }: Input): Promise<Draft> {
  const fetch = (): Promise<Buffer> => Promise.reject(problem(undefined, "convert fetches nothing."));
  const api = apiOf(await loadDocument(file.path, { encoding, root: file, fetch }));
  const { document, operations } = api;
  const broken = api.brokenPaths.flatMap((one) => ("faults" in one ? [todoOf(one.path, one.faults)] : []));
  if (operations.length + broken.length === 0)
    throw problem(child(document.root, "paths") ?? document.root, 'This document has no operations under "paths".');

  const chain = new Chain(operations);
  const plans = new Map<Operation, Plan>();
  const failures = new Map<Operation, Todo>();
  for (const operation of operations)
    attempt(operation, failures, () => {
      const inputs = inputsOf(operation);
      plans.set(operation, { inputs, origins: originsOf(operation, inputs, chain), server: serverOf(operation) });
    });
  const needsOf = (one: Operation): Operation[] => {
    const { inPath = [], elsewhere = [] } = plans.get(one)?.origins ?? {};
    return [...inPath, ...elsewhere].map(([, { operation }]) => operation);
  };
  const ordered = inOrder(new Map(operations.map((one) => [one, needsOf(one)])));

  const unknown = [...plans].flatMap(([operation, { origins }]) =>
    namesInPath(operation).filter((name) => !origins.inPath.get(name)?.capture && !origins.inPath.get(name)?.guess),
  );
  const taken = new Set(unknown.map(variableName));
  const [security, carrier] = [new Security(document, taken), new Carrier(taken)];
  const relative = [...plans.values()].filter(({ server }) => server === "" || startOf(server).startsWith("/"));
  // Beside an absolute server, a relative one must not be taken for a path of it.
  const home = relative.length < plans.size ? variable("base_url") : "";
  const notes: Note[] = [];
  const foreign: Operation[] = [];
  const steps = ordered.flatMap((operation): Step[] => {
    const plan = plans.get(operation);
    const written =
      plan &&
      attempt(operation, failures, (): Step[] => {
        const access = security.accessFor(operation);
        const [inputs, carried] = [carrier.into(plan.inputs, plan.origins), carrier.inPath(plan.inputs, plan.origins)];
        const server = relative.includes(plan) ? concat([home, plan.server]) : plan.server;
        const { todos, request } = requestOf({ ...inputs, operation, server, access, carried });
        notes.push(...uncheckedIn(operation, inputs));
        if (inputs.payload?.isExample && !inputs.payload.isValid && request.body?.kind === "json")
          notes.push({
            place: operation.place,
            message: `The example of ${nameOf(operation)} does not meet its schema.`,
          });
        if (operation.method === "DELETE" && !carried.has(namesInPath(operation).at(-1) ?? "")) foreign.push(operation);
        return [...todos, { ...request, fields: carrier.fieldsOf(operation, inputs) } satisfies Request];
      });
    return written ?? [failures.get(operation) ?? []].flat();
  });
  if (foreign.length > 0)
    notes.push({ message: `These may delete what the workflow did not create: ${listed(foreign.map(nameOf), 5)}.` });
  if (relative.length > 0 && home === "")
    notes.push({ message: "The document names no host. Run it with --base-url URL" });
  return {
    name: spellingOf(child(child(document.root, "info"), "title")),
    steps: [...steps, ...broken],
    notes: [...notes, ...security.notes, ...incomingOf(api)],
  };
}

/** A fault of one operation is its todo, and stops no other. */
function attempt<T>(operation: Operation, failures: Map<Operation, Todo>, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof ProblemError) && !(error instanceof LangError)) throw error;
    const faults =
      error instanceof ProblemError ? error.problems : [{ message: error.message, place: operation.place }];
    failures.set(operation, todoOf(nameOf(operation), faults));
    return undefined;
  }
}

function todoOf(text: string, [fault]: readonly Problem[]): Todo {
  return { kind: "todo", text, reason: fault && String(fault.message), place: fault?.place };
}

function uncheckedIn(operation: Operation, { parameters, payload }: Inputs): Note[] {
  const [fault] = [...parameters, ...(payload ? [payload] : [])].flatMap(({ schema }) => schema.faults);
  return fault
    ? [{ place: fault.place, message: `The values of ${nameOf(operation)} are unchecked. ${fault.message}` }]
    : [];
}

function incomingOf({ document, operations }: Api): Note[] {
  const lists = [child(document.root, "webhooks"), ...operations.map(({ tree }) => child(tree, "callbacks"))];
  const names = [...new Set(lists.flatMap(entriesOf).map(([name]) => name))];
  return names.length > 0
    ? [{ message: `The API sends these itself, so they have no step: ${listed(names, 5)}.` }]
    : [];
}
