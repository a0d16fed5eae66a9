import { escapeXml } from "../functions/encodings.js";
import { fillPlaceholder } from "./fill.js";
import type { Template } from "./parse.js";
import type { Scope } from "./scope.js";

/** Each value stays text. A CDATA section has no entities, so there an escaped sign stands between two sections. */
export function fillXml(template: Template, scope: Scope): string {
  let xml = "";
  let isInCdata = false;
  for (const part of template) {
    if (part.kind === "literal") {
      const [opened, closed] = [part.text.lastIndexOf("<![CDATA["), part.text.lastIndexOf("]]>")];
      if (opened !== closed) isInCdata = opened > closed;
      xml += part.text;
      continue;
    }
    const { text, pending } = fillPlaceholder(part, scope);
    if (pending || (part.kind === "variable" && part.isMarkup)) xml += text;
    else
      xml += isInCdata
        ? text.replace(/(?<=^\]?|\]\])>|\]$/g, (sign) => `]]>${escapeXml(sign)}<![CDATA[`)
        : escapeXml(text);
  }
  return xml;
}
