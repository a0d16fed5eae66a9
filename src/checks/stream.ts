// Whether a stream brought the events that its step waited for.

import { eventValue } from "../http/events.js";
import { differences } from "../lang/check/pattern.js";
import { joined, ownWords, quote, say } from "../lang/sentence.js";
import { plural } from "../lang/wording.js";
import type { Stream } from "../plan/steps.js";
import type { Verifying } from "./expect.js";
import { NO_EVENTS } from "./reading.js";

const EARLY_ENDINGS = { ended: "The stream ended", cut: "The stream was cut off", timeout: "The timeout ran out" };

export function verifyStream({ count, until, place }: Stream, { response, variables, findings }: Verifying): void {
  const { streamed } = response.route;
  if (!streamed || streamed.ending === "met" || streamed.ending === "for" || !(count || until)) return;
  const wanted = [count && `event ${count.fill(variables)}`, until && 'one that matches "until"'].filter(Boolean);
  const cause = `${EARLY_ENDINGS[streamed.ending]} after ${plural(streamed.count, "event")}, before ${wanted.join(" or ")} came.`;
  const recent = streamed.recent.map(eventValue);
  const first = streamed.count - recent.length;
  const lines = recent.map((event, index) => say`[${first + index}] ${quote(event, "rt:events", "json")}`);
  const last = recent.at(-1);
  const [difference] =
    until && last ? differences(until.fill(variables), last, {}, `rt:events[${streamed.count - 1}]`) : [];
  findings.fail([(until ?? count)?.place ?? place], (where) => ({
    place: where,
    message: joined([ownWords(cause), ...lines], "\n"),
    hint: streamed.isEvents ? difference?.message : NO_EVENTS,
  }));
}
