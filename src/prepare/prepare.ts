import { parseProxy } from "../http/proxy.js";
import { readTls } from "../http/tls.js";
import { listed } from "../lang/wording.js";
import type { RunOptions } from "../options/run-options.js";
import { parseUrl } from "../plan/message.js";
import { refuseCommands } from "../plan/permission.js";
import { Planner } from "../plan/planner.js";
import { emptyBindings } from "../plan/slot.js";
import type { Survey } from "../plan/survey.js";
import type { Emit } from "../run/events.js";
import { everyJob, type Job } from "../run/job.js";
import type { Prepared } from "../run/perform-run.js";
import { isAbsolute, NO_BASE_HINT } from "../run/request/url.js";
import { secretsInUrl } from "../secrets/exposed.js";
import type { Secrets } from "../secrets/secrets.js";
import { Problems } from "../source/problem.js";
import { startVariables } from "../variables/env.js";
import type { Store } from "../variables/store.js";
import { Loader } from "./load.js";
import { checkOutputs, guardOverwrites, type OutputFile, outputFiles } from "./outputs.js";
import { select, surveyOf } from "./select.js";

export interface Preparing {
  readonly emit: Emit;
  readonly secrets: Secrets;
  /** `check` and `list` judge the files, not whether this command line could run them. */
  readonly onlyLooking?: boolean | undefined;
  readonly namesFiles?: boolean | undefined;
}

/** Checks whatever can be known before the first request, and throws all faults together. */
export async function prepare(
  options: RunOptions,
  { emit, secrets, onlyLooking, namesFiles }: Preparing,
): Promise<Prepared> {
  const onLoad = (path: string): void => (namesFiles ? emit({ type: "notice", text: `Loading ${path}` }) : undefined);
  const planner = new Planner(options.encoding, onLoad);
  const { problems } = planner;
  const { store, given } = startVariables(options, secrets, problems);
  for (const url of [options.baseUrl, options.proxy]) if (url) secrets.add(secretsInUrl(url));
  if (options.baseUrl !== undefined) problems.attempt(undefined, () => parseUrl(options.baseUrl ?? ""));
  if (options.proxy) problems.attempt(undefined, () => parseProxy(options.proxy ?? ""));
  secrets.add(options.certPassword ?? null);
  const tls = problems.attempt(undefined, () => readTls(options)) ?? {};

  const documents = options.openapi?.length
    ? new (await import("./documents.js")).Documents(options, problems)
    : undefined;
  await documents?.read(secrets);

  const paths = options.files?.length ? options.files : ["."];
  const loader = new Loader(planner, onLoad, documents?.files);
  const files = await loader.loadWithHelpers(paths);
  secrets.add(planner.secrets);
  const isSound = problems.errors.length === 0;
  const { jobs, whole, uncalled } = select(files, loader.helpers, options, isSound ? problems : new Problems());
  const survey = surveyOf(jobs, problems);
  const isEmptyShard = options.shard !== undefined && !survey.hasWork && surveyOf(whole).hasWork;
  const written = [...outputFiles(options), ...(options.log ? [] : logFiles(survey, store))];
  const inputs = planner.named;
  for (const { workflow } of everyJob(jobs)) inputs.add(workflow.identity);
  for (const identity of documents?.files ?? []) inputs.add(identity);
  const overwrites = guardOverwrites(inputs, written, options);
  for (const { known, place } of survey.savedBodies)
    if (known) problems.attempt(place, () => overwrites.refuse(known.value));

  for (const place of onlyLooking ? planner.todos : [])
    problems.warn(
      place,
      "This todo is an error when a run reaches it.",
      "Write the steps that do it, and remove the todo.",
    );
  if (!onlyLooking) {
    refuseCommands(survey, options, problems);
    const [url] = options.baseUrl !== undefined || isAbsolute(options.prefix ?? "") ? [] : survey.baselessUrls;
    if (url) problems.add(url, "This URL is relative, and there is no base URL.", NO_BASE_HINT);
    if (!options.dry) checkOutputs(written, inputs, options, problems);
  }
  const outputs = new Set(outputFiles(options).map(({ path }) => path));
  const dataFiles = loader.dataFiles.filter((path) => !outputs.has(path));
  if (dataFiles.length)
    emit({ type: "notice", text: `Left out as data, having no "actions": ${listed(dataFiles, 20)}` });
  if (uncalled.length)
    emit({ type: "notice", text: `Left out as batches that no step calls: ${listed(uncalled, 20)}` });
  if (problems.errors.length === 0) {
    if (files.length === 0)
      problems.add(
        undefined,
        `There is nothing to run: ${listed(paths)} holds no workflow.`,
        "restest init writes a first one.",
      );
    else if (!survey.hasWork && !isEmptyShard && !onlyLooking)
      problems.add(undefined, `There is nothing to run: ${whyIdle(whole)}.`);
  }
  const sends = !onlyLooking && !options.dry;
  if (sends && problems.errors.length === 0) await documents?.fetch(tls);
  const contract = documents?.contract();
  for (const problem of problems.warnings) emit({ type: "warning", problem });
  problems.throwIfAny();
  if (isEmptyShard && jobs.length > 0)
    emit({ type: "notice", text: `This shard has nothing to run: ${whyIdle(jobs)}.` });
  return { jobs: isEmptyShard ? [] : jobs, store, given, tls, overwrites, contract: sends ? contract : undefined };
}

function whyIdle(jobs: readonly Job[]): string {
  const reasons = jobs.map(({ workflow, requires, members, canRun }) => {
    if (workflow.disabled) return `${workflow.path} is disabled`;
    if (!canRun) return `${workflow.path} requires ${requires.find((other) => !other.canRun)?.workflow.path}`;
    return members.length ? whyIdle(members) : `${workflow.path} has no step that does anything`;
  });
  return listed(reasons);
}

/** The log files that `system` names, as far as the starting variables say which they are. */
function logFiles({ logFiles: slots }: Survey, store: Store): OutputFile[] {
  const bindings = Object.assign(emptyBindings(), { get: (name: string) => store.get(name) });
  return slots.flatMap((slot) => {
    const path = new Problems().attempt(undefined, () => slot.fill(bindings));
    return path ? [{ flag: "log_file", path, place: slot.place }] : [];
  });
}
