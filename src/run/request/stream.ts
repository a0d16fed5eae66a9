import type { StreamLimit } from "../../http/events.js";
import { differences } from "../../lang/check/pattern.js";
import type { Stream } from "../../plan/steps.js";
import type { Context } from "../context.js";
import type { Built } from "./build.js";

/** The same request, with its body read as a stream if the step says so. */
export function streaming(built: Built, stream: Stream | undefined, context: Context): Built {
  if (!stream) return built;
  const pattern = context.fill(stream.until);
  const limit: StreamLimit = {
    count: context.fill(stream.count),
    ms: context.fill(stream.duration),
    until: pattern && ((event) => differences(pattern, event, {}).length === 0),
  };
  const streamsFor = Math.min(limit.ms ?? Number.POSITIVE_INFINITY, built.request.timeout);
  return { ...built, request: { ...built.request, stream: limit }, shown: { ...built.shown, streamsFor } };
}
