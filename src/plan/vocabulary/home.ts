import type { KeyTable } from "../keys.js";
import { ACTION_TABLE } from "./actions.js";
import { EXPECT_KEYS, FIELD_KEYS, TEST_KEYS } from "./checks.js";
import { FILE_KEYS, SYSTEM_KEYS } from "./file.js";

/** Where a misplaced key does belong. */
export function homeOf(key: string): string | undefined {
  const { request, ...others } = ACTION_TABLE;
  const homes: [string, KeyTable][] = [
    ["on a request", request.keys],
    ["in a test", TEST_KEYS],
    ['under "system"', SYSTEM_KEYS],
    ["at the top of a file", FILE_KEYS],
    ['under "expect"', EXPECT_KEYS],
    ["in a field", FIELD_KEYS],
    ...Object.values(others).map(({ names, keys }): [string, KeyTable] => [`with "action": "${names[0]}"`, keys]),
  ];
  const found = homes.filter(([, table]) => Object.hasOwn(table, key)).map(([where]) => where);
  return found.length ? `"${key}" belongs ${found.slice(0, 3).join(", or ")}.` : undefined;
}
